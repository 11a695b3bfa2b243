"""What is known of a mix apart from its casts, and the size correlation approved from it."""

from typing import Any

from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.models import Signature
from core.ledger.records import Fact, Recorded
from core.units import Measure
from plant.resources.models import Instrument, Mix
from qc.cylinders.models.kinds import Size


def _strength(label: str, *, optional: bool = False) -> Quantity:
    return Quantity(label, Measure.STRENGTH, "500 psi", "25,000 psi", optional=optional)


class MixFact(Fact):
    mix = models.ForeignKey(Mix, models.PROTECT, related_name="+")
    made_on = models.DateField("made on")
    sample = models.CharField(max_length=60, blank=True, help_text="Its number in the plant's own records.")
    left_out = models.BooleanField("left out", default=False, help_text="Of the statistics. It stays on record.")

    class Meta(Fact.Meta):
        abstract = True
        ordering = ["made_on", "pk"]

    def __str__(self) -> str:
        return f"{str(self._meta.verbose_name).capitalize()} {self.sample or self.made_on}"

    def get_absolute_url(self) -> str:
        return reverse("mix-strength", args=[self.mix_id])


class PastResult(MixFact):
    """Breaks of concrete that has no cast here."""

    size = models.CharField("cylinder size", max_length=4, choices=Size)
    release = _strength("release strength", optional=True)
    first = _strength("28-day strength 1")
    second = _strength("28-day strength 2", optional=True)
    third = _strength("28-day strength 3", optional=True)

    @property
    def strengths(self) -> list[float]:
        return [one for one in (self.first, self.second, self.third) if one is not None]


class SizePair(MixFact):
    """The two sizes, made, cured and broken side by side."""

    small = _strength("small cylinder")
    standard = _strength("large cylinder")

    def get_absolute_url(self) -> str:
        return reverse("mix-sizes", args=[self.mix_id])


class Rebound(MixFact):
    """A rebound number, and the strength of the same concrete's cylinders at the same time."""

    AGES = [("release", "At release"), ("28-day", "At 28 days")]

    hammer = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    age = models.CharField(max_length=10, choices=AGES)
    number = Quantity("rebound number", Measure.FACTOR, "10", "100")
    strength = _strength("cylinder strength")

    class Meta(MixFact.Meta):
        verbose_name = "rebound reading"

    def get_absolute_url(self) -> str:
        return reverse("mix-rebound", args=[self.mix_id])


class SizeCorrelation(Recorded):
    mix = models.ForeignKey(Mix, models.PROTECT, related_name="size_correlations")
    ratios = models.JSONField()
    pairs = models.ManyToManyField(SizePair, related_name="+", blank=True)
    tests: "models.ManyToManyField[Any, Any]" = models.ManyToManyField("StrengthTest", related_name="+", blank=True)
    signature = models.OneToOneField(Signature, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Size correlation of {self.mix}"

    def get_absolute_url(self) -> str:
        return reverse("mix-sizes", args=[self.mix_id])

    @property
    def lapsed(self) -> bool:
        """Whether a result that it was fitted to has been corrected since."""
        return self.pairs.exclude(correction=None).exists() or self.tests.exclude(correction=None).exists()
