"""A mark's section, its elevation, and its stresses at release."""

from collections.abc import Callable, Mapping
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, PolyLine, Rect
from reportlab.lib.colors import white

from core import charts
from core.charts import BLUE, CONCRETE, INK, PALETTE, WIDTH, Point
from core.checks import Check
from core.units import Measure, System, convert, show
from design import engine

HARPED, DEBONDED = PALETTE[1], PALETTE[3]


def add_section(drawing: Drawing, section: engine.Section, place: Callable[[float, float], Point]) -> None:
    for ring, fill in ((section.outline, CONCRETE), *((void, white) for void in section.voids)):
        points = [coordinate for point in ring for coordinate in place(*point)]
        drawing.add(Polygon(points, fillColor=fill, strokeColor=INK, strokeWidth=0.8))


def _colour(row: engine.Row) -> Any:
    return HARPED if row.harped else DEBONDED if row.debond else BLUE


def sections(design: engine.Mark) -> Drawing:
    section = design.section
    scale = min(190 / section.depth, 250 / section.width)
    drawing = Drawing(WIDTH, section.depth * scale + 26)
    for centre, title, at_end in ((WIDTH / 4, "At the ends", True), (3 * WIDTH / 4, "At midspan", False)):

        def place(x: float, y: float, centre: float = centre) -> Point:
            return centre + x * scale, 22 + y * scale

        add_section(drawing, section, place)
        for row in design.rows:
            for x in row.lateral:
                at = place(x, row.end_height if at_end else row.height)
                drawing.add(Circle(*at, min(3, 0.7 * scale), fillColor=_colour(row), strokeColor=None))
        drawing.add(charts.text(centre, 6, title))
    return drawing


def elevation(design: engine.Mark, system: System) -> Drawing:
    """Its depth is exaggerated."""
    drawing = Drawing(WIDTH, 120)
    along, up = (WIDTH - 20) / design.length, 62 / design.section.depth
    drawing.add(Rect(10, 30, WIDTH - 20, 62, fillColor=CONCRETE, strokeColor=INK, strokeWidth=0.8))
    for row in design.rows:
        harp = (design.harp_point or 0) if row.harped else row.debond
        path = (
            (row.debond, row.end_height),
            (harp, row.height),
            (design.length - harp, row.height),
            (design.length - row.debond, row.end_height),
        )
        points = [value for x, y in path for value in (10 + x * along, 30 + y * up)]
        drawing.add(PolyLine(points, strokeColor=_colour(row), strokeWidth=0.7))
    for move, name, tip, tail, words in ((design.lifting, "Lift", 92, 104, 108), (design.hauling, "Truck", 30, 18, 6)):
        for overhang, x, anchor in zip(move.overhangs, (0, 1), ("start", "end"), strict=True) if move else ():
            at = 10 + along * (design.length - overhang if x else overhang)
            drawing.add(Line(at, tip, at, tail, strokeColor=INK, strokeWidth=2.5))
            drawing.add(
                charts.text(
                    at + (6 if x else -6), words, f"{name} at {show(overhang, Measure.SPAN, system)}", 9, anchor
                )
            )
    drawing.add(charts.text(WIDTH / 2, 14, show(design.length, Measure.SPAN, system)))
    return drawing


def release_plot(release: Mapping[str, Any], checks: list[Check], length: float, system: System) -> Drawing:
    def stress(value: float) -> float:
        return convert(value, Measure.STRESS, system)

    series = [
        charts.Series(
            f"{face.capitalize()} fibre",
            [(convert(one["x"], Measure.SPAN, system), stress(one[face])) for one in release["stations"]],
        )
        for face in ("top", "bottom")
    ]
    end = convert(length, Measure.SPAN, system)
    limits = [check.limit for check in checks if check.id in ("release.compression", "release.tension")]
    for name, limit, sign in zip(("Limits", ""), limits, (1, -1), strict=False):
        if isinstance(limit, float):
            series.append(charts.limit_line(name, stress(sign * abs(limit)), 0, end))
    along, up = (
        f"Along the piece, {Measure.SPAN.unit(system)}",
        f"Stress, {Measure.STRESS.unit(system)} (compression +)",
    )
    return charts.plot(series, along, up)
