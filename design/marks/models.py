import json
from functools import cached_property, lru_cache

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.checks import Check
from core.fields import one_of
from core.ledger.models import Signature
from core.ledger.records import Recorded
from design import engine
from design.jobs.models import Job

LONGEST_NAME = 40


@lru_cache(maxsize=512)
def _parsed(data: str) -> engine.Mark:
    # Laying the strands out takes milliseconds, and every piece of a mark asks for it.
    return engine.parse_mark(json.loads(data))


class Mark(Recorded):
    job = models.ForeignKey(Job, models.PROTECT, related_name="marks")
    name = models.CharField("mark", max_length=LONGEST_NAME)

    job_path = "job"

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["job", "name"], name="mark_once_in_job")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("mark", args=[self.pk])

    def latest(self) -> "Revision":
        return self.revisions.latest("number")

    def approved(self) -> "Revision | None":
        return self.revisions.filter(status=Status.APPROVED).first()


class Status(models.TextChoices):
    DRAFT = "draft"
    APPROVED = "approved"
    SUPERSEDED = "superseded"


class Revision(Recorded):
    """Its inputs never change: a change is the next revision, which needs its own approval."""

    mark = models.ForeignKey(Mark, models.PROTECT, related_name="revisions")
    number = models.PositiveSmallIntegerField("revision")
    data = models.JSONField()
    """The inputs, with the keys of a mark file."""
    note = models.CharField("reason for the revision", max_length=300, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT, db_index=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField("entered")
    approval = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")

    job_path = "mark__job"

    class Meta:
        constraints = [
            one_of("status", Status, "revision_status"),
            models.UniqueConstraint(fields=["mark", "number"], name="revision_number"),
            models.UniqueConstraint(
                fields=["mark"], condition=models.Q(status=Status.APPROVED), name="revision_in_force"
            ),
            models.CheckConstraint(
                condition=~models.Q(status=Status.APPROVED) | models.Q(approval__isnull=False), name="revision_signed"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.mark} rev. {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @cached_property
    def design(self) -> engine.Mark:
        return _parsed(json.dumps(self.data))

    @property
    def section(self) -> str:
        # A list of marks should not lay out the strands of each.
        named = self.data["section"]
        return (engine.standard_section(named) if isinstance(named, str) else self.design.section).name

    @property
    def weight(self) -> float:
        return self.design.weight

    @property
    def file_name(self) -> str:
        return f"{self.mark.job.number} {self.mark} rev {self.number}"

    def previous(self) -> "Revision | None":
        """What this one departs from: the last before it that was approved or, with none, the one just before."""
        earlier = self.mark.revisions.filter(number__lt=self.number).order_by("-number")
        return earlier.filter(approval__isnull=False).first() or earlier.first()

    def standing(self) -> Check:
        current = self.status == Status.APPROVED
        note = f"Approved by {self.approval}." if current else f"{self} has given way to {self.mark.approved()}."
        return Check.that(f"design.{self.mark_id}", f"Mark {self} is approved and current", current, note=note)
