from datetime import date
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.checks import Check
from core.fields import Quantity, one_of
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.units import Measure
from plant.casts.models import ON_BED, Cast
from plant.resources.models import Calibration, Pack
from plant.stressing import calc


class Status(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted", "Waiting for an engineer"
    APPROVED = "approved", "Signed"
    RETURNED = "returned"
    SUPERSEDED = "superseded"


class Sheet(Recorded):
    """Its figures are worked once, when it is prepared, and never again."""

    METHODS = [(calc.Method.SINGLE.value, "One strand at a time"), (calc.Method.GANG.value, "All at once (gang)")]
    HARPING = [
        (calc.Harped.BEFORE.value, "Pulled in their deflected place"),
        (calc.Harped.AFTER.value, "Pulled straight, then deflected"),
    ]

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="sheets")
    number = models.PositiveSmallIntegerField("sheet")
    calibration = models.ForeignKey(Calibration, models.PROTECT, related_name="+", verbose_name="jack")
    pack = models.ForeignKey(Pack, models.PROTECT, related_name="+", verbose_name="strand pack")
    method = models.CharField(max_length=10, choices=METHODS, default=calc.Method.SINGLE.value)
    initial_force = Quantity(
        "initial force", Measure.FORCE, "0.1 kip", "30 kip", default="3 kip", help_text="In each strand, at the mark."
    )
    harped = models.CharField("harped strands", max_length=10, choices=HARPING, default=calc.Harped.BEFORE.value)
    splices = models.PositiveSmallIntegerField("splices in each strand", default=0)
    other_packs = models.JSONField(default=list, blank=True)
    """The exceptions to `pack`: each has its `strands`, a `pack` id, and a `force` or None for the design's."""
    packs = models.ManyToManyField(Pack, related_name="sheets", blank=True)
    """Every pack that gives it a strand."""
    substitution = models.CharField(
        "grounds for strand that is not the design's",
        max_length=300,
        blank=True,
        help_text="Who allowed another size or force, and where. The total force and its centre must still match.",
    )
    shortening = Quantity(
        "bed shortening under these strands",
        Measure.LENGTH,
        "0 in",
        "4 in",
        optional=True,
        help_text="Empty for the bed's own figure.",
    )
    bridle_length = Quantity("bridle length", Measure.SPAN, "1 ft", "2000 ft", optional=True)
    bridle_area = Quantity("bridle area", Measure.STEEL_AREA, "0.03 in²", "0.6 in²", optional=True)
    bridle_modulus = Quantity("bridle modulus", Measure.MODULUS, "15,000 ksi", "35,000 ksi", optional=True)
    bridle_grade = Quantity("bridle grade", Measure.STEEL_STRESS, "150 ksi", "400 ksi", default="270 ksi")

    basis = models.JSONField()
    """The bed, the jack and the revisions that it was worked for, and their design's total force."""
    plan = models.JSONField()
    result = models.JSONField()
    fitness = models.JSONField()
    """The checks of the jack and the pack."""

    status = models.CharField(max_length=10, choices=Status, default=Status.SUBMITTED, db_index=True)
    prepared_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    prepared_at = models.DateTimeField("prepared")
    comments = models.TextField(max_length=2000, blank=True)
    drawn = models.BooleanField(default=False)
    """Whether any strand was pulled to it, and so taken off its packs."""
    approval = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")

    job_path = "cast__job"

    class Meta:
        verbose_name = "stressing sheet"
        constraints = [
            one_of("status", Status, "sheet_status"),
            models.UniqueConstraint(fields=["cast", "number"], name="sheet_number"),
            models.UniqueConstraint(fields=["cast"], condition=models.Q(status=Status.APPROVED), name="sheet_in_force"),
            models.CheckConstraint(
                condition=~models.Q(status=Status.APPROVED) | models.Q(approval__isnull=False), name="sheet_signed"
            ),
        ]

    def __str__(self) -> str:
        return f"Sheet {self.number} of {self.cast.number}"

    def get_absolute_url(self) -> str:
        return reverse("sheet", args=[self.pk])

    @property
    def pour_date(self) -> date:
        return self.cast.pour_date

    @property
    def bed(self) -> str:
        return str(self.basis["bed_name"])

    @property
    def name(self) -> str:
        return str(self)

    @classmethod
    def queue(cls) -> "models.QuerySet[Sheet]":
        """Those that wait for an engineer, the soonest pour first."""
        waiting = cls.objects.filter(status=Status.SUBMITTED, cast__stage__in=ON_BED, cast__cleared_at=None)
        return waiting.order_by("cast__pour_date", "pk")

    def all_packs(self) -> list[Pack]:
        return sorted(self.packs.all(), key=lambda pack: (pack.pk != self.pack_id, pack.number))

    @cached_property
    def planned(self) -> calc.SheetPlan:
        return calc.SheetPlan.from_json(self.plan)

    @cached_property
    def worked(self) -> calc.Sheet:
        return calc.Sheet.from_json(self.result)

    @property
    def checks(self) -> list[Check]:
        return [*(Check.from_json(check) for check in self.fitness), *self.worked.checks]
