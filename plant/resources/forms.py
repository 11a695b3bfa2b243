from django.urls import reverse

from core.ledger.attachments import LARGEST_DOCUMENT
from core.pages.fields import QuantityField, RowsField, UploadField
from core.pages.forms import EditForm, ServiceForm, SignForm
from core.units import Measure
from plant.resources import services
from plant.resources.calc import MOST_POINTS
from plant.resources.kinds import DIALS
from plant.resources.models import Bed, Calibration, Instrument, Kind, Lot, Mix, Pack


def _certificate(label: str) -> UploadField:
    return UploadField(LARGEST_DOCUMENT, label=label, required=False, help_text="PDF, PNG or JPEG, up to 20 MB.")


class BedForm(EditForm):
    service = services.save_bed
    subject_name = "bed"
    model = Bed
    names = tuple(field.name for field in Bed._meta.fields if not field.primary_key)
    headings = {
        "dead_end_seating": "Movements while stressing",
        "hold_down_per_strand": "Harping devices: no sheet with harped strands passes without all four capacities",
    }
    needed = dict.fromkeys(
        ("hold_down_per_strand", "hold_down_total", "hold_up_per_strand", "hold_up_total"), "needed for harping"
    )


class InstrumentForm(EditForm):
    service = services.save_instrument
    subject_name = "instrument"
    model = Instrument
    names = ("name", "kind", "serial", "months", "retired")

    def prepare(self) -> None:
        super().prepare()
        self.initial.setdefault("kind", self.request.GET.get("kind", Kind.JACK))

    def next_url(self, saved: Instrument) -> str:
        return super().next_url(saved) if self.subject else reverse("calibration-new", args=[saved.pk])


class CalibrationForm(ServiceForm):
    title = "Record a calibration"
    intro = "To put a mistake right, record the calibration again with the same date."
    service = services.calibrate
    subject_name = "instrument"
    model = Calibration
    names = ("calibrated_on", "laboratory", "certificate_number", "points", "certificate")
    certificate = _certificate("Calibration certificate")
    points = RowsField(
        {
            "gauge": QuantityField(Measure.GAUGE, "0 psi", "30,000 psi", label="Gauge"),
            "force": QuantityField(Measure.FORCE, "0 kip", "10,000 kip", label="Force"),
        },
        label="Points",
        help_text="Three or more, from the initial force to above the jack force. Nothing is read outside them.",
        shown=5,
        most=MOST_POINTS,
    )

    def prepare(self) -> None:
        if dial := DIALS.get(self.subject.kind):
            columns = {
                key: QuantityField(dial.measure, dial.low, dial.high, label=label)
                for key, label in (("reading", "It read"), ("standard", "The standard read"))
            }
            words = "Optional. If any is too far from the standard, the calibration does not hold."
            self.fields["points"] = RowsField(
                columns, label="Points", help_text=words, required=False, shown=3, most=MOST_POINTS
            )


class VoidForm(ServiceForm):
    title = "Void a calibration"
    intro = "After a repair or an adjustment. The instrument cannot be used until it is calibrated again."
    button = "Void it"
    service = services.void_calibration
    subject_name = "calibration"
    model = Calibration
    names = ("void_reason",)

    def prepare(self) -> None:
        self.fields["void_reason"].required = True


class PackForm(EditForm):
    intro = "Take the area and the modulus from the mill certificate: elongations are worked from them."
    service = services.save_pack
    subject_name = "pack"
    model = Pack
    names = (
        *("number", "supplier", "heat", "diameter", "grade", "area", "modulus", "certificate_number", "certificate"),
        *("condition", "length_left"),
    )
    headings = {"condition": "In the store"}
    certificate = _certificate("Mill certificate")

    def prepare(self) -> None:
        super().prepare()
        self.initial.pop("certificate", None)


class LotForm(EditForm):
    intro = "A delivery of any material but strand. Batches and casts name the lots that went into them."
    service = services.save_lot
    subject_name = "lot"
    model = Lot
    names = ("material", "number", "supplier", "certificate_number", "certificate", "in_stock")
    certificate = _certificate("Supplier's certificate")

    def prepare(self) -> None:
        super().prepare()
        self.initial.pop("certificate", None)


class MixForm(EditForm):
    service = services.save_mix
    subject_name = "mix"
    model = Mix
    names = (
        "name",
        "water_ratio",
        "air",
        "least_slump",
        "greatest_slump",
        "water_content",
        "strength",
        "description",
        "initial_set",
        "datum",
        "reference",
        "activation",
    )
    headings = {"initial_set": "Curing and maturity"}

    def prepare(self) -> None:
        super().prepare()
        if self.subject:
            self.title, self.intro = "Revise mix", "This makes the next revision, which needs its own approval."
            self.fields["name"].disabled = True


class ApproveMixForm(SignForm):
    title = "Approve this mix"
    intro = "Batches will be checked against these limits."
    button = "Sign the approval"
    service = services.approve_mix
    subject_name = "mix"
