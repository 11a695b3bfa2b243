"""Tags to fix to pieces. The QR code holds the address of the piece's page, which still asks for a log-in."""

from collections.abc import Callable, Sequence

from reportlab.graphics.shapes import Drawing, Path, Rect, String
from reportlab.lib.colors import black
from reportlab.pdfbase.pdfmetrics import stringWidth

from core.charts import BOLD, FONT, SOFT, text
from core.pdf import Report
from core.units import Measure, show
from plant.casts.models import Piece

WIDTH, HEIGHT, CODE = 480, 196, 170


def tags_pdf(pieces: Sequence[Piece], absolute: Callable[[str], str]) -> bytes:
    cast = pieces[0].cast
    report = Report("Piece tags", f"{cast}, job {cast.job}", str(cast), cast.job.system)
    for piece in pieces:
        report.drawing(tag(piece, absolute(piece.get_absolute_url())))
    return report.render()


def tag(piece: Piece, address: str) -> Drawing:
    job, design = piece.job, piece.design
    drawing = Drawing(WIDTH, HEIGHT)
    drawing.add(Rect(1, 1, WIDTH - 2, HEIGHT - 2, fillColor=None, strokeColor=SOFT, strokeDashArray=(4, 3)))
    drawing.add(qr_code(address, WIDTH - CODE - 12, (HEIGHT - CODE) / 2, CODE))
    size = f"{design.section.name}, {show(design.length, Measure.SPAN, job.system)}"
    for y, words, points, font in (
        (146, piece.serial, 40, BOLD),
        (114, f"Mark {piece.revision}", 22, BOLD),
        (88, f"Weight {show(design.weight, Measure.WEIGHT, job.system)}", 17, BOLD),
        (64, size, 12, FONT),
        (47, f"Job {job}"[:70], 12, FONT),
        (30, f"Pour date {piece.cast.pour_date}", 12, FONT),
        (13, f"Replaces {piece.replaces}" if piece.replaces else "", 12, FONT),
    ):
        fitted = min(points, (WIDTH - CODE - 30) / max(stringWidth(words, font, 1), 1))
        line: String = text(16, y, words, fitted, "start", black)
        line.fontName = font
        drawing.add(line)
    return drawing


def qr_code(address: str, x: float, y: float, size: float) -> Path:
    """With its quiet zone, and able to lose a quarter of itself to mud."""
    import segno

    rows = list(segno.make_qr(address, error="q").matrix_iter(border=4))
    step, path = size / len(rows), Path(fillColor=black, strokeColor=None, strokeWidth=0)
    for down, row in enumerate(rows):
        for across in (index for index, dark in enumerate(row) if dark):
            left, top = x + across * step, y + size - down * step
            path.moveTo(left, top)
            for corner in ((left + step, top), (left + step, top - step), (left, top - step)):
                path.lineTo(*corner)
            path.closePath()
    return path
