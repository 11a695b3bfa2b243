from django.conf import settings
from django.db import models
from django.urls import reverse

from core.checks import PLANT_DEFAULT, Check
from core.fields import Quantity
from core.ledger.models import Attachment, Signature
from core.ledger.records import Recorded
from core.units import Measure
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.curing.strength import Basis, Fit, Form
from qc.cylinders.models import StrengthTest

_SHORTFALL = 10.0


class Curve(Recorded):
    """Strength against maturity, for one revision of a mix. Its tests and fits never change: that is a new curve."""

    mix = models.ForeignKey(Mix, models.PROTECT, related_name="curves")
    curing = models.CharField("how the cylinders were cured", max_length=200)
    basis = models.CharField("maturity as", max_length=20, choices=[(one.value, one.label) for one in Basis])
    form = models.CharField(max_length=20, choices=[(one.value, one.value.capitalize()) for one in Form])
    tests = models.JSONField()
    """Pairs of maturity and strength."""
    fits = models.JSONField()
    """Each form that the tests settle, for comparison."""
    source = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    shortfall = Quantity(
        "lapses if a break falls short by more than",
        Measure.PERCENT,
        "1 %",
        "20 %",
        default=_SHORTFALL,
        help_text=f"{_SHORTFALL:g}% is a {PLANT_DEFAULT}.",
    )
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField("fitted")
    approval = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    lapsed_at = models.DateTimeField(null=True, blank=True, db_index=True)
    lapsed_for = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Curve {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("curve", args=[self.pk])

    @classmethod
    def standing(cls) -> models.QuerySet["Curve"]:
        """Those that have not lapsed, approved or not."""
        return cls.objects.filter(lapsed_at=None, mix__superseded=False)

    @property
    def fit(self) -> Fit:
        return next(Fit.from_json(one) for one in self.fits if one["form"] == self.form)

    @property
    def counted_as(self) -> Basis:
        return Basis(self.basis)

    @property
    def test_count(self) -> int:
        return len(self.tests)

    @property
    def lapse(self) -> str:
        """Why it no longer holds; empty while it does."""
        return self.lapsed_for or ("The mix was revised." if self.mix.superseded else "")

    @property
    def status(self) -> str:
        return "lapsed" if self.lapse else "approved" if self.approval_id else "waiting"


class CheckingBreak(Recorded):
    """A test that the curve was not fitted to. It names no job, because it is in the plant's chain."""

    curve = models.ForeignKey(Curve, models.PROTECT, related_name="checking_breaks")
    test = models.ForeignKey(StrengthTest, models.PROTECT, null=True, blank=True, related_name="checked_curves")
    maturity = Quantity("maturity at the break", Measure.FACTOR, "0.01", "1,000,000")
    strength = Quantity("strength", Measure.STRENGTH, "1 psi", "30,000 psi")
    broken_at = models.DateTimeField("broken at")

    class Meta:
        ordering = ["broken_at", "pk"]
        constraints = [models.UniqueConstraint(fields=["curve", "test"], name="test_checks_curve_once")]

    def __str__(self) -> str:
        return f"Checking break {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("curve", args=[self.curve_id])

    @property
    def verdict(self) -> Check:
        """Concrete does not weaken, so a break past the curve's range is held to the curve's end."""
        fit, limit = self.curve.fit, self.curve.shortfall
        fitted = float(fit.band(min(self.maturity, fit.most))[1])
        short = 100 * (1 - self.strength / fitted) if fitted > 0 else None
        clause = PLANT_DEFAULT if limit == _SHORTFALL else "as approved with the curve"
        note = "" if short is not None else "It is below the curve's range."
        return Check.at_most(
            "curve.check", "Short of the curve", short, limit, Measure.PERCENT, clause=clause, note=note
        )


class StandIn(Recorded):
    """An engineer's decision that a cast has too few cylinders, and that its maturity at this time stands in."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="stand_ins")
    curve = models.ForeignKey(Curve, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    grounds = models.CharField("why there are no cylinders to break", max_length=500)
    signature = models.ForeignKey(Signature, models.PROTECT, related_name="+")

    job_path = "cast__job"

    class Meta:
        ordering = ["pk"]
        verbose_name = "release by maturity"

    def __str__(self) -> str:
        return "Maturity in place of cylinders"

    def get_absolute_url(self) -> str:
        return reverse("cast-release", args=[self.cast_id])


class Readiness(models.Model):
    """The latest forecast of a cast that is curing. It is worked out again every minute, and is no record."""

    cast = models.OneToOneField(Cast, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    reached = models.BooleanField()
