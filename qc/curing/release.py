"""Maturity in place of release cylinders: only where the profile allows, and never against a break."""

from dataclasses import dataclass, replace
from datetime import datetime
from statistics import fmean

from core.checks import Check
from core.units import Measure
from design.specs import Profile
from plant.casts.models import Cast
from qc.curing.channel import Role as Place
from qc.curing.checks import channels_of, review_of
from qc.curing.curves import checking
from qc.curing.models import Curve, StandIn
from qc.cylinders import checks as cylinders
from qc.cylinders.models import CoreTest, Purpose, StrengthTest


@dataclass(frozen=True)
class Result:
    """What the as-built checks are worked with."""

    strength: float


def needed(cast: Cast) -> float:
    return max(cylinders.specified(piece, Purpose.RELEASE) for piece in cast.live_pieces() or cast.pieces.all())


def strength_of(test: StrengthTest | CoreTest) -> float:
    if isinstance(test, StrengthTest):
        return test.strength
    return fmean(core.corrected(test.cast.job.profile) for core in test.cylinders)


def _ever_broken(cast: Cast) -> bool:
    # Corrected entries too: renaming a low release test must not clear the way for an estimate.
    cores = CoreTest.objects.filter(piece__cast=cast, purpose=Purpose.RELEASE)
    return cast.strength_tests.filter(purpose=Purpose.RELEASE).exists() or cores.exists()


def stand_in_of(cast: Cast) -> StandIn | None:
    """None once a release cylinder is broken, for then the cylinder decides."""
    found = cast.stand_ins.select_related("curve__mix", "signature").last()
    return None if found is None or _ever_broken(cast) else found


def tested_at(cast: Cast) -> datetime | None:
    """The time of the evidence of strength, which the cure's log must reach."""
    cores = CoreTest.current(piece__cast=cast, purpose=Purpose.RELEASE)
    if tests := [one for one in (cylinders.latest(cast, Purpose.RELEASE), *cores) if one]:
        return max(test.broken_at for test in tests)
    return stand_in.at if (stand_in := stand_in_of(cast)) else None


def curve_checks(curve: Curve, spec: Profile) -> list[Check]:
    """Whether a curve is good enough to stand in for cylinders."""
    found = (
        ("cure.curve_tests", "Tests behind the curve", curve.test_count, Measure.COUNT),
        (
            "cure.curve_inside",
            "Tests within its 95% limits",
            100 * curve.fit.share_inside(curve.tests),
            Measure.PERCENT,
        ),
    )
    return [
        Check.at_least(key, label, value, spec.number(key), measure, clause=spec.clause(key))
        for key, label, value, measure in found
    ]


def conditions(
    cast: Cast, curve: Curve | None, at: datetime, *, live: bool = False
) -> tuple[list[Check], Result | None]:
    """All that must hold for the maturity at this time to stand in."""
    spec, rule = cast.job.profile, "cure.maturity_release"
    sound = curve is not None and curve.mix_id == cast.mix_id and checking.holds(curve)
    checks = [
        Check.that(rule, "The specification lets maturity stand in", spec.flag(rule), clause=spec.clause(rule)),
        Check.that("maturity.no_break", "No release cylinder or core has been broken", not _ever_broken(cast)),
        Check.that("maturity.curve", "The mix has an approved curve", sound or None, note=curve.lapse if curve else ""),
    ]
    if curve is None or not sound:
        return checks, None
    estimate = _estimate(cast, curve, at, live)
    note = f"The lower edge of the 95% band of curve {curve.pk}, for the least mature channel."
    strength = Check.at_least(
        "maturity.strength",
        "Release strength, estimated from maturity",
        estimate.strength if estimate else None,
        needed(cast),
        Measure.STRENGTH,
        note=note if estimate else "There is no log, or its maturity is outside the range of the curve's tests.",
    )
    return [*checks, *curve_checks(curve, spec), strength], estimate


def _estimate(cast: Cast, curve: Curve, at: datetime, live: bool) -> Result | None:
    concrete = [one for one in channels_of(cast, live=live) if one.role == Place.CONCRETE]
    cut = [(one, one.times <= one.instant(at)) for one in concrete]
    if not all(kept.any() for _, kept in cut):
        return None
    cure = review_of(cast, [replace(one, times=one.times[kept], celsius=one.celsius[kept]) for one, kept in cut])
    if cure is None or not all(len(one.times) for one in cure.concrete):
        return None
    low = float(curve.fit.band(min(curve.counted_as.of(one)[-1] for one in cure.concrete))[0])
    return Result(low) if low > 0 else None
