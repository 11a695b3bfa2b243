"""A spreadsheet of batch tickets."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse

from core import charts
from core.errors import BadInput
from core.imports.kinds import Row, TableImport
from core.ledger.records import Recorded
from core.people.models import Plant
from core.roles import QC
from core.units import Measure, convert
from plant.resources.models import Instrument, Lot
from qc.pours import services
from qc.pours.checks import MEASURED_WITH
from qc.pours.forms import IN_CONCRETE, BatchForm
from qc.pours.models import Batch


def require_times(moments: Sequence[datetime]) -> None:
    """A column of bare dates would be read as so many midnights."""
    zone = Plant.current().zone
    if moments and all(one.astimezone(zone).time() == time() for one in moments):
        raise BadInput("The file gives dates with no time of day. Add the times, or choose the column that holds them.")


class _Names(forms.CharField):
    """Several records in one cell, parted by commas, semicolons or plus signs."""

    def __init__(self, known: Iterable[tuple[object, Any]], **options: Any) -> None:
        self.known: dict[str, set[Any]] = {}
        for name, record in known:
            self.known.setdefault(str(name).casefold(), set()).add(record)
        super().__init__(**options)

    def clean(self, value: Any) -> "_Listed":
        text, found = super().clean(value), _Listed()
        for name in [text] if text.casefold() in self.known else filter(None, re.split(r" *[,;+&] *", text)):
            records = self.known.get(name.casefold(), set())
            if not records or (len(records) > 1 and name.casefold() != "all"):
                raise ValidationError(f"“{name}” names {'more than one' if records else 'none'} of those on record.")
            found += [one for one in sorted(records, key=lambda one: one.pk) if one not in found]
        return found


class _Ticket(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        """A spreadsheet may save 1041 as 1041.0 or 1,041, which would hide that it is logged already."""
        text = super().to_python(value) or ""
        found = re.fullmatch(r"(\d+|[1-9]\d{0,2}(?:[, ]\d{3})+)(?:\.0+)?", text)
        return re.sub("[, ]", "", found[1]) if found else text


class _Listed(list[Any]):
    def __str__(self) -> str:
        return ", ".join(map(str, self)) or "—"


class TicketsImport(TableImport):
    title = "Import batch tickets"
    intro = (
        "One row for each batch of this cast. Name its pieces by serial number or place in the line, or write “all”."
    )
    roles = QC
    most_rows = 200
    aliases = {
        "ticket": ["ticket no", "batch", "batch no", "batch number", "load", "load no"],
        "volume": ["quantity", "qty", "batch size", "load size"],
        "pieces": ["piece", "serial", "girder"],
        "placed_at": ["placed", "date", "date and time", "date time", "start"],
        "batched_at": ["batched", "batch time", "mixed"],
        "finished_at": ["finished", "end"],
        "slump": ["spread", "slump flow"],
        "temperature": ["temp", "concrete temp"],
        "unit_weight": ["density"],
        "cementitious": ["total cementitious", "binder"],
        "fine": ["sand"],
        "fine_moisture": ["sand moisture"],
        "coarse": ["stone", "gravel"],
        "coarse_moisture": ["stone moisture", "gravel moisture"],
    }

    def fields(self) -> dict[str, forms.Field]:
        pieces = self.subject.laid_pieces()
        lots = Lot.objects.filter(material__in=IN_CONCRETE)
        fields = BatchForm.all_fields() | {
            "ticket": _Ticket(label="Ticket number", max_length=40),
            "pieces": _Names(
                ((name, one) for one in pieces for name in (one.serial, one.place, "all")), label="Went into"
            ),
            "lots": _Names(((name, one) for one in lots for name in (one.number, one)), label="Lots", required=False),
            "instruments": _Names(
                ((one.name, one) for one in Instrument.objects.filter(kind__in=MEASURED_WITH)),
                label="Instruments",
                required=False,
            ),
        }
        for name in ("batched_at", "finished_at"):
            fields[name] = forms.DateTimeField(label=fields[name].label, required=False, initial="")
        fields["placed_at"].required = True
        return {name: fields[name] for name in BatchForm.names}

    def groups(self, rows: list[Row]) -> Iterable[list[Row]]:
        require_times([row["placed_at"] for row in rows])
        # In order of time, or a batch that comes later in the file would look like a break in placing.
        return ([row] for row in sorted(rows, key=lambda row: row["placed_at"]))

    def save(self, rows: list[Row]) -> Recorded:
        return services.log_batch(by=self.by, cast=self.subject, **rows[0])

    def plot(self, rows: Sequence[Row]) -> Any:
        """The w/cm where the weights give it, and otherwise the volumes."""
        weights = ("cementitious", "water", "admixture_water", "fine", "fine_moisture", "coarse", "coarse_moisture")
        batches = ((row.line, Batch(**{name: row[name] or 0 for name in weights})) for row in rows)
        if ratios := [(line, batch.water_ratio) for line, batch in batches if batch.water_ratio]:
            limit = charts.limit_line(
                "The mix's greatest", self.subject.mix.water_ratio, ratios[0][0] - 1, ratios[-1][0] + 1
            )
            return charts.plot([charts.Series("Batch", ratios, dots=True), limit], "Line of the file", "w/cm")
        volumes = [(row.line, convert(row["volume"], Measure.VOLUME, self.system)) for row in rows]
        unit = Measure.VOLUME.unit(self.system)
        return charts.plot([charts.Series("Batch", volumes, dots=True)], "Line of the file", f"Volume, {unit}")

    def next_url(self) -> str:
        return reverse("cast-pour", args=[self.subject.pk])
