"""The strand diagram of the readings screen, where each strand is a link."""

from collections.abc import Mapping
from typing import Any

from core.checks import Status
from core.units import Measure, show
from plant.stressing.drawings import grid_of
from plant.stressing.models import Sheet

PITCH, LABELS, LEAST_WIDTH = 50, 76, 740


def diagram(sheet: Sheet, states: Mapping[int, Status], current: int | None) -> dict[str, Any]:
    plan = sheet.planned
    grid, harped = grid_of(plan.strands), {strand.number for strand in plan.strands if strand.rise}
    width, top = max(LEAST_WIDTH, LABELS + PITCH * grid.columns), len(grid.heights) - 1
    left = (width + LABELS - PITCH * grid.columns) // 2

    def strand(number: int) -> dict[str, Any]:
        column, row = grid.places[number]
        state = "not read" if number not in states else "pass" if states[number] == Status.PASS else "fail"
        place = {"x": left + round(PITCH * (column + 0.5)), "y": PITCH * (top - row) + PITCH // 2}
        return {"number": number, "state": state, "harped": number in harped, "current": number == current, **place}

    return {
        "width": width,
        "height": PITCH * len(grid.heights),
        "left": left - 6,
        "rows": [
            (PITCH * (top - row) + PITCH // 2 + 5, show(height, Measure.LENGTH, sheet.cast.job.system))
            for row, height in enumerate(grid.heights)
        ],
        "strands": [strand(number) for number in sheet.worked.order],
    }
