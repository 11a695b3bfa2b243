from datetime import date

from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.records import Fact, Recorded
from core.units import Measure
from design.jobs.models import Job
from plant.casts.models import Cast, Piece
from plant.resources.models import Mix

LEVELS = ("level_live", "level_middle", "level_dead")
FLANGES = ("top_sweep", "bottom_sweep")


def _level(label: str) -> Quantity:
    return Quantity(label, Measure.SPAN, "-2000 ft", "20000 ft", optional=True)


class CamberReading(Fact):
    METHODS = [("string", "String line"), ("rod", "Level and rod"), ("level", "Laser or heights")]

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="camber_readings")
    measured_at = models.DateTimeField("measured at")
    camber = Quantity("camber", Measure.LENGTH, "-12 in", "24 in", help_text="At midspan; upward is positive.")
    level_live = _level("reading at the live end")
    level_middle = _level("reading at midspan")
    level_dead = _level("reading at the dead end")
    sweep = Quantity("sweep", Measure.LENGTH, "0 in", "12 in", help_text="The greatest offset, to either side.")
    top_sweep = Quantity("sweep of the top flange", Measure.LENGTH, "0 in", "12 in", optional=True)
    bottom_sweep = Quantity("sweep of the bottom flange", Measure.LENGTH, "0 in", "12 in", optional=True)
    dunnage = Quantity(
        "dunnage, from each end", Measure.SPAN, "0 ft", "60 ft", default="0 ft", help_text="0 if it rests on its ends."
    )
    just_moved = models.BooleanField("it has only just been set on this dunnage", default=False)
    method = models.CharField(max_length=10, choices=METHODS, default="string")
    in_sun = models.BooleanField("the top flange is warm from the sun", default=False)

    job_path = "piece__cast__job"
    owners_see = True

    class Meta(Fact.Meta):
        ordering = ["measured_at", "pk"]

    def __str__(self) -> str:
        return f"Camber of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id]) + "#camber"


class Span(Recorded):
    """Pieces that will be set side by side."""

    job = models.ForeignKey(Job, models.PROTECT, related_name="spans")
    name = models.CharField(max_length=60)
    erection_date = models.DateField(db_index=True)
    ship_date = models.DateField("shipping date", null=True, blank=True, help_text="Empty means the erection date.")
    plan_camber = Quantity(
        "camber on the plans",
        Measure.LENGTH,
        "-12 in",
        "24 in",
        optional=True,
        help_text="On the bearings, before the deck. Empty means as each mark is designed.",
    )
    own_deck = models.BooleanField("the flanges are the deck, with no slab cast on them", default=False)
    pieces = models.ManyToManyField(Piece, related_name="spans")
    order = models.JSONField(blank=True)
    """The pieces' ids, from left to right."""

    job_path = "job"

    class Meta:
        ordering = ["erection_date", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["job", "name"], name="span_name", violation_error_message="The job has a span of this name."
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("span", args=[self.pk])

    @property
    def leaves(self) -> date:
        return self.ship_date or self.erection_date

    def in_order(self) -> list[Piece]:
        found = self.pieces.select_related("revision__mark").prefetch_related("cast__job", "cast__mix").in_bulk()
        return [found[pk] for pk in self.order]


# What follows is worked out from the records by `upkeep`, and can be again. So it is not in the ledger.


class Sample(models.Model):
    """A reading beside its predictions, so that a refit needs no mechanics."""

    reading = models.OneToOneField(CamberReading, models.CASCADE, primary_key=True, related_name="sample")
    mix = models.ForeignKey(Mix, models.CASCADE, related_name="+")
    cast = models.ForeignKey(Cast, models.CASCADE, related_name="+")
    piece = models.ForeignKey(Piece, models.CASCADE, related_name="+")
    unfit = models.CharField(max_length=10, blank=True)
    """Why it is left out of the fit."""
    hours = models.FloatField()
    camber = models.FloatField()
    designed = models.FloatField()
    total = models.FloatField()
    growth = models.FloatField()
    prestress = models.FloatField()
    early = models.FloatField()


class Fit(models.Model):
    mix = models.OneToOneField(Mix, models.CASCADE, related_name="+")
    stale = models.BooleanField(default=True)
    fitted_at = models.DateTimeField(null=True)
    scatter = models.JSONField(default=list)
    evidence = models.JSONField(default=list)
    by_cast = models.JSONField(default=dict)
    """Each cast's share of `evidence`, to be taken out before its own pieces are predicted."""
    report = models.JSONField(default=dict)


class Outlook(models.Model):
    """A span's warnings, for the pages that list many spans."""

    span = models.OneToOneField(Span, models.CASCADE, related_name="outlook")
    stale = models.BooleanField(default=False)
    made_at = models.DateTimeField()
    warning = models.TextField(blank=True)


class Progress(models.Model):
    """The last ledger entry that `upkeep` has taken into account. There is one."""

    entry = models.BigIntegerField()
