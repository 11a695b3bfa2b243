from datetime import date, datetime, timedelta
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from core.fields import Quantity, one_of
from core.ledger.records import Recorded
from core.units import Measure
from design import engine
from design.jobs.models import Job
from design.marks.models import Mark, Revision
from plant.resources.models import Bed, Lot, Mix


class Stage(models.TextChoices):
    PLANNED = "planned"
    CLEARED = "cleared", "Cleared to pour"
    POURED = "poured"
    RELEASED = "released"
    SHIPPED = "shipped"
    REJECTED = "rejected"
    CANCELLED = "cancelled"


ON_BED = (Stage.PLANNED, Stage.CLEARED, Stage.POURED)
GIVEN_UP = (Stage.REJECTED, Stage.CANCELLED)
MOST_DAYS = 14


class Hold(models.TextChoices):
    """The hold points, in their order."""

    PRE_POUR = "pre-pour", "Pre-pour"
    RELEASE = "release"
    SHIPPING = "shipping"


class Cast(Recorded):
    """One line of pieces on a bed, all of one job."""

    job = models.ForeignKey(Job, models.PROTECT, related_name="casts")
    bed = models.ForeignKey(Bed, models.PROTECT, related_name="casts")
    mix = models.ForeignKey(Mix, models.PROTECT, related_name="casts")
    pour_date = models.DateField(db_index=True)
    days = models.PositiveSmallIntegerField(
        "days on the bed",
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_DAYS)],
        help_text="From the pour date. No other cast can have the bed on them.",
    )
    gap = Quantity("gap between pieces", Measure.SPAN, "1 in", "100 ft", default="4 ft")
    lead = Quantity(
        "live end to the first piece",
        Measure.SPAN,
        "0 ft",
        "2000 ft",
        optional=True,
        help_text="Leave empty to centre the pieces on the bed.",
    )
    on_anchors = models.BooleanField(
        "bring the hold-downs onto the bed's anchors",
        default=True,
        help_text="Widens the gaps as far as is needed. It matters only for harped strand on a bed with anchors.",
    )
    pretensioned = models.BooleanField(default=True)
    """A line with no strand needs no stressing sheet."""
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.PLANNED, db_index=True)
    cleared_at = models.DateTimeField(null=True, blank=True)
    poured_at = models.DateTimeField(null=True, blank=True, db_index=True)
    released_at = models.DateTimeField(null=True, blank=True)

    job_path = "job"

    class Meta:
        constraints = [
            one_of("stage", Stage, "cast_stage"),
            models.UniqueConstraint(
                fields=["bed", "pour_date"],
                condition=~models.Q(stage__in=GIVEN_UP),
                name="bed_booked_once",
                violation_error_message="Another cast has this bed on that day.",
            ),
            models.CheckConstraint(
                condition=models.Q(released_at=None) | models.Q(cleared_at__isnull=False), name="cast_cleared_first"
            ),
        ]

    def __str__(self) -> str:
        return f"Cast {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("cast", args=[self.pk])

    @property
    def number(self) -> str:
        return f"C{self.pk:04}"

    @property
    def last_day(self) -> date:
        return self.pour_date + timedelta(days=self.days - 1)

    def laid_pieces(self) -> list["Piece"]:
        """The pieces in the line, from the live end."""
        return list(self.pieces.exclude(stage=Stage.CANCELLED).select_related("revision__mark").order_by("place"))

    def live_pieces(self) -> list["Piece"]:
        return [piece for piece in self.laid_pieces() if piece.stage != Stage.REJECTED]


class Piece(Recorded):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="pieces")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="pieces", verbose_name="mark")
    serial = models.CharField("serial number", max_length=40, unique=True)
    place = models.PositiveSmallIntegerField()
    start = Quantity("from the live end", Measure.SPAN, "0 ft", "2000 ft")
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.PLANNED, db_index=True)
    shipped_at = models.DateTimeField(null=True, blank=True, db_index=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    """The rejected piece that this one is the recast of."""
    location = models.CharField("yard location", max_length=60, blank=True, help_text="Such as Row C, bay 4.")

    job_path = "cast__job"
    owners_see = True

    class Meta:
        constraints = [
            one_of("stage", Stage, "piece_stage"),
            models.UniqueConstraint(fields=["cast", "place"], name="piece_place"),
            models.CheckConstraint(
                condition=~models.Q(stage=Stage.SHIPPED) | models.Q(shipped_at__isnull=False), name="piece_shipped"
            ),
        ]

    def __str__(self) -> str:
        return self.serial

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.pk])

    @property
    def job(self) -> Job:
        return self.cast.job

    @property
    def design(self) -> engine.Mark:
        return self.revision.design

    def signed_at(self, hold: Hold) -> datetime | None:
        return {Hold.PRE_POUR: self.cast.cleared_at, Hold.RELEASE: self.cast.released_at}.get(hold, self.shipped_at)


class Order(Recorded):
    """How many pieces of a mark its job needs."""

    mark = models.OneToOneField(Mark, models.PROTECT, related_name="order")
    quantity = models.PositiveIntegerField("ordered", null=True, blank=True)
    needed_by = models.DateField(null=True, blank=True)
    filled = models.BooleanField(default=False, db_index=True)
    """Worked out from its pieces, so that the schedule need not count those of old jobs."""

    job_path = "mark__job"
    unrecorded = ("filled",)

    def __str__(self) -> str:
        return f"Order for {self.mark}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.mark.job_id])


class BuiltIn(Recorded):
    """A lot of bar or hardware that went into a cast. The lots in its concrete are named by its batches."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="built_in")
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="built_in")

    job_path = "cast__job"

    class Meta:
        verbose_name = "built-in lot"
        constraints = [models.UniqueConstraint(fields=["cast", "lot"], name="lot_once_in_cast")]

    def __str__(self) -> str:
        return f"{self.lot} in {self.cast}"

    def get_absolute_url(self) -> str:
        return self.cast.get_absolute_url()


def path_to(model: Any, target: type[Recorded]) -> str | None:
    """The part of a record's way to its job that ends at a cast or a piece."""
    names = [name for name in (model.job_path or "").split("__") if name]
    for count, name in enumerate(names, 1):
        model = model._meta.get_field(name).related_model
        if model is target:
            return "__".join(names[:count])
    return None
