import json
from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from core import clock
from core.checks import Check
from core.fields import one_of
from core.ledger.models import Entry, Signature
from core.ledger.records import Recorded
from core.people.models import Owner
from plant.casts.models import Cast, Hold, Piece
from qc.nonconformance.kinds import Cause, Kind


class State(models.TextChoices):
    OPEN = "open"
    SUBMITTED = "submitted", "With the owner"
    REPAIR = "repair", "To be repaired"
    REPAIRED = "repaired", "To be re-inspected"
    CLOSED = "closed"


UNSETTLED = tuple(state for state in State if state != State.CLOSED)


class Disposition(models.TextChoices):
    ACCEPT = "accept", "Accept as is"
    REPAIR = "repair"
    REJECT = "reject"


class RepairProcedure(Recorded):
    """A way of repairing that the plant has written down. A disposition freezes its own copy."""

    name = models.CharField(max_length=100, unique=True)
    scope = models.CharField("what it may be used for", max_length=300)
    steps = models.TextField(max_length=8000)
    approved_by = models.ManyToManyField(Owner, blank=True, related_name="+", verbose_name="approved in advance by")
    approval = models.CharField("their letter or approval package", max_length=150, blank=True)
    approved_until = models.DateField(null=True, blank=True)
    in_use = models.BooleanField(default=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("repair-procedure", args=[self.pk])

    def approved_for(self, owner: Owner, day: date) -> bool:
        return self.approved_until is not None and day <= self.approved_until and owner in self.approved_by.all()


class NonConformance(Recorded):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="nonconformances")
    pieces = models.ManyToManyField(Piece, related_name="nonconformances")
    title = models.CharField("what is wrong", max_length=200)
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.OTHER)
    description = models.TextField("details", max_length=4000, blank=True)
    topic = models.TextField(blank=True)
    """Further failures on one topic join its undecided non-conformance. Empty where a person raised it."""
    findings = models.JSONField(default=list, blank=True)
    """Each is a failed or missing check as it stood, with its evidence's kind and id, and the time."""
    stops = models.CharField(
        "stops at", max_length=10, choices=Hold, default=Hold.SHIPPING, help_text="And at every later hold point."
    )
    status = models.CharField(max_length=10, choices=State, default=State.OPEN, db_index=True)
    raised_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    """Nobody, where the periodic as-built check raised it."""
    raised_at = models.DateTimeField("raised", db_index=True)
    split_from = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="splits")

    disposition = models.CharField(max_length=10, choices=Disposition, blank=True)
    grounds = models.TextField(max_length=4000, blank=True)
    cause_category = models.CharField("kind of cause", max_length=12, choices=Cause, blank=True)
    cause = models.TextField(max_length=2000, blank=True)
    corrective_action = models.TextField(max_length=2000, blank=True)
    decided = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    procedure = models.ForeignKey(RepairProcedure, models.PROTECT, null=True, blank=True, related_name="uses")
    concurrence = models.TextField("the owner's remarks", max_length=4000, blank=True)
    concurred = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    """The owner's answer, whether yes or no."""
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

    def warning(self, event: str) -> str:
        news = {"nonconformance.raised": "was raised", "nonconformance.finding_added": "has a new finding"}
        return f"{news[event]}, and stops {self.stops}. {self.title}." if event in news else ""

    @property
    def number(self) -> str:
        return f"NC-{self.pk:04}"

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(finding["check"]) for finding in self.findings]

    @property
    def days_open(self) -> int:
        return ((self.closed_at or clock.now()) - self.raised_at).days

    @property
    def frozen_procedure(self) -> dict[str, Any] | None:
        return self.decided.frozen.get("procedure") if self.decided else None

    @property
    def frozen_trials(self) -> list["Trial"]:
        """Those that the disposition rests on, as they were signed."""
        copies = self.decided.frozen.get("trials", []) if self.decided else []
        return [Trial(id=one["id"], piece_id=one["piece"], **{key: one[key] for key in _TRIED}) for one in copies]

    def rounds(self) -> list["NonConformance"]:
        """Each disposition with what came of it. There are several where the owner or a re-inspection sent it back."""
        if not self.decided_id:
            return []
        reopened = [json.loads(entry.content) for entry in Entry.about(self).filter(event="nonconformance.open")]
        earlier = [
            NonConformance(**{f"{key}_id": one[key] for key in _LINKS}, **{key: one[key] for key in _WORDS})
            for one in reopened
            if one["decided"] != self.decided_id
        ]
        return [*earlier, self]

    def names(self, check: Check) -> bool:
        """Whether this is about that very check: the same one, at the same value, against the same limit."""
        return any(_identity(found) == _identity(check) for found in self.checks)

    def covers(self, check: Check) -> bool:
        return self.status == State.CLOSED and self.disposition != Disposition.REJECT and self.names(check)


_WORDS = (
    "disposition",
    "grounds",
    "cause_category",
    "cause",
    "corrective_action",
    "concurrence",
    "repair",
    "reinspection",
)
_LINKS = ("decided", "procedure", "concurred", "reinspected")
_TRIED = ("summary", "changes", "inputs", "results")


class Trial(Recorded):
    """The design of one piece checked as built, with a change that an engineer tried. It is never altered."""

    nonconformance = models.ForeignKey(NonConformance, models.PROTECT, related_name="trials")
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="trials")
    summary = models.CharField("change tried", max_length=1000)
    changes = models.JSONField(blank=True)
    inputs = models.JSONField()
    """Pairs of a label and the value that was used."""
    results = models.JSONField()
    tried_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    tried_at = models.DateTimeField("tried")

    job_path = "piece__cast__job"
    owners_see = True

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.piece}: {self.summary}"

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.nonconformance_id])

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.results]


def _identity(check: Check) -> tuple[object, ...]:
    numbers = tuple(None if number is None else round(number, 9) for number in (check.value, check.low, check.high))
    # With no number, only the note tells one failure from another.
    return check.id, check.status, numbers, check.note if check.value is None else ""
