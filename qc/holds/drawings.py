"""A piece on its truck."""

from collections.abc import Mapping
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, Rect

from core.charts import ACCENT, CONCRETE, INK, SOFT, WIDTH, text
from core.units import Measure, System, show


def loaded(ticket: Mapping[str, Any], system: System) -> Drawing:
    """True along the piece; its depth is not to scale."""
    drawing, length, supports = Drawing(WIDTH, 128), ticket["length"], ticket["supports"]
    scale = (WIDTH - 60) / length
    drawing.add(Rect(30, 70, WIDTH - 60, 30, fillColor=CONCRETE, strokeColor=INK, strokeWidth=0.8))
    drawing.add(Line(4, 36, WIDTH - 4, 36, strokeColor=SOFT))
    drawing.add(
        text(
            WIDTH / 2, 81, f"{show(length, Measure.SPAN, system)}, {show(ticket['weight'], Measure.WEIGHT, system)}", 12
        )
    )
    for number, place in enumerate(supports):
        x = 30 + place * scale
        drawing.add(Polygon([x, 70, x - 9, 56, x + 9, 56], fillColor=ACCENT, strokeColor=INK, strokeWidth=0.8))
        drawing.add(Rect(x - 20, 51, 40, 5, fillColor=INK, strokeColor=None))
        for wheel in (x - 10, x + 10):
            drawing.add(Circle(wheel, 44, 7.5, fillColor=SOFT, strokeColor=INK))
        if 0 < number < len(supports) - 1:
            drawing.add(text(x, 22, show(place, Measure.SPAN, system), 9))
    ends = (("Front", supports[0], 6, "start"), ("Rear", length - supports[-1], WIDTH - 6, "end"))
    for (name, overhang, x, anchor), lift in zip(ends, ticket["lift_points"], strict=True):
        drawing.add(text(x, 6, f"{name} support {show(overhang, Measure.SPAN, system)} from its end", 11, anchor))
        at = 30 + scale * (lift if anchor == "start" else length - lift)
        drawing.add(Line(at, 100, at, 111, strokeColor=INK, strokeWidth=2))
        drawing.add(text(x, 116, f"Lift {show(lift, Measure.SPAN, system)} from the end", 10, anchor, SOFT))
    return drawing
