"""`review_cure`: a cure's maturity, and its checks against a specification."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from core.checks import PLANT_DEFAULT, Check, all_pass
from core.errors import BadInput
from core.units import Measure
from design.specs import Profile, catalogue
from qc.curing.channel import HOUR, Channel, Role
from qc.curing.maturity import Gap, Maturity, maturity
from qc.curing.trace import Finding, Trace, departure, spread

__all__ = ["CureReview", "Gap", "Maturity", "maturity", "review_cure"]

_UNTOLD = "The log has too few concrete readings to tell."


@dataclass(frozen=True, slots=True)
class CureReview:
    maturities: tuple[Maturity, ...]
    """One for each channel, in the order given."""
    checks: tuple[Check, ...] = ()

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)

    @property
    def governing(self) -> Maturity | None:
        """The concrete channel with the least equivalent age."""
        return min(self.concrete, key=lambda each: each.equivalent_age, default=None)

    @property
    def governing_by_factor(self) -> Maturity | None:
        """The concrete channel with the least temperature-time factor, which may be another."""
        return min(self.concrete, key=lambda each: each.temperature_time_factor, default=None)

    @property
    def concrete(self) -> list[Maturity]:
        return [each for each in self.maturities if each.channel.role == Role.CONCRETE]


def review_cure(
    channels: Sequence[Channel],
    spec: Profile | None,
    *,
    placed_at: datetime | None = None,
    until: datetime | None = None,
    datum: float = 0,
    activation: float = 5000,
    reference: float = 20,
    initial_set: float | None = None,
    bed_length: float | None = None,
    so_far: bool = False,
) -> CureReview:
    """Review from placing to `until`, the time of release; these default to the first and last concrete readings.

    `initial_set` is in hours after placing and `bed_length` in inches. With no `spec` there are no checks.
    `so_far` is for alerts: it judges the readings that there are, though others are lacking.
    """
    for field, value in (("initial_set", initial_set), ("bed_length", bed_length)):
        if value is not None and not (math.isfinite(value) and value > 0):
            raise BadInput("This must be more than zero.", field=field)
    if len({channel.zone is None for channel in channels}) > 1:
        raise BadInput("Channels with and without a time zone cannot be compared.", field="timezone")
    maturities = tuple(
        maturity(channel, placed_at=placed_at, until=until, datum=datum, activation=activation, reference=reference)
        for channel in channels
    )
    if spec is None:
        return CureReview(maturities)

    logged = [each.times for each in maturities if each.channel.role == Role.CONCRETE and len(each.times)]
    if not logged:
        return CureReview(maturities, tuple(_Cure(spec, [], [], 0.0).checks(initial_set, bed_length)))
    start = min(times[0] for times in logged) if placed_at is None else channels[0].instant(placed_at)
    end = max(times[-1] for times in logged) if until is None else channels[0].instant(until)
    concrete, cylinders = (
        [Trace.of(each, start) for each in maturities if each.channel.role == role]
        for role in (Role.CONCRETE, Role.CYLINDER)
    )
    cure = _Cure(spec, concrete, cylinders, float((end - start) / HOUR), so_far)
    return CureReview(maturities, tuple(cure.checks(initial_set, bed_length)))


@dataclass(frozen=True)
class _Cure:
    spec: Profile
    concrete: list[Trace]
    cylinders: list[Trace]
    hours: float
    so_far: bool = False

    @property
    def allowance(self) -> float:
        return self.spec.number("cure.coverage")

    def checks(self, initial_set: float | None, bed_length: float | None) -> Iterator[Check]:
        traces, spec = self.concrete, self.spec
        floor = spec.optional("cure.cooling_floor")
        yield from self._limit("cure.coverage", 1, (trace.unlogged(self.hours, self.allowance) for trace in traces))
        yield from self._sensors(bed_length)
        yield from self._preset(initial_set if spec.flag("cure.wait_for_set") else None)
        yield from self._limit("cure.rise", 1, (trace.fastest(1) for trace in traces))
        yield from self._limit("cure.peak", 1, (trace.extreme(1) for trace in traces))
        yield from self._limit("cure.cooling", 1, (trace.fastest(-1, floor) for trace in traces))
        yield from self._limit("cure.lowest", -1, (trace.extreme(-1) for trace in traces))
        yield from self._limit("cure.spread", 1, map(spread, [traces]), "This needs two sensors logging at one time.")
        ends = (trace.last(self.hours, self.allowance) for trace in traces)
        yield from self._limit("cure.detensioning", -1, ends, "A concrete sensor has no reading at that time.")
        if self.cylinders:
            follows = (found for cylinder in self.cylinders for found in self._follow(cylinder))
            yield from self._limit("cure.match", 1, follows, "A cylinder's log does not cover the cure.")

    def _limit(
        self, key: str, sign: int, findings: Iterable[Finding | None], untold: str = _UNTOLD, *, label: str = ""
    ) -> Iterator[Check]:
        """An upper (sign 1) or lower (sign −1) limit. A channel that cannot tell (None) leaves it missing at best."""
        limit = self.spec.optional(key)
        if limit is None:
            return
        rule, clause = catalogue()[key], self.spec.clause(key)
        if key == "cure.preset_rise" and clause == PLANT_DEFAULT:
            clause = f"{self.spec.clause('cure.wait_for_set')}; the allowance is a {clause}"

        def judge(value: float | None, note: str) -> Check:
            make = Check.at_most if sign > 0 else Check.at_least
            measure = rule.measure or Measure.RATIO
            return make(key, label or rule.label, value, limit, measure, clause=clause, note=note)

        found = list(findings)
        worst = max(filter(None, found), key=lambda finding: sign * finding.value, default=None)
        check = judge(worst.value, worst.note) if worst else judge(None, untold)
        yield judge(None, untold) if None in found and not (check.failed or self.so_far) else check

    def _preset(self, initial_set: float | None) -> Iterator[Check]:
        untold = "The log does not cover the preset period."
        if initial_set is not None:
            warming = [trace.warming(initial_set) for trace in self.concrete] + self._holes(initial_set)
            yield from self._limit("cure.preset_rise", 1, warming, untold, label="Warming before initial set")
        period = initial_set or self.spec.optional("cure.preset_time")
        if period is not None:
            for key, sign in (("cure.preset_min", -1), ("cure.preset_max", 1)):
                extremes = [trace.extreme(sign, period) for trace in self.concrete]
                yield from self._limit(key, sign, extremes + self._holes(period), untold)

    def _holes(self, period: float) -> list[Finding | None]:
        whole = self.hours >= period - 1e-9 and all(self._covers(trace, period) for trace in self.concrete)
        return [] if whole else [None]

    def _covers(self, trace: Trace, hours: float) -> bool:
        return trace.unlogged(hours, self.allowance).value <= self.allowance + 1e-9

    def _follow(self, cylinder: Trace) -> Iterator[Finding | None]:
        """A mould follows one sensor, and the log does not say which: take the one that it follows best."""
        found = filter(None, (departure(cylinder, piece) for piece in self.concrete))
        yield min(found, key=lambda finding: finding.value, default=None)
        if not self._covers(cylinder, self.hours):
            yield None

    def _sensors(self, bed_length: float | None) -> Iterator[Check]:
        needs = {"cure.sensors": self.spec.optional("cure.sensors") or 0}
        spacing = self.spec.optional("cure.sensor_spacing")
        if spacing and bed_length:
            needs["cure.sensor_spacing"] = math.ceil(bed_length / spacing - 1e-9)
        key = max(needs, key=lambda key: needs[key])
        if needs[key]:
            count = np.count_nonzero([len(trace.hours) for trace in self.concrete])
            note = "The bed's length is not given, and may call for more." if spacing and not bed_length else ""
            label, clause = "Concrete sensors", self.spec.clause(key)
            yield Check.at_least("cure.sensors", label, int(count), needs[key], Measure.COUNT, clause=clause, note=note)
