from django.db import models

from core.units import System
from qc.cylinders.calc.sizes import LARGE, SMALL

DESIGN_AGE = 28 * 24
NEAR = 0.1
"""A break within this share of an age is taken as the test for that age, though it may be early or late."""


class Purpose(models.TextChoices):
    RELEASE = "release", "Release strength"
    DESIGN = "design", "Design strength"
    STRIPPING = "stripping", "Stripping strength"
    INFORMATION = "information", "Information"


class SetKind(models.TextChoices):
    STRIPPING = "stripping"
    RELEASE = "release"
    SHIPPING = "shipping"
    DAYS_28 = "28-day", "28 days"
    DAYS_56 = "56-day", "56 days"
    RESERVE = "reserve", "Retest"
    INFORMATION = "information"

    @property
    def purpose(self) -> Purpose:
        return Purpose(self.value) if self.value in Purpose.values else Purpose.DESIGN

    @property
    def timed(self) -> bool:
        """Whether it is broken at an age, and not whenever the concrete is thought strong enough."""
        return self not in (SetKind.STRIPPING, SetKind.RELEASE, SetKind.SHIPPING)


class Curing(models.TextChoices):
    """From the most like the piece to the least."""

    MATCH = "match", "Match-cured"
    PIECE = "piece", "With the piece"
    STANDARD = "standard"


class Size(models.TextChoices):
    """The labels suit either system of units. Where the reader's is known, use `size_names`."""

    STANDARD = "6x12", "Large"
    SMALL = "4x8", "Small"


def size_names(system: System) -> dict[str, str]:
    return {Size.STANDARD.value: LARGE[system], Size.SMALL.value: SMALL[system]}
