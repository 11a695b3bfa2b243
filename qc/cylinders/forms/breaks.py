from typing import Any

from django import forms

from core.pages.fields import QuantityField, RowsField
from core.pages.forms import FactForm, SignForm
from core.pages.judging import QuestioningForm
from core.units import Measure, show
from plant.casts.models import Cast, Stage
from plant.resources.models import Instrument, Kind
from qc.cylinders import services
from qc.cylinders.models import CoreTest, Purpose, StrengthTest, Stripping
from qc.cylinders.records import Records

FRACTURES = ("cone", "cone and split", "columnar", "shear", "side", "pointed end")


def measured(least_diameter: str = "3.75 in") -> dict[str, forms.Field]:
    """What is taken down for each break."""
    fractures = [("", ""), *((one, one.capitalize()) for one in FRACTURES)]
    return {
        "diameter": QuantityField(Measure.FINE_LENGTH, least_diameter, "6.25 in", label="Diameter", required=False),
        "length": QuantityField(Measure.FINE_LENGTH, least_diameter, "13.5 in", label="Length", required=False),
        "load": QuantityField(Measure.LOAD, "500 lb", "800,000 lb", label="Load", required=False),
        "fracture": forms.ChoiceField(label="Fracture", required=False, choices=fractures),
    }


def narrow(rows: RowsField, letters: int) -> None:
    """Boxes share a row's width by what each asks for, and their usual 20 letters would squeeze the lists."""
    for column in rows.columns.values():
        if isinstance(column.widget, forms.TextInput):
            column.widget.attrs["size"] = letters


class _BrokenForm(FactForm):
    offline = True
    subject_name = "cast"
    corrects: Any

    def offer(self, cast: Cast, purposes: list[Purpose]) -> None:
        fields: Any = self.fields
        narrow(fields["breaks"], 6)
        fields["purpose"].choices = [(one.value, one.label) for one in purposes]
        machines = fields["machine"].queryset = Instrument.objects.filter(kind=Kind.TESTING_MACHINE)
        fields["machine"].help_text = "Without a calibrated machine the test does not count."
        self.initial.setdefault("purpose", Purpose.DESIGN if cast.released_at else Purpose.RELEASE)
        if len(machines) == 1 and not self.api:
            self.initial.setdefault("machine", machines[0].pk)
        if self.corrects:
            columns = fields["breaks"].columns
            self.initial["breaks"] = [{key: one[key] for key in one if key in columns} for one in self.corrects.breaks]


class BreaksForm(_BrokenForm, QuestioningForm):
    title = "Enter cylinder breaks"
    intro = "One test: the cylinders that were broken together."
    button = "Save the breaks"
    service = services.record_breaks
    model = StrengthTest
    names = ("purpose", "machine", "broken_at", "breaks", "curing")
    breaks = RowsField(
        {"cylinder": forms.ChoiceField(label="Label", required=False), **measured()},
        label="Cylinders",
        help_text="A row with no load was not tested. Give a length only where it is short of two diameters.",
        shown=3,
        most=12,
    )

    def prepare(self) -> None:
        super().prepare()
        records, fields = Records(self.parent), self.fields
        stripping = records.spec.optional("cylinders.stripping") is not None
        self.offer(self.parent, [one for one in Purpose if stripping or one != Purpose.STRIPPING])
        free, rows = records.unbroken(but_for=self.corrects), fields["breaks"]
        assert isinstance(rows, RowsField)
        labels: Any = rows.columns["cylinder"]
        # A label that was used meanwhile is let through, for the service to say so.
        labels.choices = [("", ""), *((one, one) for one in (records.by_label if self.is_bound else free))]
        fields["curing"].help_text = "For cylinders with no label. A label's set says how it was cured."
        if self.corrects and self.corrects.signature_id:
            self.intro = "In a correction every cylinder counts again, until an engineer sets one aside anew."
        for made in records.sets:
            if not self.corrects and str(made.number) == self.request.GET.get("set"):
                self.intro = f"{made}, made for {made.get_kind_display().lower()}: {made.size_name}."
                self.initial["purpose"] = made.purpose
                self.initial["breaks"] = [{"cylinder": one} for one in made.labels if one in free]


class CoresForm(_BrokenForm):
    title = "Enter cores"
    intro = "Cores drilled from one piece, and broken together."
    button = "Save the cores"
    service = services.record_cores
    model = CoreTest
    names = ("piece", "purpose", "machine", "broken_at", "breaks")
    breaks = RowsField(
        {"location": forms.CharField(label="Where", max_length=100, required=False), **measured("1.75 in")},
        label="Cores",
        help_text="Give each core's length, as capped.",
        shown=3,
        most=12,
    )

    def prepare(self) -> None:
        super().prepare()
        self.offer(self.parent, [Purpose.RELEASE, Purpose.DESIGN])
        field: Any = self.fields["piece"]
        field.queryset = self.parent.pieces.exclude(stage=Stage.CANCELLED).order_by("place")


class StrippingForm(FactForm):
    title = "Record the stripping"
    intro = "When the first side form came off."
    offline = True
    service = services.record_stripping
    subject_name = "cast"
    model = Stripping
    names = ("stripped_at",)


class SetAsideForm(SignForm):
    title = "Set a cylinder aside"
    intro = (
        "Only for a cylinder that was badly made, cured or tested: a low result is no such ground. It stays on record,"
        " and a non-conformance that it raised still needs its disposition."
    )
    button = "Sign and set it aside"
    done = "The cylinder is set aside."
    service = services.set_aside
    subject_name = "test"
    names = ("cylinder", "grounds", "password")
    cylinder = forms.TypedChoiceField(label="Cylinder", coerce=int, widget=forms.RadioSelect)
    grounds = forms.CharField(label="What was wrong with it", max_length=400, widget=forms.Textarea(attrs={"rows": 2}))

    def prepare(self) -> None:
        field: Any = self.fields["cylinder"]
        field.choices = [
            (nth, f"{entry.get('cylinder') or nth}: {show(one.strength, Measure.STRENGTH, self.system)}")
            for nth, (one, entry) in enumerate(zip(self.subject.specimens, self.subject.breaks, strict=True), 1)
            if not entry.get("set_aside")
        ]
