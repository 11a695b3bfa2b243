from datetime import tzinfo
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.background.models import Run
from core.ledger import attachments
from core.ledger.models import Attachment
from core.ledger.records import Fact
from plant.casts.models import Cast
from qc.curing.channel import Channel, unpack_channels
from qc.curing.models.fields import thermometer_field
from qc.curing.models.sensors import Sensor


class CureLog(Fact):
    """One logger file, as it was uploaded and as it was read; or a stretch of a live sensor's readings."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="cure_logs")
    sensor = models.ForeignKey(Sensor, models.PROTECT, null=True, blank=True, related_name="+")
    thermometer = thermometer_field()
    original = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    series = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    """The channels' arrays, end to end."""
    channels = models.JSONField()
    """For each its name, role, count of faults, and size in `series`."""
    unit = models.CharField(max_length=4, blank=True)
    date_order = models.CharField(max_length=3, blank=True)
    notes = models.JSONField(default=list, blank=True)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Cure log {self.original}"

    def get_absolute_url(self) -> str:
        return reverse("cast-cure", args=[self.cast_id])

    def read(self, zone: tzinfo) -> list[Channel]:
        return unpack_channels(self.channels, attachments.read(self.series), zone)


class Assignment(Fact):
    """Where channels of a cast really were. It outranks what their logs say, and an earlier assignment."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="channel_assignments")
    roles = models.JSONField()
    """By the channel's name."""
    grounds = models.CharField("reason", max_length=500)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]
        verbose_name = "assignment of channels"

    def __str__(self) -> str:
        return "Assignment of channels"

    def get_absolute_url(self) -> str:
        return reverse("cast-cure", args=[self.cast_id])


class LogImport(models.Model):
    """A file on its way to being a `CureLog`. Until then it is a draft, outside the ledger, and counts for nothing."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="+")
    corrects = models.ForeignKey(CureLog, models.PROTECT, null=True, related_name="+")
    reason = models.CharField(max_length=500, blank=True)
    name = models.CharField(max_length=200)
    upload = models.CharField(max_length=64)
    """The SHA-256 of the file, and its name in the folder of drafts. So is `series`, for the arrays."""
    made_at = models.DateTimeField(db_index=True)
    unit = models.CharField(max_length=4, blank=True)
    date_order = models.CharField(max_length=3, blank=True)
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")

    series = models.CharField(max_length=64, blank=True)
    channels = models.JSONField(default=list)
    notes = models.JSONField(default=list)
    message = models.TextField(blank=True)
    """The question, or why the file cannot be read."""
    asks = models.CharField(max_length=20, blank=True)
    choices = models.JSONField(default=list)
    problems = models.JSONField(default=list)
    log = models.ForeignKey(CureLog, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Import of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("log-import", args=[self.pk])

    def its_job(self) -> Any:
        return self.cast.job

    @staticmethod
    def folder() -> Path:
        return Path(settings.CASTLINE_HOME) / "log-imports"

    @property
    def status(self) -> str:
        if self.log_id or self.series:
            return "saved" if self.log_id else "ready"
        if self.message:
            return "question" if self.asks else "refused"
        return "reading" if self.run and not self.run.over else "refused"
