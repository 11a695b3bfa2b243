"""A piece's history as people read it. It is told from the ledger, so it shows each value as it was first entered."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.utils import timezone
from django.utils.text import capfirst

from core.ledger.models import Attachment, Entry, Signature
from core.ledger.reading import kinds, named_in, relations
from core.ledger.records import Fact, Recorded
from core.pages import changes, display
from core.people.models import Owner, Person
from core.units import System
from design.marks import inputs, keys
from design.marks.models import Revision
from plant.casts.models import Piece
from qc.certification import tracing
from qc.cylinders.models import CylinderSet
from qc.cylinders.models.kinds import size_names
from qc.holds.models import SignOff, Stamp

_UNTOLD = {"id", "chain", "recorded_by", "recorded_at", "corrects", "frozen_text", "digest", "signer", "certificates"}
_TOLD_BY_OTHERS = (Attachment, SignOff, Stamp)
"""A file is shown with the record that names it, and a sign-off as its signature."""
_LONGEST = 900
_FOLDED_FROM = 3
_BOOKKEEPING = {"stressing.sheet.drawn", "stressing.sheet.basis", "tolerances.checklist.layout"}
_VERBS = {
    "cast.cleared": "cleared to pour",
    "piece.cleared": "cleared to pour",
    "pack.used": "put in use",
    "pack.drawn": "drawn from",
    "nonconformance.finding_added": "given a new finding",
    "nonconformance.open": "reopened",
    "nonconformance.submitted": "sent to the owner",
    "nonconformance.repair": "sent for repair",
}
"""Where the event's own name would not make a sentence."""


@dataclass(frozen=True)
class Value:
    label: str
    text: str
    was: str | None = None
    file: int | None = None
    """The id of the attachment that it names."""


@dataclass(frozen=True)
class Event:
    entry: Entry
    name: str
    who: str
    sort: str
    """`added`, `changed`, `corrected` or `signed`."""
    values: list[Value]
    reason: str = ""
    overtaken: bool = False
    """A later correction replaces it."""

    @property
    def at(self) -> datetime:
        return self.entry.at

    @property
    def day(self) -> date:
        return timezone.localdate(self.entry.at)

    @property
    def noun(self) -> str:
        return capfirst(str(kinds()[self.entry.kind]._meta.verbose_name))

    @property
    def verb(self) -> str:
        return _VERBS.get(self.entry.event) or self.entry.event.rpartition(".")[2].replace("_", " ")

    @property
    def subject(self) -> str:
        """Its name, led by its kind where the name alone does not tell that."""
        plain = self.sort == "signed" or any(word in self.name.lower() for word in self.noun.lower().split())
        return self.name if plain else f"{self.noun} {self.name}"

    @property
    def is_edit(self) -> bool:
        """Its verb does not tell what changed."""
        return self.sort == "corrected" or (self.sort == "changed" and self.verb == "changed")


