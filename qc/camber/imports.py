"""Camber readings from a spreadsheet."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse

from core.doubts import Doubt
from core.errors import BadInput
from core.imports.kinds import Row, TableImport
from core.roles import QC
from plant.casts.models import Piece
from qc.camber import checks
from qc.camber.forms import CamberForm
from qc.camber.models import CamberReading
from qc.camber.services import record_camber


class _Serial(forms.Field):
    def to_python(self, value: Any) -> Piece:
        found = Piece.objects.filter(serial__in=(value, value.upper())).first()
        if found is None:
            raise ValidationError("No piece has this serial number.")
        return found


class CamberImport(TableImport):
    title = "Import camber readings"
    intro = (
        "One line for each reading, with the piece's serial number, the date and time, the sweep, and either the "
        "camber or three level readings. An unlikely reading is saved only if its line says yes under Confirmed."
    )
    roles = QC
    aliases = {
        "piece": ("serial", "serial number", "serial no", "girder", "beam"),
        "measured_at": ("date", "date and time", "date time", "when", "timestamp"),
        "level_live": ("live end", "left"),
        "level_middle": ("midspan", "middle", "mid"),
        "level_dead": ("dead end", "right"),
        "dunnage": ("supports", "overhang"),
        "in_sun": ("sun",),
    }

    def fields(self) -> dict[str, forms.Field]:
        made = CamberForm.all_fields()
        made["measured_at"].required = True
        columns = {"piece": _Serial(label="Piece"), **{name: made[name] for name in CamberForm.names}}
        flags = {"in_sun": "In the sun", "just_moved": "Just moved", "confirmed": "Confirmed"}
        return columns | {name: forms.BooleanField(label=label, required=False) for name, label in flags.items()}

    def save(self, rows: list[Row]) -> CamberReading:
        found = dict(rows[0])
        piece = found["piece"]
        if CamberReading.current(piece=piece, measured_at=found["measured_at"]).exists():
            raise BadInput(f"{piece} has a reading at this time already.", field="measured_at")
        if checks.both_flanges(piece) and found["top_sweep"] is None:
            raise BadInput("This job's specification asks for the sweep of each flange.", field="top_sweep")
        try:
            return record_camber(by=self.by, question=not found.pop("confirmed"), **found)
        except Doubt as doubt:
            raise BadInput(f"{doubt.message} If it is right, put yes under Confirmed.", field=doubt.field) from None

    def next_url(self) -> str:
        return reverse("yard")
