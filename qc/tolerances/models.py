from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.models import Attachment
from core.ledger.records import Fact, Recorded
from core.units import Measure
from design.jobs.models import Job
from design.marks.models import Revision
from plant.casts.models import Cast, Piece
from qc.tolerances.calc import LABELS

CHECKLIST = {
    "forms": "Forms are clean, true and secured",
    "pattern": "Strand pattern and harp points are as drawn",
    "strand": "Strand is free of oil, pitting and nicks",
    "debonding": "Debonding is as drawn",
    "steel": "Reinforcing steel and cover are as drawn",
    "inserts": "Inserts and plates are as drawn",
    "lifting": "Lifting devices are as drawn",
}
FINISH = {"marked": "The piece is marked with its serial number", "strand_ends": "Strand ends are finished as drawn"}
"""These and `CHECKLIST` are asked until the plant writes its own."""


class Answer(models.TextChoices):
    YES = "yes"
    NO = "no"
    NONE_DRAWN = "none", "None drawn"


class Questions(Recorded):
    """The plant's own checklists. There is at most one."""

    pre_pour = models.JSONField()
    post_pour = models.JSONField(blank=True)

    class Meta:
        verbose_name = "set of checklists"

    def __str__(self) -> str:
        return "Checklists"

    def get_absolute_url(self) -> str:
        return reverse("checklists")


class Exposure(Fact):
    """What a job's pieces will stand in. It sets the tolerable crack width, and in some specifications the cover."""

    KINDS = [
        ("plain", "Air, soil or water that is not corrosive"),
        ("deicing", "De-icing salt"),
        ("marine", "Marine atmosphere"),
        ("splash_low", "Splash zone, chloride to 5,000 ppm"),
        ("splash_mid", "Splash zone, chloride to 10,000 ppm"),
        ("splash_high", "Splash zone, chloride over 10,000 ppm"),
        ("soil_low", "Soil above low water, chloride to 5,000 ppm"),
        ("soil_mid", "Soil above low water, chloride to 10,000 ppm"),
        ("soil_high", "Soil above low water, chloride over 10,000 ppm"),
        ("submerged", "Corrosive soil or water below low water"),
    ]

    job = models.ForeignKey(Job, models.PROTECT, related_name="exposures")
    kind = models.CharField("exposure", max_length=12, choices=KINDS)

    job_path = "job"

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.job_id])

    @classmethod
    def of(cls, job: Job) -> str:
        return cls.objects.filter(job=job).values_list("kind", flat=True).last() or ""


class Checklist(Fact):
    """One walk along the line before the pour."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="checklists")
    answers = models.JSONField()
    asked = models.JSONField(default=dict, blank=True)
    """The questions' words, by the keys of `answers`."""
    layout = models.JSONField(default=list, blank=True)
    """The ids of the bed and of the pieces' revisions, as they were walked."""
    notes = models.TextField(max_length=2000, blank=True)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Checklist of {self.cast}"

    def get_absolute_url(self) -> str:
        return reverse("cast-pre-pour", args=[self.cast_id])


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


class Kind(models.TextChoices):
    SHRINKAGE = "shrinkage-crack", "Plastic shrinkage crack"
    RESTRAINT = "restraint-crack", "Restraint crack"
    CURING = "curing-crack", "Differential curing crack"
    IMPACT = "impact-crack", "Impact crack"
    CRACK = "other-crack", "Other crack"
    BUGHOLES = "bugholes", "Surface voids"
    VOID = "void", "Large void"
    HONEYCOMB = "honeycomb"
    SPALL = "spall"


class Face(models.TextChoices):
    """Left and right are as seen from the live end."""

    TOP = "top"
    LEFT = "left", "Left side"
    RIGHT = "right", "Right side"
    SOFFIT = "soffit"
    LIVE = "live", "Live end"
    DEAD = "dead", "Dead end"


class Defect(Fact):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="defects")
    number = models.PositiveSmallIntegerField()
    """On its piece. A correction keeps it."""
    face = models.CharField(max_length=10, choices=Face)
    along = Quantity("from the live end", Measure.SPAN, "0 ft", "400 ft", optional=True, help_text="Not on an end.")
    across = Quantity(
        "up or across",
        Measure.LENGTH,
        "0 in",
        "300 in",
        help_text="Up from the soffit; on the top or the soffit, from the left edge.",
    )
    kind = models.CharField(max_length=20, choices=Kind)
    width = Quantity("crack width", Measure.FINE_LENGTH, "0.001 in", "2 in", optional=True, help_text="At its widest.")
    size = Quantity("length or size", Measure.LENGTH, "0.05 in", "400 ft", help_text="Of surface voids, the largest.")
    found_at = models.DateTimeField("found at")
    notes = models.TextField(max_length=2000, blank=True)

    job_path = "piece__cast__job"
    owners_see = True

    class Meta(Fact.Meta):
        ordering = ["number", "pk"]
        constraints = [
            *Fact.Meta.constraints,
            models.UniqueConstraint(
                fields=["piece", "number"], condition=models.Q(corrects=None), name="defect_number"
            ),
        ]

    def __str__(self) -> str:
        return f"Defect {self.number} of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id]) + "#defects"

    @property
    def is_crack(self) -> bool:
        return self.kind.endswith("crack")


class Photo(Fact):
    defect = models.ForeignKey(Defect, models.PROTECT, related_name="photos")
    attachment = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    content_type = models.CharField(max_length=20)

    job_path = "defect__piece__cast__job"
    owners_see = True

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Photo of defect {self.defect.number}"

    def get_absolute_url(self) -> str:
        return reverse("photo", args=[self.pk])

    @property
    def is_image(self) -> bool:
        return self.content_type.startswith("image/")
