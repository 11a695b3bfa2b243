"""Defects, their photos, and the exposure that cracks are judged for."""

from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.models import Attachment
from core.ledger.records import Fact
from core.units import Measure
from design.jobs.models import Job
from plant.casts.models import Piece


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
