"""Laying pieces along a bed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from core.errors import BadInput
from core.units import Measure, System, show
from design import engine

LEAST_GAP = 1.0


def pattern(design: engine.Mark) -> list[tuple[float, float, float]]:
    """Each strand's height at the ends, height at midspan and place across: bottom row first, left to right."""
    return sorted(
        (round(row.end_height, 4), round(row.height, 4), round(x, 4)) for row in design.rows for x in row.lateral
    )


def require_one_line(designs: Sequence[engine.Mark]) -> None:
    """The same strands run through every piece of a line."""

    def strands(design: engine.Mark) -> object:
        if design.strand is None or not design.rows:
            return None
        return pattern(design), design.strand.size, design.strand.grade, round(design.strand.stress, 3)

    first = strands(designs[0])
    for design in designs[1:]:
        if strands(design) != first:
            words = f"Marks {designs[0].name} and {design.name} differ in strand pattern, size or stress."
            raise BadInput(f"{words} They cannot share a line.", field="marks")


def starts(lengths: Sequence[float], bed_length: float, gap: float, lead: float | None, system: System) -> list[float]:
    """From the live end. With no `lead`, the line is centred."""
    line = sum(lengths) + gap * (len(lengths) - 1)
    if line + (lead or 0) > bed_length + 1e-6:
        needed, room = (show(length, Measure.SPAN, system) for length in (line + (lead or 0), bed_length))
        raise BadInput(f"These pieces need {needed}, and the bed is {room} long.", field="bed")
    first = max(bed_length - line, 0) / 2 if lead is None else lead
    return list(accumulate((length + gap for length in lengths[:-1]), initial=first))


def require_room(lengths: Sequence[float], placed: Sequence[float], bed_length: float, system: System) -> None:
    """Each piece starts at least a bulkhead's thickness past the one before, and the last ends on the bed."""
    earliest = 0.0
    for number, (start, length) in enumerate(zip(placed, lengths, strict=True), 1):
        if not earliest - 1e-6 <= start <= bed_length - length + 1e-6:
            low, high = (show(limit, Measure.SPAN, system) for limit in (earliest, bed_length - length))
            words = f"It would run past the dead end. It can start at {high} at the most."
            words = f"It would run into the piece before. It can start at {low}." if start < earliest else words
            raise BadInput(words, field=f"starts[{number}].start")
        earliest = start + length + LEAST_GAP


@dataclass(frozen=True)
class Anchors:
    first: float
    spacing: float

    def nearest(self, x: float) -> float:
        return self.first + self.spacing * max(0, round((x - self.first) / self.spacing))

    def along(self, bed_length: float) -> list[float]:
        return [self.first + self.spacing * n for n in range(int((bed_length - self.first) / self.spacing) + 1)]


def harp_points(design: engine.Mark) -> tuple[float, ...]:
    """From the piece's start. None for straight strand."""
    if not any(row.harped for row in design.rows):
        return ()
    inward = design.harp_point or design.length / 2
    return tuple(sorted({inward, design.length - inward}))


def starts_on_anchors(
    designs: Sequence[engine.Mark], plain: Sequence[float], bed_length: float, gap: float, anchors: Anchors, fixed: bool
) -> list[float]:
    """Move each piece of the `plain` layout so that its hold-downs straddle their anchors evenly.

    No gap gets narrower, nor the lead if it is `fixed`. Where the bed has no room for that, the layout stays as it is.
    """

    def laid_from(earliest: float) -> list[float]:
        found = []
        for design in designs:
            found.append(_seated(harp_points(design), earliest, anchors))
            earliest = found[-1] + design.length + gap
        return found

    steps = 0 if fixed else math.ceil(plain[0] / anchors.spacing)
    tried = (laid_from(max(0, plain[0] - step * anchors.spacing)) for step in range(min(steps, 200) + 1))
    fitting = [line for line in tried if line[-1] + designs[-1].length <= bed_length + 1e-6]
    return min(fitting, key=lambda line: abs(line[0] - plain[0] + line[-1] - plain[-1]), default=list(plain))


def _seated(points: Sequence[float], earliest: float, anchors: Anchors) -> float:
    if not points:
        return earliest
    # Two points that are not a whole number of spacings apart share what is left over.
    over = math.remainder(points[-1] - points[0], anchors.spacing)
    origin = anchors.first - over / 2 - points[0]
    return origin + anchors.spacing * max(0, math.ceil((earliest - origin) / anchors.spacing - 1e-9))
