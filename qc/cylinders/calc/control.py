"""A mix's 28-day results over time: their scatter, the mean that they call for, and signs of a change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean, stdev

from core.checks import PLANT_DEFAULT, Check
from core.units import Measure

FEWEST_TESTS = 15
# Few tests may understate the standard deviation, so it is raised.
_FEW = ((15, 1.16), (20, 1.08), (25, 1.03), (30, 1.0))
# The usual tabular CUSUM, in standard deviations: the slack in each result, and the sum that signals.
SLACK, SIGNAL = 0.5, 5.0
RECENT = 10


def required_mean(specified: float, deviation: float) -> float:
    """So that about 1 in 100 means of three falls below f′c, and 1 in 100 tests far below it."""
    return max(specified + 1.34 * deviation, lowest_test(specified) + 2.33 * deviation)


def lowest_test(specified: float) -> float:
    return specified - 0.5 if specified <= 5 else 0.9 * specified


def few_tests_factor(count: int) -> float | None:
    if count < FEWEST_TESTS:
        return None
    for (start, high), (end, low) in pairwise(_FEW):
        if count <= end:
            return high + (low - high) * (count - start) / (end - start)
    return 1


@dataclass(frozen=True)
class Control:
    results: list[float]
    mean: float
    deviation: float
    within: float | None
    """The pooled standard deviation of cylinders about their own test's mean."""

    @property
    def variation(self) -> float:
        return 100 * self.deviation / self.mean

    @property
    def within_variation(self) -> float | None:
        return None if self.within is None else 100 * self.within / self.mean

    @property
    def moving_means(self) -> list[float]:
        """Of three, from the third test on."""
        return [fmean(self.results[end - 3 : end]) for end in range(3, len(self.results) + 1)]

    @property
    def cusum(self) -> list[float]:
        """The running sum of shortfalls from the mean, less the slack. It never rises above zero."""
        aim = self.mean - SLACK * self.deviation
        return list(accumulate(self.results, lambda total, one: min(0, total + one - aim), initial=0.0))[1:]

    def required(self, specified: float | None) -> float | None:
        factor = few_tests_factor(len(self.results))
        return required_mean(specified, factor * self.deviation) if specified and factor else None

    def checks(self, specified: float | None) -> list[Check]:
        """These watch the mix. They hold no piece."""
        note = "" if specified else "The mix has no specified strength."
        few = note or ("" if self.required(specified) else f"It takes {FEWEST_TESTS} tests.")
        threes, lowest = min(self.moving_means[-RECENT:], default=None), min(self.results[-RECENT:])
        floor = lowest_test(specified) if specified else None
        rows = (
            ("mean", "Mean against the required mean strength", self.mean, self.required(specified), few),
            ("three", f"Lowest mean of three, of the last {RECENT}", threes, specified, note),
            ("single", f"Lowest test, of the last {RECENT}", lowest, floor, note),
            ("cusum", "CUSUM shows no fall in strength", self.cusum[-1], -SIGNAL * self.deviation, ""),
        )
        return [
            Check.at_least(f"mix.{key}", label, value, limit, Measure.STRENGTH, clause=PLANT_DEFAULT, note=words)
            for key, label, value, limit, words in rows
        ]


def control(tests: Sequence[Sequence[float]]) -> Control | None:
    """Each test is its cylinders' strengths, the oldest test first. None with fewer than two."""
    if len(tests) < 2:
        return None
    results, freedom = [fmean(test) for test in tests], sum(len(test) - 1 for test in tests)
    squares = math.fsum((one - mean) ** 2 for test, mean in zip(tests, results, strict=True) for one in test)
    return Control(results, fmean(results), stdev(results), math.sqrt(squares / freedom) if freedom else None)
