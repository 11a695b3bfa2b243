"""Laying pieces along a bed."""

from collections.abc import Sequence
from itertools import accumulate

from core.errors import BadInput
from core.units import Measure, System, show
from design import engine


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
