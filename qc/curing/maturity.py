"""Maturity by ASTM C1074: the temperature-time factor and the equivalent age."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from core.errors import BadInput
from core.units import Measure
from core.working import Step
from qc.curing.channel import HOUR, Channel, Floats, Times

KELVIN = 273.15


@dataclass(frozen=True, slots=True)
class Gap:
    start: datetime
    end: datetime
    hours: float


@dataclass(frozen=True, eq=False)
class Maturity:
    """One channel over the cure. The arrays are of one length, and empty if it has no reading in that time."""

    channel: Channel
    times: Times
    """The readings' times, with the cure's start and end where those fall between two readings."""
    celsius: Floats
    temperature_time_factors: Floats
    """Cumulative, in °C·h."""
    equivalent_ages: Floats
    """Cumulative, in hours."""
    in_gap: NDArray[np.bool_]
    """Whether the interval that ends here is a gap."""
    datum: float
    activation: float
    reference: float

    @property
    def temperature_time_factor(self) -> float:
        return float(self.temperature_time_factors[-1]) if len(self.times) else 0.0

    @property
    def equivalent_age(self) -> float:
        return float(self.equivalent_ages[-1]) if len(self.times) else 0.0

    @property
    def gaps(self) -> tuple[Gap, ...]:
        ends = ((self.times[index - 1], self.times[index]) for index in np.flatnonzero(self.in_gap))
        return tuple(Gap(self.channel.moment(a), self.channel.moment(b), float((b - a) / HOUR)) for a, b in ends)

    def steps(self) -> tuple[Step, ...]:
        datum = (("T0", self.datum, Measure.TEMPERATURE),)
        terms = (("Q, in kelvin", self.activation, Measure.COUNT), ("Ts", self.reference, Measure.TEMPERATURE))
        factor, age, clause = self.temperature_time_factor, self.equivalent_age, "ASTM C1074"
        return (
            Step("M", "Temperature-time factor", factor, Measure.MATURITY, "Σ max(0, T − T0)·Δt", datum, clause),
            Step("te", "Equivalent age", age, Measure.HOURS, "Σ exp(−Q·(1/T − 1/Ts))·Δt", terms, clause),
        )


def maturity(
    channel: Channel,
    *,
    placed_at: datetime | None = None,
    until: datetime | None = None,
    datum: float = 0,
    activation: float = 5000,
    reference: float = 20,
) -> Maturity:
    """`datum` and `reference` are in °C, `activation` (Q) in kelvin. Time outside the readings earns nothing."""
    for field, value, low, high, unit in (
        ("datum", datum, -30, 30, "°C"),
        ("activation", activation, 500, 20_000, "K"),
        ("reference", reference, 0, 100, "°C"),
    ):
        if not (math.isfinite(value) and low <= value <= high):
            raise BadInput(f"{value} cannot be right: it must be from {low} to {high:,} {unit}.", field=field)
    start, end = (None if moment is None else channel.instant(moment) for moment in (placed_at, until))
    if start is not None and end is not None and end < start:
        raise BadInput("The cure cannot end before the concrete is placed.", field="until")

    times, celsius = channel.times, channel.celsius
    steps = _steps(times)
    in_gap = np.zeros(len(times), bool)
    if len(steps) and steps.max() > 1:
        in_gap[1:] = (steps > 1) & (steps > 3 * np.median(steps) + 1e-9)
    colder = np.minimum(celsius, np.roll(celsius, 1)) if in_gap.any() else celsius
    if len(times) and (start is not None or end is not None):
        start = times[0] if start is None else max(start, times[0])
        end = times[-1] if end is None else min(end, times[-1])
        inner = times[(times > start) & (times < end)]
        kept = np.concatenate([[start], inner, [end]])[: None if end > start else int(end == start)]
        source = np.searchsorted(times, kept)
        celsius = np.interp(kept.view(np.int64), times.view(np.int64), celsius)
        times, in_gap, colder = kept, in_gap[source], colder[source]
        in_gap[:1] = False
        steps = _steps(times)

    mean = celsius[1:] + celsius[:-1]
    mean /= 2
    np.copyto(mean, colder[1:], where=in_gap[1:])
    factors, ages = np.zeros(len(times)), np.zeros(len(times))
    for total, gain in zip((factors, ages), gains(mean, datum, activation, reference), strict=True):
        np.cumsum(np.multiply(gain, steps, out=gain), out=total[1:])
    return Maturity(channel, times, celsius, factors, ages, in_gap, datum, activation, reference)


def gains(celsius: Floats, datum: float, activation: float, reference: float) -> tuple[Floats, Floats]:
    """What an hour at each temperature adds to the factor and to the equivalent age."""
    factors, ages = celsius - datum, celsius + KELVIN
    # In place, because on a long log new arrays cost more than the arithmetic.
    np.divide(-activation, ages, out=ages)
    ages += activation / (reference + KELVIN)
    return np.maximum(factors, 0, out=factors), np.exp(ages, out=ages)


def _steps(times: Times) -> Floats:
    return np.asarray(np.diff(times.view(np.int64)) / 3.6e6, float)
