from typing import Any

from django import forms

from core.pages.fields import QuantityField, RowsField
from core.pages.forms import FactForm
from core.units import Measure
from plant.resources.models import Instrument, Kind
from qc.cylinders import services
from qc.cylinders.models import Purpose, StrengthTest

FRACTURES = ("cone", "cone and split", "columnar", "shear", "side", "pointed end")


class BreaksForm(FactForm):
    title = "Enter cylinder breaks"
    intro = "One test: the cylinders that were broken together. Leave out a cylinder that was not broken."
    button = "Save the breaks"
    service = services.record_breaks
    subject_name = "cast"
    model = StrengthTest
    names = ("purpose", "machine", "broken_at", "breaks")
    breaks = RowsField(
        {
            "diameter": QuantityField(Measure.FINE_LENGTH, "3.75 in", "6.25 in", label="Diameter"),
            "load": QuantityField(Measure.LOAD, "500 lb", "800,000 lb", label="Load"),
            "fracture": forms.ChoiceField(
                label="Fracture", required=False, choices=[("", ""), *((one, one.capitalize()) for one in FRACTURES)]
            ),
        },
        label="Cylinders",
        shown=3,
        most=12,
    )

    def prepare(self) -> None:
        super().prepare()
        field: Any = self.fields["machine"]
        machines = field.queryset = Instrument.objects.filter(kind=Kind.TESTING_MACHINE)
        field.help_text = "Without a calibrated machine the test does not count."
        self.initial.setdefault("purpose", Purpose.DESIGN if self.parent.released_at else Purpose.RELEASE)
        if len(machines) == 1 and not self.api:
            self.initial.setdefault("machine", machines[0].pk)
