"""A jack's calibration: the line that turns a gauge reading into a force, and back."""

import calendar
import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import linear_regression

from core.checks import Check
from core.errors import BadInput
from core.units import Measure
from design.specs import Profile

FEWEST_POINTS = 3
MOST_POINTS = 200


@dataclass(frozen=True, slots=True, kw_only=True)
class Curve:
    """force = slope · gauge + intercept, between the lowest and the highest gauge reading calibrated."""

    slope: float
    intercept: float
    lowest_gauge: float
    highest_gauge: float
    worst_error: float
    """The largest gap between the line and a point, in percent of that point's force."""

    @property
    def lowest_force(self) -> float:
        return self.slope * self.lowest_gauge + self.intercept

    @property
    def highest_force(self) -> float:
        return self.slope * self.highest_gauge + self.intercept

    def force(self, gauge: float) -> float | None:
        """None outside the calibrated range."""
        return self.slope * gauge + self.intercept if self._covers(gauge) else None

    def gauge(self, force: float) -> float | None:
        """None outside the calibrated range."""
        gauge = (force - self.intercept) / self.slope
        return gauge if self._covers(gauge) else None

    def _covers(self, gauge: float) -> bool:
        # The last digit of a conversion must not put an end point outside.
        return self.lowest_gauge * (1 - 1e-9) <= gauge <= self.highest_gauge * (1 + 1e-9)


def fit_curve(points: Iterable[tuple[float, float]]) -> Curve:
    """The least-squares line through (gauge, force) points, in any order. Repeated runs may share a load.

    A point with no force proves nothing about the gauge, so it counts for neither the line nor the range.
    """
    given = list(points)
    if len(given) > MOST_POINTS:
        raise BadInput(f"A calibration may have at most {MOST_POINTS} points.", field="points")
    for number, (gauge, force) in enumerate(given, 1):
        if not (0 <= gauge < 1e6 and 0 <= force < 1e6):
            raise BadInput(f"Point {number} needs a gauge reading and a force, neither below zero.", field="points")
        if gauge == 0 < force:
            raise BadInput(f"Point {number} has a force with nothing on the gauge.", field="points")
    loaded = sorted((gauge, force, number) for number, (gauge, force) in enumerate(given, 1) if force > 0)
    gauges, forces = [point[0] for point in loaded], [point[1] for point in loaded]
    if min(len(set(gauges)), len(set(forces))) < FEWEST_POINTS:
        raise BadInput(f"A calibration needs at least {FEWEST_POINTS} different loads above zero.", field="points")
    for (_, lower, one), (_, higher, other) in pairwise(loaded):
        # Two runs at nearly the same load may cross by a little.
        if higher < 0.95 * lower:
            raise BadInput(
                f"Point {other} has a higher gauge reading than point {one} but a lower force. Check both.",
                field="points",
            )
    slope, intercept = linear_regression(gauges, forces)
    if not 0 < slope < math.inf:
        raise BadInput("The force must rise as the gauge reading rises.", field="points")
    worst = max(abs(slope * gauge + intercept - force) / force for gauge, force, _ in loaded)
    return Curve(
        slope=slope, intercept=intercept, lowest_gauge=gauges[0], highest_gauge=gauges[-1], worst_error=100 * worst
    )


def accuracy_check(curve: Curve | None, spec: Profile) -> Check:
    key = "stressing.calibration_accuracy"
    return Check.at_most(
        "calibration.accuracy",
        "Worst error of the jack's calibration",
        curve.worst_error if curve else None,
        spec.number(key),
        Measure.PERCENT,
        clause=spec.clause(key),
        note="" if curve else "The jack has no calibration.",
    )


def worst_miss(points: Iterable[tuple[float, float]], *, relative: bool) -> float | None:
    """For an instrument that is read directly, from (reading, standard) points. In percent if `relative`."""
    if relative:
        return max((100 * abs(reading / standard - 1) for reading, standard in points if standard), default=None)
    return max((abs(reading - standard) for reading, standard in points), default=None)


def last_valid_day(
    calibrated_on: date, spec: Profile, rule: str = "stressing.calibration_months", own_months: int | None = None
) -> date:
    """The same day of the month, or that month's last day. The plant's own interval can only shorten the profile's."""
    months = int(min(spec.number(rule), own_months or math.inf))
    years, month = divmod(calibrated_on.month - 1 + months, 12)
    year = calibrated_on.year + years
    return date(year, month + 1, min(calibrated_on.day, calendar.monthrange(year, month + 1)[1]))
