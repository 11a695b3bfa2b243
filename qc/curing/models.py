from datetime import tzinfo

from django.db import models
from django.urls import reverse

from core.ledger import attachments
from core.ledger.models import Attachment
from core.ledger.records import Fact
from plant.casts.models import Cast
from qc.curing.channel import Channel


class CureLog(Fact):
    """One logger file, as it was uploaded and as it was read."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="cure_logs")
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
        data, start, found = attachments.read(self.series), 0, []
        for one in self.channels:
            own = data[start : (start := start + one["size"])]
            found.append(Channel.from_bytes(one["name"], own, role=one["role"], faults=one["faults"], zone=zone))
        return found
