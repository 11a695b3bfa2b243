from django.conf import settings
from django.db import models
from django.urls import reverse

from core.ledger.records import Recorded
from plant.casts.models import Cast
from plant.resources.models import Bed
from qc.curing.models.fields import thermometer_field

SENSOR_ROLE = "sensor"
LONGEST_CHANNEL = 60


class Sensor(Recorded):
    """A logger or gateway on a bed, with a key that can post readings and do nothing else. Only its hash is kept."""

    name = models.CharField(max_length=40, unique=True, help_text="Its channels are shown under this name.")
    bed = models.ForeignKey(Bed, models.PROTECT, related_name="sensors")
    thermometer = thermometer_field()
    digest = models.CharField(max_length=64, unique=True)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField("key made")
    revoked_at = models.DateTimeField(null=True, blank=True)
    heard_at = models.DateTimeField("last heard", null=True, blank=True)

    unrecorded = ("heard_at",)
    key = ""
    """Known only to the request that made it."""

    # It stands where a person does, in a request and in the ledger.
    role, is_authenticated = SENSOR_ROLE, True

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("sensor", args=[self.pk])

    @property
    def username(self) -> str:
        return f"(sensor {self.name})"

    @property
    def status(self) -> str:
        return "revoked" if self.revoked_at else "current"


class SensorDay(models.Model):
    """One channel's readings of one UTC day, as an array. They wait here until a cast's record takes them in."""

    sensor = models.ForeignKey(Sensor, models.PROTECT, related_name="days")
    channel = models.CharField(max_length=LONGEST_CHANNEL)
    day = models.DateField(db_index=True)
    series = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sensor", "day", "channel"], name="sensor_day_once")]


class Alert(models.Model):
    """A warning about a cure in progress. It is no verdict: a broken limit is a non-conformance."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="cure_alerts")
    key = models.TextField()
    """What it is about. One key is mailed once."""
    words = models.TextField()
    detail = models.TextField()
    active = models.BooleanField(default=True, db_index=True)
    raised_at = models.DateTimeField()
    mailed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["cast", "key"], name="alert_once")]

    def get_absolute_url(self) -> str:
        return reverse("cast-cure", args=[self.cast_id])
