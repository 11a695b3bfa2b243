"""How every write is made: by a service, one at a time, with its ledger entry in the same transaction."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import connection, models, transaction

from core import clock
from core.errors import BadInput, Forbidden, Refused
from core.ledger import canonical, keys
from core.ledger.models import Chain, Entry
from core.ledger.records import PLANT_CHAIN, Fact, Recorded
from core.roles import Role

P = ParamSpec("P")
T = TypeVar("T")
R = TypeVar("R", bound=Recorded)
F = TypeVar("F", bound=Fact)

COMMAND_LINE = "(command line)"
CHAIN_OPENED = "chain.opened"
_CHAIN = "ledger.chain"
_WRITE_LOCK = 0x43415354
_in_service: ContextVar[bool] = ContextVar("in_service", default=False)
_warnings: ContextVar[dict[Recorded, str] | None] = ContextVar("warnings", default=None)


class Stale(Refused):
    """What a person saw has changed since."""


@contextmanager
def writing() -> Iterator[None]:
    """A transaction that no other writer runs beside, so a check made in it still holds at its commit."""
    with transaction.atomic():
        # SQLite's immediate transactions already give this.
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        yield


@contextmanager
def gathering_warnings() -> Iterator[dict[Recorded, str]]:
    """Each row that is recorded meanwhile and has a `warning`."""
    found: dict[Recorded, str] = {}
    token = _warnings.set(found)
    try:
        yield found
    finally:
        _warnings.reset(token)


def service(*roles: Role) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Make a function a service for these roles. It takes keywords only, with `by` (a person) or `signer`.

    The records passed to it are read again once the lock is held, so it never decides on a stale copy.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def run(*args: P.args, **kwargs: P.kwargs) -> T:
            given: dict[str, Any] = kwargs
            person = given["signer"].person if "signer" in given else given["by"]
            with writing():
                if not _in_service.get():
                    _read_again([person, *(value for value in given.values() if value is not person)])
                if not person.is_active or person.role not in roles:
                    raise Forbidden(f"This is for {' or '.join(f'{role}s' for role in roles)} to do.")
                token = _in_service.set(True)
                try:
                    return function(*args, **kwargs)
                finally:
                    _in_service.reset(token)

        run.roles = roles  # type: ignore[attr-defined]
        return run

    return decorate


def _read_again(values: Iterable[Any]) -> None:
    for value in values:
        if isinstance(value, models.Model):
            value.refresh_from_db()
        elif isinstance(value, list | tuple | dict):
            _read_again(value.values() if isinstance(value, dict) else value)


def record(row: R, event: str, by: Any, **links: Iterable[models.Model]) -> R:
    """Validate and save a row, set its many-to-many `links`, and append its entry. `by` is None on the command line."""
    if not connection.in_atomic_block:
        raise RuntimeError("A record is written inside a service, or inside writing().")
    try:
        _validate(row)
    except ValidationError as error:
        field, messages = next(iter(ValidationError(error.update_error_dict({})).message_dict.items()))
        raise BadInput(messages[0], field="" if field == NON_FIELD_ERRORS else field) from None
    if row.pk:
        _require_untouched(row)
    row.save()
    for name, others in links.items():
        getattr(row, name).set(others)
    name = by.username if by else COMMAND_LINE
    _append(row.chain_name(), name, event, row._meta.label_lower, row.pk, row.content())
    if (warnings := _warnings.get()) is not None and (words := row.warning(event)):
        warnings[row] = words
    return row


def _validate(row: Recorded) -> None:
    # A linked row that was read from the database is there: asking again would cost a query for each link.
    in_hand = {
        field.name
        for field in row._meta.concrete_fields
        if isinstance(field, models.ForeignKey)
        and field.is_cached(row)
        and getattr(row, field.attname) is not None
        and not field.remote_field.limit_choices_to
    }
    row.clean_fields(exclude=in_hand)
    row.clean()
    row.validate_unique()
    # Check constraints are the database's last line, behind the services' own words; each costs a query here.
    for constraint in row._meta.constraints:
        if isinstance(constraint, models.UniqueConstraint):
            constraint.validate(row.__class__, row)  # type: ignore[attr-defined]


def put(model: type[R], row: R | None, by: Any, version: str, fields: Mapping[str, Any]) -> R:
    """Add a row, or change one that still stands as the person saw it."""
    if row is None:
        return record(model(**fields), f"{model._meta.model_name}.added", by)
    require_version(row, version)
    for name, value in fields.items():
        setattr(row, name, value)
    return row if row.version == version else record(row, f"{model._meta.model_name}.changed", by)


def require_version(row: Recorded, version: str) -> None:
    if row.version != version:
        raise Stale(f"Someone changed this {row._meta.verbose_name} while you were working on it.")


def record_fact(fact: F, by: Any, corrects: F | None = None, reason: str = "", **links: Iterable[models.Model]) -> F:
    if corrects is not None:
        if corrects.corrected:
            raise Refused("Someone has already corrected this entry. Open their correction, and correct that.")
        if not reason.strip():
            raise BadInput("Say why the entry is being corrected.", field="reason")
        fact.corrects, fact.reason = corrects, reason
    fact.recorded_by, fact.recorded_at = by, clock.now()
    return record(fact, f"{fact._meta.model_name}.{'corrected' if corrects else 'recorded'}", by, **links)


def differences(row: Recorded, recorded: str) -> list[str]:
    return differing(row.content(), recorded)


def differing(live: Mapping[str, Any], recorded: str) -> list[str]:
    """The fields in which a row departs from its entry. A field added by a later release is in no earlier entry."""
    return [
        name
        for name, value in json.loads(recorded).items()
        if name in live and live[name] != value and canonical.as_stored(live[name]) != value
    ]


def _require_untouched(row: Recorded) -> None:
    # Otherwise an honest edit would put a row that was changed behind the ledger's back into the ledger.
    stored = row.__class__._default_manager.get(pk=row.pk)
    entry = Entry.about(row).last()
    if entry is None or differences(stored, entry.content):
        raise Refused(f"This {row._meta.verbose_name} does not match the ledger. Run castline verify.")


def _append(name: str, by: str, event: str, kind: str, record_id: int, content: Mapping[str, Any]) -> None:
    chain = Chain.objects.filter(name=name).first()
    if chain is not None:
        # Signing a new head would vouch for whatever was done to the old one.
        key = chain.trusted_key()
    elif name == PLANT_CHAIN:
        chain, key = Chain(name=name), keys.create()
    else:
        if Entry.objects.filter(chain=PLANT_CHAIN, kind=_CHAIN, content=canonical.dumps({"name": name})).exists():
            raise Refused(f"The ledger's chain {name} has lost its signed head. Run castline verify.")
        # So that a whole chain cannot vanish unnoticed.
        _append(PLANT_CHAIN, by, CHAIN_OPENED, _CHAIN, 0, {"name": name})
        chain, key = Chain(name=name), Chain.plant_key()
    entry = Entry(
        chain=name,
        number=chain.length + 1,
        at=clock.now(),
        by=by,
        event=event,
        kind=kind,
        record_id=record_id,
        content=canonical.dumps(content),
        previous=chain.head,
    )
    entry.hash = entry.worked_hash()
    entry.save()
    chain.length, chain.head = entry.number, entry.hash
    chain.sign_with(key)
    chain.save()
