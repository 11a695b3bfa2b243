from django.db import models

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
    STANDARD = "6x12", "6 × 12 in"
    SMALL = "4x8", "4 × 8 in"