@dataclass
class Timeline:
    piece: Piece
    system: System
    names: dict[tracing.Key, str] = field(default_factory=dict)

    def events(self, history: tracing.History | None = None) -> list[Event]:
        history = history or tracing.history(self.piece)
        self._name(history)
        people = dict(
            Person.objects.filter(username__in={one.by for one, _ in history}).values_list("username", "name")
        )
        replaced = {(entry.kind, content.get("corrects")) for entry, content in history}
        latest: dict[tuple[str, int], dict[str, Any]] = {}
        events = []
        for entry, content in history:
            model, key = kinds()[entry.kind], (entry.kind, entry.record_id)
            corrects = content.get("corrects") if issubclass(model, Fact) and key not in latest else None
            before = latest.get((entry.kind, corrects) if corrects else key)
            latest[key] = content
            values = list(self._values(model, content, before))
            sort = "corrected" if corrects else "changed" if before else "signed" if model is Signature else "added"
            if model not in _TOLD_BY_OTHERS and (values or sort != "changed"):
                name = content["meaning"] if model is Signature else self.names.get((model, entry.record_id), "")
                reason = content["reason"] if corrects else ""
                events.append(Event(entry, name, people.get(entry.by, entry.by), sort, values, reason, key in replaced))
        return events

    def _name(self, history: tracing.History) -> None:
        wanted: tracing.Ids = defaultdict(set)
        for entry, content in history:
            wanted[kinds()[entry.kind]].add(entry.record_id)
            for model, pk in named_in(kinds()[entry.kind], content):
                wanted[model].add(pk)
        job = self.piece.job
        wanted[Owner] &= {job.owner_id}
        wanted.pop(Signature, None)
        for model, ids in wanted.items():
            rows = model._default_manager.filter(pk__in=ids)
            if model.job_path is not None:
                rows = rows.filter(**{model.job_path or "pk": job.pk})
            if model.__str__ is models.Model.__str__:
                noun = capfirst(str(model._meta.verbose_name))
                self.names |= {(model, pk): noun for pk in rows.values_list("pk", flat=True)}
                continue
            # A name may use the record's parents. Fetched like this, the rows share one copy of each.
            parents = (model.job_path or "").removesuffix("job").removesuffix("__")
            for row in rows.prefetch_related(*filter(None, [parents])):
                self.names[model, row.pk] = _called(row)

    def _values(self, model: Any, content: dict[str, Any], before: dict[str, Any] | None) -> Iterator[Value]:
        row, old = model.from_content(content), model.from_content(before or {})
        untold = _UNTOLD | (
            {"reason"} if issubclass(model, Fact) else {"meaning", "at"} if model is Signature else set()
        )
        corrected = before is not None and issubclass(model, Fact)
        if corrected:
            yield from map(_value, changes.of_result(old, row, self.system))
        for one in (*model._meta.concrete_fields, *model._meta.many_to_many):
            name, other = one.name, relations(model).get(one.name)
            if name in untold or name not in content or other is Signature or str(one).lower() in _BOOKKEEPING:
                continue
            label, text = display.label(row, name), self._text(row, one, content[name])
            file = content[name] if other is Attachment else None
            if before is None:
                if text not in ("", "—"):
                    yield Value(label, text, file=file)
            elif name not in before or before[name] == content[name]:
                continue
            elif corrected and isinstance(one, models.JSONField):
                yield from map(_value, changes.within(label, before[name], content[name], self.system))
            else:
                yield Value(label, text or "changed", self._text(old, one, before[name]) or None, file)

    def _text(self, row: Recorded, one: Any, value: Any) -> str:
        """Empty for a value too long to show here, such as a sheet's working."""
        if value is None or value == []:
            return "—"
        if one.is_relation:
            ids = value if isinstance(value, list) else [value]
            return ", ".join(self.names.get((one.related_model, pk), "another") for pk in ids)
        if isinstance(one, models.JSONField):
            if len(str(value)) >= 2 * _LONGEST:
                return ""
            if isinstance(row, Revision):
                return _design(value, self.system)
            return text if len(text := changes.spelled(value, self.system)) < _LONGEST else ""
        if isinstance(row, CylinderSet) and one.name == "size":
            return size_names(self.system)[value]
        return display.text(row, one.name, self.system)


def _value(change: changes.Change) -> Value:
    return Value(change.label, change.text or "—", change.was or None)


def _called(row: Recorded) -> str:
    try:
        return str(row)
    except ObjectDoesNotExist:
        return capfirst(str(row._meta.verbose_name))


def _design(data: Mapping[str, Any], system: System) -> str:
    """A mark's inputs are kept as they were typed, which need not be in the job's units."""
    given = inputs.given(data)
    told = [f"{label}: {text}" for pairs in inputs.listed(data, system).values() for label, text in pairs]
    for group in keys.LISTS:
        for row in given.get(group.table, []):
            named = (key for key in group.keys if row.get(key.name))
            told.append(", ".join(f"{key.label} {inputs.text(key, row[key.name], system)}" for key in named))
    return "; ".join(told)


def folded(events: list[Event]) -> list[list[Event]]:
    """Runs of like entries, such as a line's strand readings, as one step. A correction always stands alone."""
    steps: list[list[Event]] = []
    for (_, sort), run in groupby(events, lambda event: (event.entry.event, event.sort)):
        alike = list(run)
        steps += [alike] if sort == "added" and len(alike) >= _FOLDED_FROM else [[one] for one in alike]
    return steps
