"""A straight line by least squares, and a mean, each with its 95% intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

Point = tuple[float, float]
LEVEL = 0.95


def _student(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + LEVEL) / 2))


def mean_interval(values: Sequence[float]) -> tuple[float, float]:
    """Of two values or more."""
    half = _student(len(values) - 1) * stdev(values) / math.sqrt(len(values))
    return fmean(values) - half, fmean(values) + half


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    count: int
    error: float
    """The standard deviation of the residuals."""
    r_squared: float
    least: float
    greatest: float
    """With `least`, the range of x that the data cover."""
    centre: float
    spread: float
    """Σ(x − centre)²."""
    student: float

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def covers(self, x: float) -> bool:
        return self.least <= x <= self.greatest

    def confidence(self, x: float) -> tuple[float, float]:
        """Where the line itself lies."""
        return self._band(x, 0)

    def prediction(self, x: float) -> tuple[float, float]:
        """Where one more result will lie."""
        return self._band(x, 1)

    def _band(self, x: float, own: int) -> tuple[float, float]:
        half = self.student * self.error * math.sqrt(own + 1 / self.count + (x - self.centre) ** 2 / self.spread)
        return self.at(x) - half, self.at(x) + half


def fit_line(points: Sequence[Point]) -> Line | None:
    """None with fewer than three points, or where x does not vary."""
    if len(points) < 3:
        return None
    xs, ys = zip(*points, strict=True)
    if math.isclose(min(xs), max(xs), rel_tol=1e-6):
        return None
    centre, level = fmean(xs), fmean(ys)
    spread = math.fsum((x - centre) ** 2 for x in xs)
    slope = math.fsum((x - centre) * (y - level) for x, y in points) / spread
    left = math.fsum((y - level - slope * (x - centre)) ** 2 for x, y in points)
    total, freedom = math.fsum((y - level) ** 2 for y in ys), len(points) - 2
    return Line(
        intercept=level - slope * centre,
        slope=slope,
        count=len(points),
        error=math.sqrt(left / freedom),
        r_squared=1 - left / total if total else 0,
        least=min(xs),
        greatest=max(xs),
        centre=centre,
        spread=spread,
        student=_student(freedom),
    )
