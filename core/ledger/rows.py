"""Do the live rows still match their last entries?"""

import json
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db.models import Q, QuerySet

from core.ledger import canonical
from core.ledger.models import Entry
from core.ledger.records import Recorded
from core.ledger.writing import differences, differing

_FIRST_CHUNK, _CHUNK, _CHUNK_BYTES = 20, 900, 2 << 20
_SHOWN = 120


def row_problems(rows: QuerySet[Any], entries: Q | None = None) -> Iterator[str]:
    """Walk the rows and the entries of their kind side by side, in constant memory. Call it inside a snapshot."""
    model: type[Recorded] = rows.model
    of_kind = Entry.objects.filter(entries or Q(), kind=model._meta.label_lower)
    done: int | None = None
    size = min(_FIRST_CHUNK, _CHUNK)
    while True:
        chunk = _contents(rows if done is None else rows.filter(pk__gt=done), size)
        span = of_kind if done is None else of_kind.filter(record_id__gt=done)
        if more := len(chunk) == size:
            span = span.filter(record_id__lte=(done := max(chunk)))
        recorded = _last(span)
        for pk in sorted(chunk.keys() | recorded.keys()):
            if not _matches(chunk.get(pk), recorded.get(pk)) and (problem := _problem(model, pk)):
                yield problem
        if not more:
            return
        # A reading is a hundredth the size of a sheet.
        size = max(1, min(_CHUNK, size * _CHUNK_BYTES // (1 + sum(map(len, recorded.values())))))


def _contents(rows: QuerySet[Any], size: int) -> dict[int, dict[str, Any]]:
    """As `Recorded.content` gives them. Making model instances would take most of `verify`'s time."""
    meta = rows.model._meta
    names = [field.name for field in meta.concrete_fields if field.name not in rows.model.unrecorded]
    found = (dict(zip(names, values, strict=True)) for values in rows.order_by("pk").values_list(*names)[:size])
    contents = {content[meta.pk.name]: content for content in found}
    for link in meta.many_to_many if contents else ():
        for content in contents.values():
            content[link.name] = []
        own, other = f"{link.m2m_field_name()}_id", f"{link.m2m_reverse_field_name()}_id"
        pairs = link.remote_field.through.objects.filter(**{f"{own}__in": list(contents)})
        for pk, linked in pairs.order_by(other).values_list(own, other):
            contents[pk][link.name].append(linked)
    return contents


def _last(entries: QuerySet[Entry]) -> dict[int, str]:
    # By number, which is hashed, and not by id, which is not. Later entries overwrite earlier ones.
    return {pk: content for _, pk, content in sorted(entries.values_list("number", "record_id", "content"))}


def _matches(live: dict[str, Any] | None, recorded: str | None) -> bool:
    if live is None or recorded is None:
        return False
    try:
        return not differing(live, recorded)
    except (ValueError, TypeError, AttributeError):
        return False


def _problem(model: type[Recorded], pk: int) -> str:
    """A closer look at one row, to put what is wrong into words."""
    noun = f"{str(model._meta.verbose_name).capitalize()} {pk}"
    row = model._default_manager.filter(pk=pk).first()
    entry = Entry.objects.filter(kind=model._meta.label_lower, record_id=pk).order_by("number").last()
    if entry is None:
        return f"{noun} is not in the ledger: it was inserted.{_called(row)}"
    where = f"chain {entry.chain}, entry {entry.number}"
    if row is None:
        return f"{noun} is in the ledger but was deleted ({where}).{_called(_as_recorded(model, entry))}"
    try:
        changed = differences(row, entry.content)
        was, now = json.loads(entry.content), row.content()
        told = "".join(f" Its {name} was {_short(was[name])}, and is {_short(now[name])}." for name in changed)
    except (ValueError, TypeError, AttributeError):
        changed, told = ["its content"], ""
    return f"{noun} differs from the ledger in {', '.join(changed)} ({where}).{_called(row)}{told}" if changed else ""


def _as_recorded(model: type[Recorded], entry: Entry) -> Recorded | None:
    try:
        return model.from_content(json.loads(entry.content))
    except (ValueError, TypeError, ValidationError):
        return None


def _called(row: Recorded | None) -> str:
    if row is None or type(row).__str__ is Recorded.__str__:
        return ""
    try:
        return f" It is {_short(str(row))}." if str(row).strip() else ""
    except (ObjectDoesNotExist, ValueError, TypeError, AttributeError, LookupError):
        return ""


def _short(value: Any) -> str:
    text = canonical.dumps(value)
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}…"
