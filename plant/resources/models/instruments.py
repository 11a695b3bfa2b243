from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from core.fields import one_of
from core.ledger.models import Attachment
from core.ledger.records import Recorded
from plant.resources.calc import Curve, fit_curve


class Kind(models.TextChoices):
    JACK = "jack", "Jack with its gauge"
    TESTING_MACHINE = "testing-machine", "Testing machine"
    AIR_METER = "air-meter", "Air meter"
    SCALES = "scales"
    THERMOMETER = "thermometer", "Thermometer or logger"
    REBOUND_HAMMER = "rebound-hammer", "Rebound hammer"


class Instrument(Recorded):
    name = models.CharField(max_length=60, unique=True)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.JACK)
    serial = models.CharField("serial number", max_length=80, blank=True)
    months = models.PositiveSmallIntegerField(
        "months between calibrations",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text="Only where the plant calibrates it more often than the specification asks.",
    )
    retired = models.BooleanField(default=False, help_text="It is no longer used, so no calibration falls due.")

    class Meta:
        ordering = ["name"]
        constraints = [one_of("kind", Kind, "instrument_kind")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.pk])

    def calibration_on(self, day: date) -> "Calibration | None":
        """The last one made by that day, whether or not it still holds."""
        # Chosen here, so that a list which has prefetched them needs no query.
        made = (one for one in self.calibrations.all() if one.calibrated_on <= day)
        return max(made, key=lambda one: (one.calibrated_on, one.pk), default=None)


class Calibration(Recorded):
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField()
    laboratory = models.CharField(max_length=150, blank=True)
    certificate_number = models.CharField(max_length=80, blank=True)
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    points = models.JSONField(default=list, blank=True)
    """A jack's `gauge` with the `force` measured; of any other instrument, its `reading` with the `standard`."""
    void_from = models.DateField(null=True, blank=True)
    voided_on = models.DateField(null=True, blank=True)
    """Later than `void_from` where a recall reached back."""
    void_reason = models.CharField("why it is void", max_length=200, blank=True)

    def __str__(self) -> str:
        return f"{self.instrument}, calibrated {self.calibrated_on}"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.instrument_id])

    @property
    def curve(self) -> Curve | None:
        """Only a jack has one."""
        if not self.points or "gauge" not in self.points[0]:
            return None
        return fit_curve((point["gauge"], point["force"]) for point in self.points)
