"""A pour, drawn: which batch went into which piece, and when."""

from collections.abc import Sequence

from django.utils import timezone
from reportlab.graphics.shapes import Drawing, Line, Rect

from core import charts, clock
from qc.pours.models import Batch

_LEFT, _ROW = 96, 34


def timeline(batches: Sequence[Batch]) -> Drawing:
    """A row for each piece, with a bar from the start of each batch to its end."""
    pieces = sorted({piece for batch in batches for piece in batch.pieces.all()}, key=lambda piece: piece.place)
    start = min(batch.placed_at for batch in batches)
    end = max(batch.finished_at or batch.placed_at for batch in batches)
    scale = (charts.WIDTH - _LEFT - 40) / max(clock.hours(start, end), 0.25)
    drawing = Drawing(charts.WIDTH, _ROW * len(pieces) + 18)
    for row, piece in enumerate(reversed(pieces)):
        y, free = 20 + _ROW * row, 0.0
        drawing.add(charts.text(_LEFT - 8, y + 2, piece.serial[-16:], 9, "end"))
        drawing.add(Line(_LEFT, y + 5, charts.WIDTH - 10, y + 5, strokeColor=charts.RULE))
        for batch in (one for one in batches if piece in one.pieces.all()):
            x = _LEFT + scale * clock.hours(start, batch.placed_at)
            width = max(scale * clock.hours(batch.placed_at, batch.finished_at or batch.placed_at), 4)
            drawing.add(Rect(x, y, width, 10, fillColor=charts.BLUE, strokeColor=charts.CONCRETE))
            if x >= free:
                drawing.add(charts.text(x, y + 14, batch.ticket[-8:], 8, "start", charts.SOFT))
                free = x + 5.5 * len(batch.ticket[-8:]) + 4
    for moment in dict.fromkeys((start, end)) if clock.hours(start, end) * scale > 40 else (start,):
        x = _LEFT + scale * clock.hours(start, moment)
        drawing.add(charts.text(x, 3, f"{timezone.localtime(moment):%H:%M}", 9, colour=charts.SOFT))
    return drawing
