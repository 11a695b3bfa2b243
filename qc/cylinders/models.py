from statistics import fmean

from django.db import models
from django.urls import reverse

from core.fields import one_of
from core.ledger.records import Fact
from plant.casts.models import Cast
from plant.resources.models import Instrument
from qc.cylinders import calc


class Purpose(models.TextChoices):
    RELEASE = "release", "Release strength"
    DESIGN = "design", "Design strength"


class StrengthTest(Fact):
    """Cylinders of one cast, broken together."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="strength_tests")
    purpose = models.CharField("test for", max_length=10, choices=Purpose)
    broken_at = models.DateTimeField("broken at")
    machine = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True, verbose_name="testing machine")
    breaks = models.JSONField()
    """For each cylinder its diameter, load and fracture."""

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["broken_at", "pk"]
        constraints = [*Fact.Meta.constraints, one_of("purpose", Purpose, "strengthtest_purpose")]

    def __str__(self) -> str:
        return f"{self.get_purpose_display()} test"

    def get_absolute_url(self) -> str:
        return reverse("cast-cylinders", args=[self.cast_id])

    @property
    def cylinders(self) -> list[calc.Cylinder]:
        return [calc.Cylinder(one["diameter"], one["load"]) for one in self.breaks]

    @property
    def strength(self) -> float:
        return fmean(calc.strengths(self.cylinders, self.cast.job.profile))
