"""A batch's water, and the breaks between batches."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.checks import Check
from core.units import Measure
from design.specs import Profile


def free_water(weight: float, moisture: float) -> float:
    """The free water in an aggregate weighed damp. `moisture` is a percentage of its saturated, surface-dry weight."""
    return weight * moisture / (100 + moisture)


def water_limits(content: float, volume: float, spec: Profile) -> tuple[float, float]:
    target = content * volume
    swing = max(target * spec.number("pour.water") / 100, spec.number("pour.water_weight"))
    return max(target - swing, 0), target + swing


@dataclass(frozen=True)
class Placing:
    """In minutes from any one moment."""

    start: float
    end: float | None = None


def breaks_between(placings: Iterable[Placing]) -> list[tuple[float, bool]]:
    """Each wait for a next batch, and whether it is known. It is only an upper bound while a batch has no end."""
    busy_until, waits = -math.inf, []
    for before, placing in pairwise(sorted(placings, key=lambda one: one.start)):
        busy_until = max(busy_until, before.start if before.end is None else before.end)
        waits.append((max(placing.start - busy_until, 0), before.end is not None))
    return waits


def continuity(placings: Sequence[Placing], spec: Profile) -> list[Check]:
    """Of one piece. Nothing where the profile sets no limit, or one batch filled it."""
    rule = "pour.break_minutes"
    limit = spec.optional(rule)
    if limit is None or len(placings) < 2:
        return []
    waits, note = breaks_between(placings), ""
    longest: float | None = max(wait for wait, _ in waits)
    if proven := [wait for wait, known in waits if known and wait > limit]:
        longest = max(proven)
    elif any(wait > limit for wait, _ in waits):
        longest, note = None, "Batches began further apart than this. Give the time at which each was finished."
    label = "Longest break in placing, in minutes"
    return [Check.at_most("pour.break", label, longest, limit, Measure.COUNT, clause=spec.clause(rule), note=note)]
