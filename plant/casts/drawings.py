from collections.abc import Iterable

from reportlab.graphics.shapes import Drawing, Line, Rect

from core.charts import CONCRETE, INK, SOFT, WIDTH, text
from core.units import Measure, System, show

MARGIN, FLOOR = 14, 22


def bed_with(pieces: Iterable[tuple[str, float, float]], length: float, system: System, height: float) -> Drawing:
    """A bed in elevation, with each piece's label, start and length."""
    drawing, scale = Drawing(WIDTH, FLOOR + height + 20), (WIDTH - 2 * MARGIN) / length
    drawing.add(Line(MARGIN, FLOOR, WIDTH - MARGIN, FLOOR, strokeColor=INK, strokeWidth=2))
    for end in (MARGIN - 8, WIDTH - MARGIN):
        drawing.add(Rect(end, FLOOR - 1, 8, height + 6, fillColor=SOFT, strokeColor=None))
    for label, start, size in pieces:
        x, width = MARGIN + start * scale, size * scale
        drawing.add(Rect(x, FLOOR, width, height, fillColor=CONCRETE, strokeColor=INK, strokeWidth=0.8))
        fitting = label if width > 5.5 * len(label) else label.split()[0].rpartition("-")[2]
        drawing.add(text(x + width / 2, FLOOR + height + 6, fitting, min(10, width)))
    drawing.add(text(MARGIN - 8, 6, "Live end", anchor="start"))
    drawing.add(text(WIDTH / 2, 6, f"{show(length, Measure.SPAN, system)} chuck to chuck"))
    drawing.add(text(WIDTH - MARGIN + 8, 6, "Dead end", anchor="end"))
    return drawing
