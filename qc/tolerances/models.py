from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.records import Fact
from core.units import Measure
from plant.casts.models import Cast, Piece

CHECKLIST = {
    "forms": "Forms are clean, true and secured",
    "pattern": "Strand pattern and harp points are as drawn",
    "strand": "Strand is free of oil, pitting and nicks",
    "debonding": "Debonding is as drawn",
    "steel": "Reinforcing steel and cover are as drawn",
    "inserts": "Inserts and plates are as drawn",
    "lifting": "Lifting devices are as drawn",
}


class Answer(models.TextChoices):
    YES = "yes"
    NO = "no"
    NONE_DRAWN = "none", "None drawn"


class Checklist(Fact):
    """One walk along the line before the pour."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="checklists")
    answers = models.JSONField()
    notes = models.TextField(max_length=2000, blank=True)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Checklist of {self.cast}"

    def get_absolute_url(self) -> str:
        return reverse("cast-pre-pour", args=[self.cast_id])


def _across(label: str) -> Quantity:
    return Quantity(label, Measure.LENGTH, "0.5 in", "300 in", optional=True)


class Inspection(Fact):
    """What was measured on a piece at one time. What is left empty can be measured later."""

    SURFACES = [("sound", "No cracks, voids, honeycomb or spalls"), ("defects", "Defects found")]

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="inspections")
    measured_at = models.DateTimeField("measured at")
    length = Quantity("length", Measure.SPAN, "1 ft", "400 ft", optional=True)
    depth = _across("depth")
    top_width = _across("top width")
    bottom_width = _across("bottom width")
    web = _across("web or stem")
    surface = models.CharField(max_length=10, choices=SURFACES, blank=True)
    notes = models.TextField(max_length=2000, blank=True, help_text="Each defect's kind, place and size.")

    job_path = "piece__cast__job"
    owners_see = True

    class Meta(Fact.Meta):
        ordering = ["measured_at", "pk"]

    def __str__(self) -> str:
        return f"Inspection of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id])
