"""A profile's rules as a page lists them."""

from itertools import groupby
from typing import Any, NamedTuple

from core.units import System
from design.specs import Profile, catalogue, load


class Line(NamedTuple):
    key: str
    label: str
    value: str
    clause: str
    was: str
    """The shipped value, where a plant's own profile departs from it."""


def listing(profile: Profile, system: System, *, unset: bool = False, words: str = "") -> dict[str, Any]:
    """`unset` lists the rules that the profile leaves out too. `words` must all be in a rule's label or key."""
    shipped = load(profile.base).rules if profile.base else profile.rules
    topics = []
    for topic, definitions in groupby(catalogue().values(), lambda definition: definition.topic):
        lines = [
            Line(
                one.key,
                one.label_in(system),
                one.text(rule.value, system),
                rule.clause,
                "" if rule == shipped[one.key] else one.text(shipped[one.key].value, system),
            )
            for one in definitions
            if ((rule := profile.rules[one.key]).clause or unset)
            and all(word in f"{one.label_in(system)} {one.key}".casefold() for word in words.casefold().split())
        ]
        if lines:
            topics.append((topic, lines))
    return {"topics": topics, "editions": sorted({rule.edition for rule in profile.rules.values()} - {""})}
