"""Do the live rows still match their last entries?"""

import json
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db.models import Q, QuerySet

from core.ledger import canonical
from core.ledger.models import Entry
from core.ledger.records import Recorded
from core.ledger.writing import differences

_CHUNK = 400
_SHOWN = 120


def row_problems(rows: QuerySet[Any], entries: Q | None = None) -> Iterator[str]:
    """Walk the rows and the entries of their kind side by side, in constant memory. Call it inside a snapshot."""
    model: type[Recorded] = rows.model
    of_kind = Entry.objects.filter(entries or Q(), kind=model._meta.label_lower)
    done: int | None = None
    while True:
        chunk = _contents(rows if done is None else rows.filter(pk__gt=done))
        span = of_kind if done is None else of_kind.filter(record_id__gt=done)
        if more := len(chunk) == _CHUNK:
            span = span.filter(record_id__lte=(done := max(chunk)))
        recorded = _last(span)
        for pk in sorted(chunk.keys() | recorded.keys()):
            if chunk.get(pk) != recorded.get(pk) and (problem := _problem(model, pk)):
                yield problem
        if not more:
            return


def _contents(rows: QuerySet[Any]) -> dict[int, str]:
    """The hash of each row's content. Making model instances would take most of `verify`'s time."""
    meta = rows.model._meta
    names = [field.name for field in meta.concrete_fields if field.name not in rows.model.unrecorded]
    found = rows.order_by("pk").values_list("pk", *names)[:_CHUNK]
    if not meta.many_to_many:
        return {pk: _digest(dict(zip(names, values, strict=True))) for pk, *values in found.iterator(50)}
    contents = {pk: dict(zip(names, values, strict=True)) for pk, *values in found}
    for link in meta.many_to_many:
        for content in contents.values():
            content[link.name] = []
        own, other = f"{link.m2m_field_name()}_id", f"{link.m2m_reverse_field_name()}_id"
        pairs = link.remote_field.through.objects.filter(**{f"{own}__in": list(contents)})
        for pk, linked in pairs.order_by(other).values_list(own, other):
            contents[pk][link.name].append(linked)
    return {pk: _digest(content) for pk, content in contents.items()}


def _digest(content: dict[str, Any]) -> str:
    try:
        return canonical.digest(content)
    except (ValueError, TypeError):
        return ""


def _last(entries: QuerySet[Entry]) -> dict[int, str]:
    # By number, which is hashed, and not by id, which is not. Later entries overwrite earlier ones.
    last = dict(entries.order_by("number").values_list("record_id", "id"))
    ids, found = list(last.values()), {}
    for start in range(0, len(ids), _CHUNK):
        contents = Entry.objects.filter(pk__in=ids[start : start + _CHUNK]).values_list("record_id", "content")
        found |= {pk: canonical.sha256(content) for pk, content in contents.iterator(50)}
    return found


def _problem(model: type[Recorded], pk: int) -> str:
    """A closer look at one row. It may differ only in a field that a later release added, which is no problem."""
    noun = f"{str(model._meta.verbose_name).capitalize()} {pk}"
    row, entry = model._default_manager.filter(pk=pk).first(), Entry.about(model(pk=pk)).last()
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
