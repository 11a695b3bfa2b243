"""The plant's own release tests, as points of strength against maturity."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.db.models import F, Q, QuerySet

from core import clock
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.curing.calc import review_cure
from qc.curing.channel import Role
from qc.curing.checks import channels_of
from qc.curing.models import CheckingBreak, Curve
from qc.curing.strength import Basis
from qc.cylinders.models import Curing, Purpose, StrengthTest

MOST_OWN_TESTS = 60
_WAIT_FOR_LOG = timedelta(days=14)
_SLACK = timedelta(minutes=20)
"""By which a log may start after placing, or end before a break, and still give that break's maturity."""


def maturity_at(cast: Cast, moment: datetime, basis: Basis) -> float | None:
    """The least of the cylinder channels or, with none, of the concrete's. None unless the log covers that time."""
    every, mix = channels_of(cast), cast.mix
    channels = [one for one in every if one.role == Role.CYLINDER] or [
        one for one in every if one.role == Role.CONCRETE
    ]
    if cast.poured_at is None or moment <= cast.poured_at or not channels:
        return None
    if any(one.first > cast.poured_at + _SLACK or one.last < moment - _SLACK for one in channels):
        return None
    constants = {"datum": mix.datum, "activation": mix.activation, "reference": mix.reference}
    cure = review_cure(channels, None, placed_at=cast.poured_at, until=moment, **constants)
    if any(one.in_gap.any() or not len(one.times) for one in cure.maturities):
        return None
    least = min(float(basis.of(one)[-1]) for one in cure.maturities)
    return least if least >= 0.1 else None


def _release_tests(mix: Mix) -> QuerySet[StrengthTest]:
    on_the_bed = Q(cast__released_at=None) | Q(broken_at__lte=F("cast__released_at"))
    tests = StrengthTest.current(cast__mix=mix, purpose=Purpose.RELEASE).exclude(curing=Curing.STANDARD)
    return tests.filter(on_the_bed).select_related("cast__mix")


def _points(tests: QuerySet[StrengthTest], basis: Basis) -> Iterator[tuple[StrengthTest, float]]:
    for test in tests:
        if maturity := maturity_at(test.cast, test.broken_at, basis):
            yield test, maturity


def own_tests(mix: Mix, basis: Basis) -> list[list[float]]:
    latest = _release_tests(mix).order_by("-broken_at")[:MOST_OWN_TESTS]
    return [[maturity, test.strength] for test, maturity in _points(latest, basis)]


def pending(curve: Curve) -> list[CheckingBreak]:
    """Release tests since the curve was fitted that have not checked it yet. They are not saved."""
    since = max(curve.made_at, clock.now() - _WAIT_FOR_LOG)
    tests = _release_tests(curve.mix).filter(recorded_at__gte=since).exclude(checked_curves__curve=curve)
    return [
        CheckingBreak(curve=curve, test=test, maturity=maturity, strength=test.strength, broken_at=test.broken_at)
        for test, maturity in _points(tests, curve.counted_as)
    ]


def holds(curve: Curve) -> bool:
    """A low break counts from the moment that it is entered, though the lapse is written down a little later."""
    return curve.status == "approved" and not any(one.verdict.failed for one in pending(curve))


def curve_for(mix: Mix) -> Curve | None:
    curve = Curve.standing().filter(mix=mix, approval__isnull=False).select_related("mix").first()
    return curve if curve and holds(curve) else None
