"""A piece's six faces laid flat, with its defects."""

from dataclasses import asdict, dataclass
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Rect
from reportlab.lib.colors import white

from core import charts
from core.charts import BAD, CONCRETE, INK, RULE, SOFT, WAIT, WIDTH
from core.units import Measure, show
from design.marks.drawings import add_section
from plant.casts.models import Piece
from qc.tolerances.checks import defect_check
from qc.tolerances.models import Exposure, Face

TO_READ, TO_TAP = 52, 80
"""The height of a long face. On a phone, the second is that of a fingertip."""
_LEFT, _END, _GAP, _FOOT = 8, 96, 20, 18


@dataclass(frozen=True)
class Pane:
    """Where a face lies on the drawing, and how many inches it spans up the page."""

    face: str
    x: float
    y: float
    width: float
    height: float
    extent: float


def _height(strip: int) -> int:
    return 4 * (strip + _GAP) + _FOOT


def panes(piece: Piece, strip: int) -> list[Pane]:
    height, pitch = _height(strip), strip + _GAP
    section, long = piece.design.section, WIDTH - _END - 3 * _LEFT
    strips = (Face.TOP, Face.LEFT, Face.RIGHT, Face.SOFFIT)
    found = [
        Pane(face, _LEFT, height - pitch * row, long, strip, section.width if row in (1, 4) else section.depth)
        for row, face in enumerate(strips, 1)
    ]
    tall = min(pitch + strip, section.depth * _END / section.width * 2)
    ends = ((Face.LIVE, 1), (Face.DEAD, 3))
    top = height + strip - tall
    return found + [
        Pane(face, WIDTH - _END - _LEFT, top - pitch * row, _END, tall, section.depth) for face, row in ends
    ]


def geometry(piece: Piece) -> dict[str, Any]:
    """For the script that turns a tap into a place."""
    listed = [asdict(pane) for pane in panes(piece, TO_TAP)]
    return {
        "width": WIDTH,
        "height": _height(TO_TAP),
        "length": piece.design.length,
        "units": piece.job.units,
        "panes": listed,
    }


def defect_map(piece: Piece, strip: int = TO_READ) -> Drawing:
    """Depth and width are exaggerated. The live end is on the left of every face."""
    design, drawing = piece.design, Drawing(WIDTH, _height(strip))
    laid = {pane.face: pane for pane in panes(piece, strip)}
    for pane in laid.values():
        drawing.add(charts.text(pane.x, pane.y + pane.height + 4, Face(pane.face).label, 11, "start"))
        if pane.face in (Face.LIVE, Face.DEAD):
            _add_end(drawing, piece, pane)
            continue
        drawing.add(Rect(pane.x, pane.y, pane.width, pane.height, fillColor=CONCRETE, strokeColor=INK, strokeWidth=0.8))
        for quarter in (1, 2, 3):
            x = pane.x + pane.width * quarter / 4
            drawing.add(Line(x, pane.y, x, pane.y + pane.height, strokeColor=RULE, strokeWidth=0.8))
    soffit = laid[Face.SOFFIT]
    for quarter, anchor in enumerate(("start", "middle", "middle", "middle", "end")):
        words = show(design.length * quarter / 4, Measure.SPAN, piece.job.system) if quarter else "Live end"
        drawing.add(charts.text(soffit.x + soffit.width * quarter / 4, 5, words, 10, anchor, SOFT))
    exposure = Exposure.of(piece.job)
    for defect in piece.defects.filter(correction=None):
        pane = laid[defect.face]
        x = pane.x + pane.width * (0.5 if defect.along is None else defect.along / design.length)
        y = pane.y + pane.height * defect.across / pane.extent
        colour = BAD if defect_check(defect, exposure).failed else WAIT
        drawing.add(Circle(x, y, 7.5, fillColor=colour, strokeColor=white))
        drawing.add(charts.text(x, y - 3.5, str(defect.number), 10, colour=white))
    return drawing


def _add_end(drawing: Drawing, piece: Piece, pane: Pane) -> None:
    section = piece.design.section
    up = pane.height / section.depth
    across = min(up, pane.width / section.width)
    add_section(drawing, section, lambda x, y: (pane.x + pane.width / 2 + x * across, pane.y + y * up))
