from dataclasses import astuple
from typing import Any

from django.utils.text import slugify

from core.errors import BadInput
from core.ledger import canonical
from core.ledger.writing import Stale, put, record, service
from core.people.models import Person, Plant
from core.roles import Role
from core.units import System
from design import specs
from design.profiles.models import OwnProfile
from design.specs.amending import amended
from design.specs.profile import Value

_NO_RULE = specs.Rule(None, "")


@service(Role.MANAGER)
def save_profile(
    *, by: Person, profile: OwnProfile | None = None, version: str = "", source: str = "", **fields: Any
) -> OwnProfile:
    """A copy of the profile named `source`, shipped or the plant's own; or a copy's new title and edition."""
    if any(fields.get("full_name", "").casefold() == specs.load(name).title.casefold() for name in specs.names()):
        raise BadInput("A shipped profile has this title. Add the plant's name or the year.", field="full_name")
    if profile is None:
        own = OwnProfile.objects.filter(name=source).first()
        if own is None and source not in specs.names():
            raise BadInput("There is no such profile to copy.", field="source")
        fields |= {"base": own.base if own else source, "changes": own.changes if own else {}}
        fields["name"] = _free_name(fields.get("full_name", ""))
    return put(OwnProfile, profile, by, version, fields)


@service(Role.MANAGER)
def set_rule(
    *, by: Person, profile: OwnProfile, key: str, value: Value, clause: str = "", edition: str = "", seen: str = ""
) -> OwnProfile:
    """With no source, a new value is shown as the plant's default. `seen` is the `digest` of the rule as read."""
    now, shipped = (one.rules.get(key, _NO_RULE) for one in (profile.profile, specs.load(profile.base)))
    if seen and seen != digest(now):
        raise Stale("Someone changed this rule while you were working on it. Saving again puts yours in its place.")
    rule = amended(key, value, clause, edition, now=now, shipped=shipped, system=System(Plant.current().units))
    if rule == now:
        return profile
    kept = {other: entry for other, entry in profile.changes.items() if other != key}
    profile.changes = kept if rule == shipped else kept | {key: list(astuple(rule))}
    return record(profile, "profile.rule_changed", by)


def digest(rule: specs.Rule) -> str:
    return canonical.digest(astuple(rule))


def _free_name(title: str) -> str:
    stem = name = slugify(title)[:50] or "own"
    number = 1
    while name in specs.names() or OwnProfile.objects.filter(name=name).exists():
        number += 1
        name = f"{stem}-{number}"
    return name
