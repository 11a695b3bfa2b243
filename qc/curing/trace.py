"""A channel's temperature against hours since placing, and the worst moments on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from qc.curing.channel import HOUR, Floats
from qc.curing.maturity import Maturity


@dataclass(frozen=True, slots=True)
class Finding:
    value: float
    note: str


@dataclass(frozen=True, eq=False)
class Trace:
    """Straight between readings. Each finding is None where the readings cannot tell."""

    source: Maturity
    start: np.datetime64
    hours: Floats

    @classmethod
    def of(cls, source: Maturity, start: np.datetime64) -> Self:
        return cls(source, start, (source.times - start) / HOUR)

    @property
    def name(self) -> str:
        return self.source.channel.name

    @property
    def celsius(self) -> Floats:
        return self.source.celsius

    def when(self, hour: float) -> str:
        time = self.start + np.timedelta64(round(hour * 3.6e6), "ms")
        return f"{self.source.channel.moment(time):%Y-%m-%d %H:%M}"

    def at(self, hours: Floats) -> Floats:
        """NaN before the first reading, after the last, and between two that are over an hour apart."""
        if not len(self.hours):
            return np.full(len(hours), np.nan)
        values = np.interp(hours, self.hours, self.celsius, left=np.nan, right=np.nan)
        unknown = self.source.in_gap | (np.diff(self.hours, prepend=self.hours[0]) > 1 + 1e-9)
        if unknown.any():
            after = np.minimum(np.searchsorted(self.hours, hours), len(self.hours) - 1)
            values[unknown[after] & (hours < self.hours[after])] = np.nan
        return values

    def extreme(self, sign: int, until: float = np.inf) -> Finding | None:
        """The highest (sign 1) or lowest (sign −1) temperature up to an hour."""
        count = int(np.searchsorted(self.hours, until, side="right"))
        if not count:
            return None
        hours, values = self.hours[:count], self.celsius[:count]
        if count < len(self.hours):
            hours, values = np.append(hours, until), np.append(values, self.at(np.array([until])))
        worst = np.nanargmax(sign * values)
        return Finding(float(values[worst]), f"{self.name} at {self.when(hours[worst])}")

    def warming(self, until: float) -> Finding | None:
        """How far it rose, up to an hour, above its mean over the first half hour of readings."""
        highest = self.extreme(1, until)
        if highest is None:
            return None
        placed = self.celsius[self.hours <= min(self.hours[0] + 0.5, until)].mean()
        return Finding(highest.value - float(placed), highest.note)

    def fastest(self, sign: int, floor: float | None = None) -> Finding | None:
        """The largest rise (sign 1) or fall (sign −1) in any hour, leaving out what happens below `floor`."""
        hours = self.hours
        if not len(hours) or hours[-1] - hours[0] < 1 - 1e-9:
            return None
        # The worst hour starts or ends on a reading.
        starts = np.concatenate([hours[hours <= hours[-1] - 1 + 1e-9], hours[hours >= hours[0] + 1] - 1])
        before, after = (np.interp(at, hours, self.celsius) for at in (starts, starts + 1))
        if floor is not None:
            before, after = np.maximum(before, floor), np.maximum(after, floor)
        changes = np.round(sign * (after - before), 10)
        worst = np.argmax(changes)
        return Finding(max(0.0, float(changes[worst])), f"{self.name} in the hour from {self.when(starts[worst])}")

    def last(self, end: float, allowance: float) -> Finding | None:
        if not len(self.hours) or end - self.hours[-1] > allowance or self._ends_in_gap():
            return None
        return Finding(float(self.celsius[-1]), f"{self.name} at {self.when(self.hours[-1])}")

    def _ends_in_gap(self) -> bool:
        return bool(self.source.in_gap[-1]) and self.source.times[-1] not in self.source.channel.times

    def unlogged(self, end: float, allowance: float) -> Finding:
        """The longest stretch up to `end` with no log: before it, after it, in a gap, or between sparse readings."""
        edges = np.concatenate([[0], self.hours, [max(end, self.hours.max(initial=0))]])
        counts = np.concatenate([self.source.in_gap, [True]]) | (np.diff(edges) > 3 * allowance)
        counts[0] = True
        lengths = np.where(counts, np.diff(np.minimum(edges, end)), 0)
        worst = np.argmax(lengths)
        if not lengths[worst]:
            return Finding(0.0, "")
        stretch = f"from {self.when(edges[worst])} to {self.when(min(edges[worst + 1], end))}"
        return Finding(float(lengths[worst]), f"{self.name} has no reading {stretch}")


def spread(traces: Sequence[Trace]) -> Finding | None:
    """The largest difference between two sensors at one time."""
    if len(traces) < 2:
        return None
    hours = _all_hours(traces)
    high, low, present = np.full(len(hours), np.nan), np.full(len(hours), np.nan), np.zeros(len(hours), int)
    for trace in traces:
        values = trace.at(hours)
        high, low, present = np.fmax(high, values), np.fmin(low, values), present + ~np.isnan(values)
    if not np.any(present > 1):
        return None
    worst = np.argmax(np.where(present > 1, high - low, -1))
    then = np.array([trace.at(hours[worst : worst + 1])[0] for trace in traces])
    hot, cold = traces[int(np.nanargmax(then))], traces[len(then) - 1 - int(np.nanargmin(then[::-1]))]
    return Finding(float(high[worst] - low[worst]), f"{hot.name} against {cold.name} at {hot.when(hours[worst])}")


def departure(cylinder: Trace, piece: Trace) -> Finding | None:
    """The largest mean difference over an hour. A mould's heater switches on and off, so single readings swing."""
    hours = _all_hours([cylinder, piece])
    difference = cylinder.at(hours) - piece.at(hours)
    hours, difference = hours[~np.isnan(difference)], difference[~np.isnan(difference)]
    if not len(hours) or hours[-1] - hours[0] < 1:
        return None
    area = np.concatenate([[0], np.cumsum(np.diff(hours) * (difference[1:] + difference[:-1]) / 2)])
    starts = hours <= hours[-1] - 1 + 1e-9
    means = np.abs(np.interp(hours[starts] + 1, hours, area) - area[starts])
    worst = np.argmax(means)
    note = f"{cylinder.name} against {piece.name} in the hour from {piece.when(hours[worst])}"
    return Finding(round(float(means[worst]), 9), note)


def _all_hours(traces: Sequence[Trace]) -> Floats:
    if all(np.array_equal(trace.hours, traces[0].hours) for trace in traces):
        return traces[0].hours
    return np.unique(np.concatenate([trace.hours for trace in traces]))
