"""How much higher a 4 × 8 cylinder breaks than a 6 × 12."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from core.units import System
from qc.cylinders.calc.regression import Point, mean_interval

Ratios = Sequence[Sequence[float]]
"""From each 4 × 8 strength up, the ratio of the two sizes."""
# BDM Table 3.4.5.2-1. Its gap, from 3,000 to 3,500 psi, takes the higher ratio.
SAMPLE_RATIOS: Ratios = ((0.0, 1.00), (3.0, 1.05), (5.5, 1.07), (7.5, 1.12))
FEWEST_PAIRS = 10
"""For a range's own ratio to be used. The manual gives no number."""
SMALL = {System.US: "4 × 8 in", System.SI: "100 × 200 mm"}
LARGE = {System.US: "6 × 12 in", System.SI: "150 × 300 mm"}
"""The two moulds' names. They are nominal, and no conversions of each other."""


def as_standard_size(strength: float, ratios: Ratios = SAMPLE_RATIOS) -> float:
    """The 6 × 12 strength of a 4 × 8 break.

    The ratios step, so a break just under a step is held down to what one just over it gives: a higher break never
    gives a lower strength.
    """
    ratio = next(ratio for start, ratio in reversed(ratios) if strength >= start)
    return min(strength / ratio, *(start / later for start, later in ratios if start > strength), math.inf)


@dataclass(frozen=True)
class SizeRange:
    start: float
    end: float | None
    sample: float
    count: int
    mean: float | None
    low: float | None
    high: float | None

    @property
    def own(self) -> bool:
        return self.count >= FEWEST_PAIRS

    @property
    def ratio(self) -> float:
        """As it is applied. A 4 × 8 break is never marked up."""
        return max(self.mean, 1) if self.own and self.mean else self.sample


def fit_ranges(pairs: Sequence[Point]) -> list[SizeRange]:
    """Each pair is a 4 × 8 strength and its 6 × 12 twin's. It is ranged by the first, all that a test knows."""
    ends = [*(start for start, _ in SAMPLE_RATIOS[1:]), None]
    ranges = []
    for (start, sample), end in zip(SAMPLE_RATIOS, ends, strict=True):
        found = [small / large for small, large in pairs if start <= small < (end or math.inf)]
        low, high = mean_interval(found) if len(found) > 1 else (None, None)
        ranges.append(SizeRange(start, end, sample, len(found), fmean(found) if found else None, low, high))
    return ranges
