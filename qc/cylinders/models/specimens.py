"""What is made from a cast's concrete, or cut from it, and broken."""

from datetime import timedelta
from statistics import fmean
from string import ascii_uppercase
from typing import Any

from django.db import models
from django.urls import reverse

from core import clock
from core.fields import Quantity, one_of, positive
from core.ledger.models import Signature
from core.ledger.records import Fact
from core.units import Measure
from plant.casts.models import Cast, Piece
from plant.resources.models import Instrument
from qc.cylinders import calc
from qc.cylinders.models.history import SizeCorrelation
from qc.cylinders.models.kinds import Curing, Purpose, SetKind, Size, size_names
from qc.pours.models import Batch

_ON_PAGE = "cast-cylinders"


class CylinderSet(Fact):
    """Cylinders made together for one test. Each is labelled with the set's number and a letter."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="cylinder_sets")
    number = models.PositiveSmallIntegerField()
    kind = models.CharField("made for", max_length=12, choices=SetKind)
    count = models.PositiveSmallIntegerField("cylinders")
    size = models.CharField(max_length=4, choices=Size)
    curing = models.CharField(max_length=10, choices=Curing)
    batch = models.ForeignKey(Batch, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="from batch")
    age = Quantity("age at the break", Measure.HOURS, "1 h", "400 d", help_text="In hours, or in days as “7 d”.")
    discarded = models.BooleanField("discarded, or never made", default=False)
    due_at = models.DateTimeField("due", db_index=True)
    purpose = models.CharField(max_length=12, choices=Purpose)
    opens_at = models.DateTimeField()
    """A test for `purpose` from this time on is the one that the set was made for."""

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["number", "pk"]
        constraints = [
            *Fact.Meta.constraints,
            one_of("kind", SetKind, "cylinderset_kind"),
            positive("count", "age", name="cylinderset_sizes"),
        ]

    def __str__(self) -> str:
        return f"Set {self.number}"

    def get_absolute_url(self) -> str:
        return reverse(_ON_PAGE, args=[self.cast_id])

    @property
    def labels(self) -> list[str]:
        return [f"{self.number}{letter}" for letter in ascii_uppercase[: self.count]]

    @property
    def pour_moved(self) -> bool:
        """Whether `due_at` counts from a time that is no longer the start of the pour."""
        return self.cast.poured_at != self.due_at - timedelta(hours=self.age)

    @property
    def size_name(self) -> str:
        return size_names(self.cast.job.system)[self.size]

    @property
    def entry_url(self) -> str:
        return f"{reverse('breaks-new', args=[self.cast_id])}?set={self.number}"


class Broken(Fact):
    """Specimens broken together."""

    purpose = models.CharField("test for", max_length=12, choices=Purpose)
    broken_at = models.DateTimeField("broken at")
    machine = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True, verbose_name="testing machine")
    breaks = models.JSONField()
    """For each its diameter and load and, where given, its length, fracture, label or location, and `set_aside`."""

    class Meta(Fact.Meta):
        abstract = True
        ordering = ["broken_at", "pk"]

    @property
    def specimens(self) -> list[calc.Cylinder]:
        return [calc.Cylinder(one["diameter"], one["load"], one.get("length")) for one in self.breaks]

    @property
    def cylinders(self) -> list[calc.Cylinder]:
        """Those that count."""
        return [one for one, entry in zip(self.specimens, self.breaks, strict=True) if not entry.get("set_aside")]

    def precedes_release(self, cast: Cast) -> bool:
        """Only what was on record when release was signed can justify it, or a correction of that."""
        if cast.released_at is None or self.recorded_at <= cast.released_at:
            return True
        earlier: Any = self.corrects
        if earlier is None or earlier.purpose != self.purpose:
            return False
        return self.broken_at <= max(cast.released_at, earlier.broken_at) and earlier.precedes_release(cast)


class StrengthTest(Broken):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="strength_tests")
    curing = models.CharField(max_length=10, choices=Curing, blank=True)
    correlation = models.ForeignKey(SizeCorrelation, models.PROTECT, null=True, blank=True, related_name="+")
    ratios = models.JSONField(null=True, blank=True)
    """The mix's own size ratios on the day, so that a later approval changes no earlier result."""
    signature = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    """The engineer's, where this version of the test sets a cylinder aside."""
    forecast = Quantity("28-day forecast", Measure.STRENGTH, "-100 ksi", "100 ksi", optional=True)
    forecast_low = Quantity("its lower edge", Measure.STRENGTH, "-100 ksi", "100 ksi", optional=True)
    warns = models.BooleanField(default=False)
    """Whether the forecast's lower edge is below the design strength."""

    job_path = "cast__job"

    class Meta(Broken.Meta):
        constraints = [*Fact.Meta.constraints, one_of("purpose", Purpose, "strengthtest_purpose")]
        indexes = [models.Index(fields=["broken_at"], condition=models.Q(warns=True), name="strengthtest_warns")]

    def __str__(self) -> str:
        return f"{self.get_purpose_display()} test"

    def get_absolute_url(self) -> str:
        return reverse(_ON_PAGE, args=[self.cast_id])

    @property
    def strength(self) -> float:
        return fmean(calc.strengths(self.cylinders, self.cast.job.profile, self.ratios or calc.SAMPLE_RATIOS))

    @property
    def age(self) -> float:
        return clock.hours(self.cast.poured_at or self.broken_at, self.broken_at)

    @property
    def labels(self) -> list[str]:
        return [one["cylinder"] for one in self.breaks if one.get("cylinder")]


class CoreTest(Broken):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="core_tests")

    job_path = "piece__cast__job"

    class Meta(Broken.Meta):
        constraints = [*Fact.Meta.constraints, one_of("purpose", Purpose, "coretest_purpose")]

    def __str__(self) -> str:
        return f"Cores of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse(_ON_PAGE, args=[self.piece.cast_id])

    @property
    def cast(self) -> Cast:
        return self.piece.cast


class Stripping(Fact):
    """When the first side form came off."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="strippings")
    stripped_at = models.DateTimeField("side forms stripped at")

    job_path = "cast__job"

    class Meta(Fact.Meta):
        verbose_name = "form stripping"

    def __str__(self) -> str:
        return "Form stripping"

    def get_absolute_url(self) -> str:
        return reverse(_ON_PAGE, args=[self.cast_id])
