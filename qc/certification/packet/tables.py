"""Each kind of record as a table, drawn from the ledger's entries so that the two cannot disagree."""

import json
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import models
from django.utils.text import capfirst

from core.fields import Quantity
from core.ledger import canonical
from core.ledger.reading import is_plant_wide, relations
from core.ledger.records import Fact, Recorded
from core.people.models import Owner, Person, Plant
from core.units import convert
from design.jobs.models import Job
from design.marks.models import Revision
from plant.casts.models import Cast, Piece

_LONGEST = 4000


class Tables:
    def __init__(self, job: Job) -> None:
        self.job, self.zone = job, Plant.current().zone
        self._name = lru_cache(maxsize=512)(self._look_up)

    def header(self, model: type[Recorded]) -> list[str]:
        labels = []
        for field in columns(model):
            label = capfirst(str(field.verbose_name))
            if field.is_relation:
                labels += [f"{label} ID", *[label] * _is_named(field.related_model)]
            elif isinstance(field, Quantity) and (unit := field.measure.unit(self.job.system)):
                labels.append(f"{label} ({unit})")
            else:
                labels.append(f"{label} ({self.zone})" if isinstance(field, models.DateTimeField) else label)
        return [*labels, *["Corrected later"] * issubclass(model, Fact), "Ledger entry"]

    def rows(self, model: type[Recorded], entries: Iterable[tuple[int, str, bool]]) -> Iterator[list[Any]]:
        """Each entry is its number, its content, and whether a correction replaces it."""
        fields, is_fact = columns(model), issubclass(model, Fact)
        for number, text, corrected in entries:
            content = json.loads(text)
            cells = [cell for field in fields for cell in self._cells(field, content.get(field.name))]
            yield [*cells, *["yes" if corrected else "no"] * is_fact, number]

    def _cells(self, field: Any, value: Any) -> list[Any]:
        if field.is_relation:
            ids = value if isinstance(value, list) else [] if value is None else [value]
            names = (
                ["; ".join(self._name(field.related_model, pk) for pk in ids)] if _is_named(field.related_model) else []
            )
            return [" ".join(map(str, ids)) if isinstance(value, list) else value, *names]
        if value is None:
            return [None]
        if isinstance(field, Quantity):
            return [float(f"{convert(value, field.measure, self.job.system):.10g}")]
        if isinstance(field, models.DateTimeField):
            return [datetime.fromisoformat(value).astimezone(self.zone)]
        if isinstance(field, models.DateField):
            return [field.to_python(value)]
        if isinstance(field, models.JSONField):
            value = canonical.dumps(value)
        if isinstance(value, bool):
            return ["yes" if value else "no"]
        return ["(in the ledger entry)" if isinstance(value, str) and len(value) > _LONGEST else value]

    def _look_up(self, model: type[Recorded], pk: int) -> str:
        rows = model._default_manager.filter(pk=pk)
        if model.job_path is not None:
            rows = rows.filter(**{model.job_path or "pk": self.job.pk})
        return "" if model is Owner and pk != self.job.owner_id else str(rows.first() or "")


def columns(model: type[Recorded]) -> list[Any]:
    fields = (
        field
        for field in (*model._meta.concrete_fields, *model._meta.many_to_many)
        if field.name not in model.unrecorded
    )
    return [field for field in fields if field.name not in (*links_to_jobs(model), "frozen_text")]


def links_to_jobs(model: type[Recorded]) -> set[str]:
    """A plant-wide record's links to jobs and owners, which are left out: they may be to others'."""
    linked = {name for name, other in relations(model).items() if other.job_path is not None or other is Owner}
    return linked if is_plant_wide(model) else set()


def _is_named(model: Any) -> bool:
    return model in (Person, Piece, Cast, Revision) or (issubclass(model, Recorded) and is_plant_wide(model))
