"""Strength from cylinder breaks, and whether a test is accepted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from core.checks import Check
from core.units import Measure
from design.specs import Profile

# Halfway between the two standard diameters.
_SMALL = 5.0
# BDM Table 3.4.5.2-1: from each strength up, how much higher a 4 × 8 breaks than a 6 × 12. Its gap takes the higher.
_RATIOS = ((0.0, 1.00), (3.0, 1.05), (5.5, 1.07), (7.5, 1.12))


@dataclass(frozen=True)
class Cylinder:
    diameter: float
    load: float

    @property
    def strength(self) -> float:
        return self.load / (math.pi * self.diameter**2 / 4)

    @property
    def small(self) -> bool:
        return self.diameter < _SMALL


def as_standard_size(strength: float) -> float:
    """The 6 × 12 strength of a 4 × 8 break.

    The table steps, so a break just under a step is held down to what one just over it gives: a higher break never
    gives a lower strength.
    """
    ratio = max(ratio for start, ratio in _RATIOS if strength >= start)
    return min(strength / ratio, *(start / later for start, later in _RATIOS if start > strength), math.inf)


def strengths(cylinders: Sequence[Cylinder], spec: Profile) -> list[float]:
    """As they count for acceptance."""
    correlate = spec.choice("cylinders.small") == "correlation"
    return [as_standard_size(one.strength) if one.small and correlate else one.strength for one in cylinders]


def judge(cylinders: Sequence[Cylinder], specified: float, purpose: str, spec: Profile) -> list[Check]:
    """`purpose` is `release` or `design`. With no cylinders, the strength is missing."""
    name, key = f"{purpose.capitalize()} strength", f"strength.{purpose}"
    if not cylinders:
        return [Check.at_least(key, name, None, specified, Measure.STRENGTH, note="No cylinders have been broken.")]

    counted, note, clause = strengths(cylinders, spec), "", "the mark's specified strength"
    if any(one.small for one in cylinders):
        if spec.choice("cylinders.small") == "correlation":
            note = "4 × 8 breaks are reduced by the sample ratios of BDM Table 3.4.5.2-1, not by this mix's own."
        elif purpose == "design":
            margin = spec.number("cylinders.small_margin")
            specified *= 1 + margin / 100
            note, clause = f"4 × 8 cylinders must reach {margin:g}% more.", spec.clause("cylinders.small_margin")

    def ruled(item: str, label: str, value: float, rule: str, measure: Measure, *, least: bool) -> Check:
        make = Check.at_least if least else Check.at_most
        return make(f"{key}.{item}", f"{name}: {label}", value, spec.number(rule), measure, clause=spec.clause(rule))

    checks = [
        Check.at_least(key, name, fmean(counted), specified, Measure.STRENGTH, clause=clause, note=note),
        ruled("count", "cylinders broken", len(cylinders), f"cylinders.{purpose}_count", Measure.COUNT, least=True),
    ]
    if len(cylinders) > 1:
        broken = [one.strength for one in cylinders]
        spread = 100 * (max(broken) - min(broken)) / fmean(broken)
        checks.append(ruled("range", "range of the cylinders", spread, "cylinders.range", Measure.PERCENT, least=False))
    if spec.optional("cylinders.single_shortfall") is not None:
        short = max(0, 100 * (1 - min(counted) / specified))
        rule = "cylinders.single_shortfall"
        checks.append(ruled("lowest", "shortfall of the lowest cylinder", short, rule, Measure.PERCENT, least=False))
    return checks
