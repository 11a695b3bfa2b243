from datetime import date

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.fields import one_of
from core.ledger.models import Attachment
from core.ledger.records import Recorded
from core.people.models import Term


class Category(models.TextChoices):
    """PCI's bridge product categories. Each covers those before it."""

    B1 = "B1", "B1: not prestressed"
    B2 = "B2", "B2: prestressed piles, panels and other products"
    B3 = "B3", "B3: beams with straight strands"
    B4 = "B4", "B4: beams with harped strands"


class PlantCertificate(Term):
    """A renewal is another one, so that it can be told what the plant held on any day."""

    issuer = models.CharField("issued by", max_length=100, default="PCI")
    category = models.CharField(
        "highest bridge category", max_length=2, choices=Category, help_text="It covers the lower ones too."
    )
    other_categories = models.CharField(max_length=100, blank=True, help_text="Such as B4A, C3 or A1.")
    withdrawn_on = models.DateField(null=True, blank=True, help_text="If it was lost before its last day.")

    class Meta(Term.Meta):
        ordering = ["issued_on", "pk"]
        constraints = [*Term.Meta.constraints, one_of("category", Category, "plantcertificate_category")]

    def __str__(self) -> str:
        return f"{self.issuer} category {self.category}{f', no. {self.number}' if self.number else ''}"

    def get_absolute_url(self) -> str:
        return reverse("plant-certificates")

    def holds_on(self, day: date) -> bool:
        return super().holds_on(day) and day < (self.withdrawn_on or date.max)

    @classmethod
    def best_on(cls, day: date, among: "list[PlantCertificate] | None" = None) -> "PlantCertificate | None":
        held = (one for one in (cls.objects.all() if among is None else among) if one.holds_on(day))
        return max(held, key=lambda one: (one.category, one.issued_on), default=None)


class Occasion(models.TextChoices):
    REGULAR = "regular", "Regular audit"
    SPECIAL = "special", "Special audit"
    OWNER = "owner", "Owner's audit"
    INTERNAL = "internal", "Internal audit"


class Result(models.TextChoices):
    WAITING = "waiting", "Report awaited"
    PASS = "pass"
    FAIL = "fail"


class Audit(Recorded):
    held_on = models.DateField()
    occasion = models.CharField(
        "kind",
        max_length=10,
        choices=Occasion,
        default=Occasion.REGULAR,
        help_text="Regular and special audits are the certifying body's.",
    )
    auditor = models.CharField(max_length=150)
    status = models.CharField("result", max_length=10, choices=Result, default=Result.WAITING)
    grade = models.CharField(max_length=40, blank=True)
    summary = models.TextField(max_length=4000, blank=True)
    document = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-held_on", "-pk"]
        constraints = [one_of("occasion", Occasion, "audit_occasion"), one_of("status", Result, "audit_status")]

    def __str__(self) -> str:
        return f"{self.get_occasion_display()} of {self.held_on}"

    def get_absolute_url(self) -> str:
        return reverse("plant-audit", args=[self.pk])


class Progress(models.TextChoices):
    OPEN = "open"
    ANSWERED = "answered"
    CLOSED = "closed"


class Finding(Recorded):
    SEVERITIES = [("major", "Major"), ("minor", "Minor"), ("observation", "Observation")]

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="findings")
    title = models.CharField("what was found", max_length=200)
    severity = models.CharField(max_length=12, choices=SEVERITIES, default="minor")
    clause = models.CharField(max_length=100, blank=True, help_text="As the auditor's report cites it.")
    due_on = models.DateField("answer due")
    description = models.TextField("details", max_length=4000, blank=True)
    status = models.CharField(max_length=10, choices=Progress, default=Progress.OPEN, db_index=True)

    cause = models.TextField(max_length=2000, blank=True)
    answer = models.TextField("corrective action", max_length=4000, blank=True)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    answered_on = models.DateField(null=True, blank=True)
    acceptance = models.CharField("how the auditor accepted it", max_length=300, blank=True)
    closed_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            one_of("status", Progress, "finding_status"),
            models.CheckConstraint(
                condition=models.Q(status=Progress.OPEN) | ~models.Q(answer=""), name="finding_answered"
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{reverse('plant-audit', args=[self.audit_id])}#finding-{self.pk}"
