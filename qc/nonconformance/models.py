import json

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.checks import Check
from core.fields import one_of
from core.ledger.models import Entry, Signature
from core.ledger.records import Recorded
from plant.casts.models import Cast, Hold, Piece


class State(models.TextChoices):
    OPEN = "open"
    REPAIR = "repair", "To be repaired"
    REPAIRED = "repaired", "To be re-inspected"
    CLOSED = "closed"


class Disposition(models.TextChoices):
    ACCEPT = "accept", "Accept as is"
    REPAIR = "repair"
    REJECT = "reject"


class NonConformance(Recorded):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="nonconformances")
    pieces = models.ManyToManyField(Piece, related_name="nonconformances")
    title = models.CharField("what is wrong", max_length=200)
    description = models.TextField("details", max_length=4000, blank=True)
    topic = models.CharField(max_length=100, blank=True)
    """Further failures on one topic join its undecided non-conformance. Empty where a person raised it."""
    findings = models.JSONField(default=list, blank=True)
    """Each is a failed or missing check as it stood, with its evidence's kind and id, and the time."""
    stops = models.CharField(
        "stops at", max_length=10, choices=Hold, default=Hold.SHIPPING, help_text="And at every later hold point."
    )
    status = models.CharField(max_length=10, choices=State, default=State.OPEN, db_index=True)
    raised_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField("raised")

    disposition = models.CharField(max_length=10, choices=Disposition, blank=True)
    grounds = models.TextField(max_length=4000, blank=True)
    cause = models.TextField(max_length=2000, blank=True)
    corrective_action = models.TextField(max_length=2000, blank=True)
    decided = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    repair = models.TextField("repair done", max_length=4000, blank=True)
    reinspection = models.TextField("re-inspection", max_length=4000, blank=True)
    reinspected = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    closed_at = models.DateTimeField(null=True, blank=True)

    job_path = "cast__job"
    owners_see = True

    class Meta:
        verbose_name = "non-conformance"
        constraints = [
            one_of("status", State, "nonconformance_status"),
            models.CheckConstraint(
                condition=models.Q(status=State.OPEN) | (models.Q(decided__isnull=False) & ~models.Q(disposition="")),
                name="nonconformance_decided",
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.pk])

    @property
    def number(self) -> str:
        return f"NC-{self.pk:04}"

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(finding["check"]) for finding in self.findings]

    def rounds(self) -> list["NonConformance"]:
        """Each disposition with what came of it. There are several only where a repair was found unsound."""
        reopened = [json.loads(entry.content) for entry in Entry.about(self).filter(event="nonconformance.open")]
        words = ("disposition", "grounds", "cause", "corrective_action", "repair", "reinspection")
        earlier = [
            NonConformance(
                decided_id=one["decided"], reinspected_id=one["reinspected"], **{key: one[key] for key in words}
            )
            for one in reopened
            if one["decided"] != self.decided_id
        ]
        return [*earlier, self] if self.decided_id else []

    def names(self, check: Check) -> bool:
        """Whether this is about that very check: the same one, at the same value, against the same limit."""
        return any(_identity(found) == _identity(check) for found in self.checks)

    def covers(self, check: Check) -> bool:
        return self.status == State.CLOSED and self.disposition != Disposition.REJECT and self.names(check)


def _identity(check: Check) -> tuple[object, ...]:
    numbers = tuple(None if number is None else round(number, 9) for number in (check.value, check.low, check.high))
    # With no number, only the note tells one failure from another.
    return check.id, check.status, numbers, check.note if check.value is None else ""
