"""A mix's results, from its casts and from before them, as strengths of 6 × 12 cylinders."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import fmean
from typing import Any, TypeVar

from core.checks import Check
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import Cast
from plant.resources.models import Instrument, Mix
from qc.cylinders import calc
from qc.cylinders.calc.control import control
from qc.cylinders.calc.regression import Line, Point, fit_line
from qc.cylinders.calc.sizes import SizeRange, fit_ranges
from qc.cylinders.models import Curing, MixFact, PastResult, Purpose, Rebound, Size, SizeCorrelation, SizePair
from qc.cylinders.records import Records

M = TypeVar("M", bound=MixFact)
WINDOW = 200
"""Only the latest results of each kind are used: materials drift, and a page must not slow as the years pass."""
FEWEST_FOR_FORECAST = 10
FEWEST_REBOUNDS = 30


@dataclass(frozen=True)
class Sample:
    day: date
    release: float | None
    strengths: list[float]
    """Of its cylinders at 28 days."""
    source: Cast | PastResult

    @property
    def strength(self) -> float:
        return fmean(self.strengths)

    @property
    def cast(self) -> Cast | None:
        return self.source if isinstance(self.source, Cast) else None


def approved_correlation(mix: Mix) -> SizeCorrelation | None:
    """The last approved, unless it has lapsed."""
    last = mix.size_correlations.order_by("pk").last()
    return last if last and not last.lapsed else None


def ratios_of(mix: Mix) -> calc.Ratios:
    correlation = approved_correlation(mix)
    return correlation.ratios if correlation else calc.SAMPLE_RATIOS


def _latest(model: type[M], mix: Mix) -> list[M]:
    return list(model.current(mix=mix, left_out=False).order_by("-made_on", "-pk")[:WINDOW])[::-1]


def _casts(mix: Mix) -> list[Records]:
    casts, plant = mix.casts.exclude(poured_at=None).order_by("-pk")[:WINDOW], Plant.current()
    return [Records(cast, plant) for cast in casts.prefetch_related("job", "strength_tests__corrects")][::-1]


def samples(mix: Mix) -> list[Sample]:
    """The 28-day tests, the oldest first."""
    ratios, found = ratios_of(mix), []
    for past in _latest(PastResult, mix):
        steps = ratios if past.size == Size.SMALL else ((0, 1),)
        release = calc.as_standard_size(past.release, steps) if past.release else None
        found.append(Sample(past.made_on, release, [calc.as_standard_size(one, steps) for one in past.strengths], past))
    for records in _casts(mix):
        test, early = records.at_design_age(), records.latest(Purpose.RELEASE)
        # Cylinders kept with the piece for weeks say little of the mix (BDM 3.4.5.4.3).
        if test and test.curing != Curing.PIECE:
            release = fmean(one.as_standard(records.spec, ratios) for one in early.cylinders) if early else None
            strengths = [one.as_standard(records.spec, ratios) for one in test.cylinders]
            found.append(Sample(records.plant.day(records.cast.poured_at), release, strengths, records.cast))
    return sorted(found, key=lambda one: one.day)[-WINDOW:]


def gain_points(found: list[Sample]) -> list[Point]:
    return [(one.release, one.strength) for one in found if one.release]


def gain(found: list[Sample]) -> Line | None:
    """Strength at 28 days against strength at release."""
    points = gain_points(found)
    return fit_line(points) if len(points) >= FEWEST_FOR_FORECAST else None


class Strength:
    """The statistics of a mix's 28-day tests."""

    def __init__(self, mix: Mix) -> None:
        self.samples = samples(mix)
        self.control, self.gain = control([one.strengths for one in self.samples]), gain(self.samples)
        self.required = self.control.required(mix.strength) if self.control else None
        self.checks = self.control.checks(mix.strength) if self.control else []


class Sizes:
    """Side-by-side results: the pairs entered for the mix, and each test that broke both sizes."""

    def __init__(self, mix: Mix) -> None:
        self.mix, self.pairs, self.tests = mix, _latest(SizePair, mix), []
        self.points: list[Point] = [(one.small, one.standard) for one in self.pairs]
        for records in _casts(mix):
            for test in records.tests:
                sizes = [
                    [one.corrected(records.spec) for one in test.cylinders if one.small is small]
                    for small in (True, False)
                ]
                if all(sizes):
                    self.tests.append(test)
                    self.points.append((fmean(sizes[0]), fmean(sizes[1])))
        self.ranges: list[SizeRange] = fit_ranges(self.points)

    @property
    def ratios(self) -> list[list[float]]:
        return [[one.start, one.ratio] for one in self.ranges]

    @property
    def enough(self) -> bool:
        return any(one.own for one in self.ranges)

    @cached_property
    def approved(self) -> SizeCorrelation | None:
        return approved_correlation(self.mix)

    @property
    def lapsed(self) -> bool:
        return self.approved is None and self.mix.size_correlations.exists()

    @property
    def in_force(self) -> list[tuple[SizeRange, float]]:
        """Each range, with the ratio that a break entered now is divided by."""
        ratios = self.approved.ratios if self.approved else calc.SAMPLE_RATIOS
        return [(one, ratio) for one, (_, ratio) in zip(self.ranges, ratios, strict=True)]

    @property
    def to_approve(self) -> bool:
        return self.enough and not (self.approved and self.approved.ratios == self.ratios)

    def to_sign(self) -> dict[str, Any]:
        return {
            "mix": self.mix.pk,
            "pairs": self.points,
            "ranges": [vars(one) for one in self.ranges],
            "ratios": self.ratios,
        }


@dataclass(frozen=True)
class ReboundLine:
    """Of one hammer at one age, since a correlation holds for no other (BDM 3.4.5.6)."""

    hammer: Instrument
    age: str
    points: list[Point]
    number: float | None
    """The rebound number at which a strength is asked for."""

    @property
    def age_name(self) -> str:
        return dict(Rebound.AGES)[self.age]

    @cached_property
    def line(self) -> Line | None:
        return fit_line(self.points)

    @property
    def outside(self) -> int | None:
        """How many readings lie outside the limits of one result."""
        line = self.line
        return sum(not line.prediction(x)[0] <= y <= line.prediction(x)[1] for x, y in self.points) if line else None

    @property
    def estimate(self) -> dict[str, float] | None:
        if not (self.line and self.number and self.line.covers(self.number)):
            return None
        low, high = self.line.prediction(self.number)
        return {"low": low, "strength": self.line.at(self.number), "high": high}

    @property
    def checks(self) -> list[Check]:
        label, count = "Tests behind the correlation", len(self.points)
        return [Check.at_least("rebound.count", label, count, FEWEST_REBOUNDS, Measure.COUNT, clause="BDM 3.4.5.6")]


def rebounds(mix: Mix, number: float | None = None) -> list[ReboundLine]:
    groups: dict[tuple[Instrument, str], list[Point]] = defaultdict(list)
    readings = Rebound.current(mix=mix, left_out=False).select_related("hammer").order_by("-made_on", "-pk")
    for one in readings[: 4 * WINDOW]:
        groups[one.hammer, one.age].append((one.number, one.strength))
    return [ReboundLine(*key, groups[key][:WINDOW], number) for key in sorted(groups, key=str)]
