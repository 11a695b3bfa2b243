"""A mark's section and its elevation."""

from collections.abc import Callable
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, PolyLine, Rect
from reportlab.lib.colors import white

from core import charts
from core.charts import BLUE, CONCRETE, INK, PALETTE, SOFT, WIDTH, Point
from core.units import Measure, System, show
from design import engine
from design.engine.handling import points_of
from design.engine.result import stripping

HARPED, TEMPORARY, DEBONDED = PALETTE[1:4]
_KINDS = {"straight": BLUE, "harped": HARPED, "debonded": DEBONDED, "temporary": TEMPORARY}


def add_section(drawing: Drawing, section: engine.Section, place: Callable[[float, float], Point]) -> None:
    for ring, fill in ((section.outline, CONCRETE), *((void, white) for void in section.voids)):
        points = [coordinate for point in ring for coordinate in place(*point)]
        drawing.add(Polygon(points, fillColor=fill, strokeColor=INK, strokeWidth=0.8))


def sections(design: engine.Mark, system: System = System.US, width: float = WIDTH) -> Drawing:
    """At the ends and at midspan, where they differ: side by side, or one over the other if that draws them larger."""
    section = design.section
    views = [("At the ends", True), ("At midspan", False)] if any(row.harped for row in design.rows) else [("", False)]
    beside = min(200 / section.depth, (width / len(views) - 16) / section.width)
    above = min((250 / len(views) - 16) / section.depth, (width - 16) / section.width)
    scale, stacked = max(beside, above), above > beside
    tall = section.depth * scale + (18 if views[0][0] else 4)
    kinds = {kind: sum(row.count for row in design.rows if row.kind == kind) for kind in _KINDS}
    legend = [(f"{count} {kind}", _KINDS[kind]) for kind, count in kinds.items() if count]
    across = max(int(width // 85), 1)
    foot = 16 + 13 * -(-len(legend) // across)
    drawing = Drawing(width, foot + tall * (len(views) if stacked else 1) + 2)
    radius = min(3.2, max(0.7 * scale, 1.2))
    for index, (title, at_end) in enumerate(views):
        centre = width / 2 if stacked else width * (index + 0.5) / len(views)
        base = foot + (tall * (len(views) - 1 - index) if stacked else 0)
        left, right = (pick(x for x, _ in section.outline) for pick in (min, max))
        origin = (centre - (left + right) / 2 * scale, base + tall - section.depth * scale)

        def place(x: float, y: float, origin: Point = origin) -> Point:
            return origin[0] + x * scale, origin[1] + y * scale

        add_section(drawing, section, place)
        for row in design.rows:
            colour = _KINDS[row.kind]
            for x in row.lateral:
                # A ring tells a debonded strand without colour.
                fill: Any = white if row.debond else colour
                at = place(x, row.end_height if at_end else row.height)
                drawing.add(Circle(*at, radius - 0.4, fillColor=fill, strokeColor=colour, strokeWidth=0.9))
        drawing.add(charts.text(centre, base + 6, title))
    size = " wide, ".join(show(value, Measure.LENGTH, system) for value in (section.width, section.depth))
    drawing.add(
        charts.text(
            width / 2, foot - 10, f"{section.name[:20]}: {size} deep" if width > 300 else f"{size} deep", 9, colour=SOFT
        )
    )
    for index, (words, colour) in enumerate(legend):
        line, column = divmod(index, across)
        x = width / 2 + 85 * (column - min(len(legend) - line * across, across) / 2) + 10
        y = foot - 24 - 13 * line
        fill = white if colour is DEBONDED else colour
        drawing.add(Circle(x, y + 3, 2.6, fillColor=fill, strokeColor=colour, strokeWidth=0.9))
        drawing.add(charts.text(x + 7, y, words, 9, "start"))
    return drawing


def elevation(design: engine.Mark, system: System, width: float = WIDTH) -> Drawing:
    """Its depth is exaggerated."""
    drawing, length = Drawing(width, 120), design.length
    along, up = (width - 20) / length, 62 / design.section.depth
    drawing.add(Rect(10, 30, width - 20, 62, fillColor=CONCRETE, strokeColor=INK, strokeWidth=0.8))
    for load in design.point_loads:
        drawing.add(Rect(8.5 + load.at * along, 30, 3, 62, fillColor=charts.RULE, strokeColor=SOFT, strokeWidth=0.3))
    for row in sorted(design.rows, key=lambda row: row.debond):
        harp = (design.harp_point or 0) if row.harped else row.debond
        path = (
            (row.debond, row.end_height),
            (harp, row.height),
            (length - harp, row.height),
            (length - row.debond, row.end_height),
        )
        points = [value for x, y in path for value in (10 + x * along, 30 + y * up)]
        drawing.add(PolyLine(points, strokeColor=_KINDS[row.kind], strokeWidth=1.4 if row.debond else 0.7))
    for x in points_of(design, handling) if (handling := stripping(design)) else ():
        drawing.add(Line(10 + x * along, 92, 10 + x * along, 102, strokeColor=SOFT, strokeWidth=2))
    for move, name, tip, tail, words in ((design.lifting, "Lift", 92, 104, 108), (design.hauling, "Truck", 30, 18, 6)):
        for overhang, right in zip(move.overhangs, (False, True), strict=True) if move else ():
            at = 10 + along * (length - overhang if right else overhang)
            drawing.add(Line(at, tip, at, tail, strokeColor=INK, strokeWidth=2.5))
            label = f"{name} at {show(overhang, Measure.SPAN, system)}"
            drawing.add(charts.text(width - 10 if right else 10, words, label, 9, "end" if right else "start"))
    drawing.add(charts.text(width / 2, 18, show(length, Measure.SPAN, system)))
    return drawing
