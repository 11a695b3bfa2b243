"""Cylinder labels: ten to a sheet, each 4 × 2 in (or 99.1 × 57 mm on A4), with a code that opens its entry form."""

from collections.abc import Callable, Sequence
from io import BytesIO

import segno
from reportlab.lib.pagesizes import A4, letter
from reportlab.lib.units import inch, mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from core.charts import BOLD, FONT
from core.units import System
from qc.cylinders.models import CylinderSet, SetKind
from qc.cylinders.records import Records

# The paper, a label's width and height, and the gutter between the two columns.
_SHEETS = {System.US: (letter, 4 * inch, 2 * inch, 3 / 16 * inch), System.SI: (A4, 99.1 * mm, 57 * mm, 2.5 * mm)}
_ROWS, _PAD, _CODE = 5, 12, 78


def labels_pdf(records: Records, sets: Sequence[CylinderSet], address: Callable[[str], str]) -> bytes:
    paper, width, height, gutter = _SHEETS[System(records.plant.units)]
    file = BytesIO()
    canvas = Canvas(file, pagesize=paper, initialFontName=FONT)
    canvas.setTitle(f"Cylinder labels of {records.cast}")
    canvas.setAuthor("")
    left, top = (paper[0] - 2 * width - gutter) / 2, (paper[1] + _ROWS * height) / 2
    for index, (made, label) in enumerate((one, label) for one in sets for label in one.labels):
        row, column = divmod(index % (2 * _ROWS), 2)
        if index and not (row or column):
            canvas.showPage()
        x, y = left + column * (width + gutter) + _PAD, top - row * height - _PAD
        _draw_code(canvas, address(made.entry_url), x + width - 2 * _PAD - _CODE, y - 4)
        for words, font, size in _lines(records, made, label):
            y -= size + 3.5
            canvas.setFont(font, size)
            canvas.drawString(x, y, _fitted(words, font, size, width - 2 * _PAD - _CODE - 8))
    canvas.save()
    return file.getvalue()


def _lines(records: Records, made: CylinderSet, label: str) -> list[tuple[str, str, float]]:
    cast, plant, batch = records.cast, records.plant, records.load_of(made)
    assert cast.poured_at is not None
    when = "If needed" if made.kind == SetKind.RESERVE else "Break" if SetKind(made.kind).timed else "About"
    return [
        (f"{cast.number}-{label}", BOLD, 22),
        (f"{made.get_kind_display()} · {made.get_curing_display()}", BOLD, 11),
        (f"{when} {plant.time_text(made.due_at)}", BOLD, 10),
        (f"Cast {plant.time_text(cast.poured_at)} · {made.size_name}", FONT, 8.5),
        (" · ".join(filter(None, (f"Job {cast.job.number}", str(cast.bed), str(batch or "")))), FONT, 8.5),
        (str(cast.mix), FONT, 8.5),
        *([("Made-up demo data", FONT, 8.5)] if plant.is_demo else []),
    ]


def _fitted(words: str, font: str, size: float, room: float) -> str:
    words = "".join(one for one in words if one.isprintable())
    while stringWidth(words, font, size) > room:
        words = f"{words[:-2]}…"
    return words


def _draw_code(canvas: Canvas, url: str, left: float, top: float) -> None:
    matrix = segno.make_qr(url).matrix
    step = _CODE / len(matrix)
    path = canvas.beginPath()
    for row, cells in enumerate(matrix):
        for column in (column for column, dark in enumerate(cells) if dark):
            path.rect(left + column * step, top - (row + 1) * step, step, step)
    canvas.drawPath(path, stroke=0, fill=1)
