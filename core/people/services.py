import secrets
from typing import Any
from zoneinfo import available_timezones

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from core import clock
from core.errors import BadInput, Refused
from core.ledger.canonical import sha256
from core.ledger.signing import Signer
from core.ledger.writing import put, record, service, writing
from core.people.models import Owner, Person, Plant, Token
from core.roles import EVERYONE, Role


def new_password() -> str:
    """Easy to type on a tablet: no capitals, and no letters that look alike."""
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4)) for _ in range(4))


def found_plant(
    *, name: str, time_zone: str, units: str, manager: str, password: str, manager_name: str = "", is_demo: bool = False
) -> Person:
    """Set up the plant and its first manager, whom it returns."""
    _require_zone(time_zone)
    with writing():
        if Plant.objects.exists() or Person.objects.exists():
            raise Refused("There is a plant here already.")
        record(Plant(name=name, time_zone=time_zone, units=units, is_demo=is_demo), "plant.added", None)
        return Person.objects.create_superuser(manager, password, manager_name)


@service(Role.MANAGER)
def save_plant(*, by: Person, version: str, name: str, time_zone: str, units: str) -> Plant:
    _require_zone(time_zone)
    return put(Plant, Plant.objects.first(), by, version, {"name": name, "time_zone": time_zone, "units": units})


@service(Role.MANAGER)
def save_owner(*, by: Person, owner: Owner | None = None, version: str = "", name: str) -> Owner:
    return put(Owner, owner, by, version, {"name": name})


@service(Role.MANAGER)
def save_person(
    *, by: Person, person: Person | None = None, version: str = "", password: str = "", **fields: Any
) -> Person:
    role = fields.get("role", person and person.role)
    if (role == Role.OWNER) != bool(fields.get("owner", person and person.owner)):
        words = "Choose whose jobs this person sees." if role == Role.OWNER else "This is for the owner role only."
        raise BadInput(words, field="owner")
    if person is None:
        person = Person(**fields)
        _set_password(person, password, "password")
        return record(person, "person.added", by)
    if fields.get("username", person.username) != person.username:
        raise BadInput("The ledger names people by username, so it cannot change.", field="username")
    put(Person, person, by, version, fields)
    if not Person.objects.filter(role=Role.MANAGER, is_active=True).exists():
        raise Refused("The plant must keep one manager who can log in.")
    if password:
        _set_password(person, password, "password")
        record(person, "person.password_reset", by)
    return person


@service(*EVERYONE)
def change_password(*, signer: Signer, new_password: str) -> Person:
    _set_password(signer.person, new_password, "new_password")
    person: Person = record(signer.person, "person.password_changed", signer.person)
    return person


def reset_password(*, username: str) -> str:
    """From the command line: give a person a new, generated password."""
    password = new_password()
    with writing():
        person = _named(username)
        person.set_password(password)
        record(person, "person.password_reset", None)
    return password


def issue_token(*, username: str) -> str:
    """From the command line. The key cannot be shown again."""
    key = secrets.token_hex(32)
    with writing():
        record(Token(person=_named(username), digest=sha256(key), made_at=clock.now()), "token.issued", None)
    return key


@service(Role.MANAGER)
def revoke_tokens(*, by: Person, person: Person) -> Person:
    for token in person.tokens.filter(revoked_at=None):
        token.revoked_at = clock.now()
        record(token, "token.revoked", by)
    return person


def _named(username: str) -> Person:
    person = Person.objects.filter(username__iexact=username, is_active=True).first()
    if person is None:
        raise BadInput(f"Nobody who can log in has the username “{username}”.")
    return person


def _set_password(person: Person, password: str, field: str) -> None:
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise BadInput(" ".join(error.messages), field=field) from None
    person.set_password(password)


def _require_zone(name: str) -> None:
    if name not in available_timezones():
        raise BadInput(f"“{name}” is not a time zone. Name one like America/Chicago.", field="time_zone")
