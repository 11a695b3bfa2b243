"""What is measured on a piece, in its form and out of it."""

from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.records import Fact
from core.units import Measure
from design.marks.models import Revision
from plant.casts.models import Piece
from qc.tolerances.calc import LABELS


def _size(name: str, low: str = "0.5 in", high: str = "300 in") -> Quantity:
    return Quantity(LABELS[name], Measure.LENGTH, low, high, optional=True)


def _off(name: str, *, signed: bool = False) -> Quantity:
    return _size(name, "-24 in" if signed else "0 in", "24 in")


def _from_end(name: str) -> Quantity:
    return Quantity(LABELS[name], Measure.SPAN, "0 ft", "200 ft", optional=True)


class Measured(Fact):
    """What was measured on a piece at one time. What is left empty can be measured later."""

    measured_at = models.DateTimeField("measured at")
    lift_live = _from_end("lift_live")
    lift_dead = _from_end("lift_dead")
    lift_across = _off("lift_across")
    notes = models.TextField(max_length=2000, blank=True)

    job_path = "piece__cast__job"

    class Meta(Fact.Meta):
        abstract = True
        ordering = ["measured_at", "pk"]


class PrePourInspection(Measured):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="pre_pour_inspections")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    """A planned piece can be brought up to a later one, and must then be measured again."""
    bed = models.ForeignKey("resources.Bed", models.PROTECT, related_name="+")
    bottom_row = _size("bottom_row", "0 in")
    top_row = _size("top_row", "0 in")
    strand = _off("strand")
    harp_live = _from_end("harp_live")
    harp_dead = _from_end("harp_dead")
    stirrup_spacing = _off("stirrup_spacing", signed=True)
    cover = _off("cover", signed=True)
    bar_size = Quantity("diameter of the closest bars", Measure.LENGTH, "0.1 in", "3 in", optional=True)
    aggregate_size = Quantity("size of the coarse aggregate", Measure.LENGTH, "0.1 in", "3 in", optional=True)
    bar_gap = _size("bar_gap", "0 in", "48 in")
    least_cover = _size("least_cover", "0 in", "12 in")
    soffit_cover = _size("soffit_cover", "0 in", "12 in")

    class Meta(Measured.Meta):
        verbose_name = "pre-pour measurement"

    def __str__(self) -> str:
        return f"Pre-pour measurement of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("checklist-new", args=[self.piece.cast_id])


class Inspection(Measured):
    SURFACES = [
        ("sound", "No cracks, voids, honeycomb or spalls"),
        ("mapped", "Every defect is on the drawing"),
        ("defects", "Defects, as the notes describe"),
    ]

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="inspections")
    length = Quantity("length", Measure.SPAN, "1 ft", "400 ft", optional=True)
    depth = _size("depth")
    top_width = _size("top_width")
    bottom_width = _size("bottom_width")
    web = _size("web")
    flange = _off("flange", signed=True)
    recess = _off("recess", signed=True)
    end_skew = _off("end_skew")
    end_plumb = _off("end_plumb")
    bearing_plane = _off("bearing_plane")
    stirrup_projection = _off("stirrup_projection", signed=True)
    joint = _off("joint")
    inserts = _off("inserts")
    plates_along = _off("plates_along")
    plates_height = _off("plates_height")
    absent = models.JSONField(default=list, blank=True)
    """The keys of `calc.FEATURES` that this piece's drawings do not show."""
    answers = models.JSONField(default=dict, blank=True)
    asked = models.JSONField(default=dict, blank=True)
    surface = models.CharField(max_length=10, choices=SURFACES, blank=True)

    owners_see = True

    def __str__(self) -> str:
        return f"Inspection of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id]) + "#dimensions"
