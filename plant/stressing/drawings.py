from collections.abc import Mapping

from reportlab.graphics.shapes import Circle, Drawing, Polygon, PolyLine, Rect
from reportlab.lib.colors import white

from core.charts import ACCENT, BAD, BLUE, GOOD, INK, SOFT, WIDTH, text
from core.checks import Status
from core.units import Measure, show
from design.marks.drawings import HARPED
from plant.casts.drawings import FLOOR, MARGIN, bed_with
from plant.stressing.calc import DeviceKind
from plant.stressing.models import Sheet

_PITCH, _LABELS = 30, 70


def strand_diagram(sheet: Sheet, states: Mapping[int, Status] | None = None, current: int | None = None) -> Drawing:
    """The pattern at the live end, on an even grid so that the numbers can be read. A failed strand is square."""
    strands, system = sheet.planned.strands, sheet.planned.system
    columns = sorted({round(strand.lateral, 1) for strand in strands})
    rows = sorted({round(strand.end_height, 3) for strand in strands})
    width = max(WIDTH * 0.8, _LABELS + _PITCH * len(columns))
    drawing, left = Drawing(width, _PITCH * len(rows) + 4), (width + _LABELS - _PITCH * len(columns)) / 2
    for index, height in enumerate(rows):
        drawing.add(text(left - 8, _PITCH * index + 13, show(height, Measure.LENGTH, system), 11, "end", SOFT))
    for strand in strands:
        x = left + _PITCH * (columns.index(round(strand.lateral, 1)) + 0.5)
        y = 2 + _PITCH * (rows.index(round(strand.end_height, 3)) + 0.5)
        state = (states or {}).get(strand.number)
        if state not in (None, Status.PASS):
            drawing.add(Rect(x - 12, y - 12, 24, 24, fillColor=BAD, strokeColor=INK))
        else:
            fill = ACCENT if strand.number == current else GOOD if state else white
            drawing.add(Circle(x, y, 13, fillColor=fill, strokeColor=HARPED if strand.rise else BLUE, strokeWidth=1.5))
        light = state is not None and (state != Status.PASS or strand.number != current)
        drawing.add(text(x, y - 4.5, str(strand.number), 13, colour=white if light else INK))
    return drawing


def bed_elevation(sheet: Sheet) -> Drawing:
    """Heights are exaggerated. Arrows show which way each device pushes the strand."""
    plan, devices = sheet.planned, sheet.worked.devices
    drawing = bed_with([(one.label, one.start, one.length) for one in plan.pieces], plan.bed.length, plan.system, 64)
    along, up = (WIDTH - 2 * MARGIN) / plan.bed.length, 60 / max(strand.end_height for strand in plan.strands)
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
