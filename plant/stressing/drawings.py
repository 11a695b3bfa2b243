from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from reportlab.graphics.shapes import Circle, Drawing, Polygon, PolyLine
from reportlab.lib.colors import HexColor, white

from core.charts import BLUE, INK, PALETTE, SOFT, WIDTH, text
from core.units import Measure, System, show
from plant.casts.drawings import FLOOR, MARGIN, bed_with
from plant.stressing.calc import DeviceKind, Strand
from plant.stressing.models import Sheet

HARPED = PALETTE[1]
_PITCH, _LABELS = 30, 70
_TINTS = [HexColor(code) for code in ("#dce9f8", "#ffe2c7", "#dcf3e3", "#e9def7", "#fff0c2", "#e4e8ec")]


@dataclass(frozen=True)
class Grid:
    """The pattern at the live end, spaced so that every number can be read and tapped."""

    columns: int
    heights: list[float]
    """Of the rows, from the bottom."""
    places: dict[int, tuple[float, int]]
    """Each strand's column and row."""


def grid_of(strands: Sequence[Strand]) -> Grid:
    rows = sorted({round(strand.end_height, 3) for strand in strands})
    row_of = {strand.number: rows.index(round(strand.end_height, 3)) for strand in strands}

    def packed(side: int) -> dict[int, int]:
        """As close to one side as each row's neighbours allow, keeping strands above one another in line."""
        found: dict[int, int] = {}
        free, column = dict.fromkeys(range(len(rows)), 0), 0
        across = sorted((round(side * strand.lateral, 1), side * strand.number) for strand in strands)
        for _, members in groupby(across, lambda pair: pair[0]):
            numbers = [abs(number) for _, number in members]
            column = max(column, *(free[row_of[number]] for number in numbers))
            for number in numbers:
                found[number] = max(column, free[row_of[number]])
                free[row_of[number]] = found[number] + 1
        return found

    left, right = packed(1), packed(-1)
    last = max(*left.values(), *right.values())
    return Grid(last + 1, rows, {one: ((left[one] + last - right[one]) / 2, row) for one, row in row_of.items()})


def numbered(strands: Sequence[Strand], system: System, groups: Mapping[int, int] | None = None) -> Drawing:
    """A harped strand has a heavy ring. With `groups`, each strand's group is set beside it."""
    grid = grid_of(strands)
    width = max(WIDTH, _LABELS + _PITCH * grid.columns)
    drawing, left = Drawing(width, _PITCH * len(grid.heights) + 22), (width + _LABELS - _PITCH * grid.columns) / 2
    for index, height in enumerate(grid.heights):
        drawing.add(text(left - 8, _PITCH * index + 31, show(height, Measure.LENGTH, system), 11, "end", SOFT))
    for strand in strands:
        column, row = grid.places[strand.number]
        x, y = left + _PITCH * (column + 0.5), 20 + _PITCH * (row + 0.5)
        group = (groups or {}).get(strand.number)
        fill = _TINTS[(group - 1) % len(_TINTS)] if group else white
        ring, weight = (HARPED, 2.6) if strand.rise else (BLUE, 1)
        drawing.add(Circle(x, y, 13, fillColor=fill, strokeColor=ring, strokeWidth=weight))
        drawing.add(text(x, y - (1.5 if group else 4.5), str(strand.number), 12))
        if group:
            drawing.add(text(x, y - 9.5, f"G{group}", 7, colour=SOFT))
    notes = ["Heights are at the end of the piece."]
    notes += ["A heavy ring is a harped strand."] if any(strand.rise for strand in strands) else []
    drawing.add(text(width / 2, 4, " ".join([*notes, *(["G is the group."] if groups else [])]), 9, colour=SOFT))
    return drawing


def strand_diagram(sheet: Sheet, system: System) -> Drawing:
    groups = {strand: group.number for group in sheet.worked.groups for strand in group.strands}
    return numbered(sheet.planned.strands, system, groups if len(sheet.worked.groups) > 1 else None)


def bed_elevation(sheet: Sheet, system: System) -> Drawing:
    """Heights are exaggerated. Arrows show which way each device pushes the strand."""
    plan, devices = sheet.planned, sheet.worked.devices
    drawing = bed_with([(one.label, one.start, one.length) for one in plan.pieces], plan.bed.length, system, 64)
    along, up = (WIDTH - 2 * MARGIN) / plan.bed.length, 60 / max(1, *(strand.end_height for strand in plan.strands))
    for end, middle in sorted({(strand.end_height, strand.height) for strand in plan.strands}):
        turns = [(device.x, middle if device.kind == DeviceKind.HOLD_DOWN else end) for device in devices]
        points = [
            value
            for x, y in ((0, end), *turns, (plan.bed.length, end))
            for value in (MARGIN + x * along, FLOOR + y * up)
        ]
        drawing.add(PolyLine(points, strokeColor=BLUE if end == middle else HARPED, strokeWidth=0.6))
    harped = [strand for strand in plan.strands if strand.rise]
    for device in devices:
        down, x = device.kind == DeviceKind.HOLD_DOWN, MARGIN + device.x * along
        tip = FLOOR + up * (max(one.height for one in harped) if down else min(one.end_height for one in harped))
        base = tip + (9 if down else -9)
        drawing.add(Polygon([x, tip, x - 3.5, base, x + 3.5, base], fillColor=INK, strokeColor=None))
    return drawing
