from datetime import timedelta

from reportlab.graphics.shapes import Drawing

from core import charts, clock
from core.units import Measure, convert
from plant.casts.models import Piece
from qc.camber.checks import allowed, predicted
from qc.camber.models import CamberReading


def camber_plot(piece: Piece) -> Drawing | None:
    """The design's camber against age, on the dunnage of the last reading."""
    released, system = piece.cast.released_at, piece.job.system
    if released is None:
        return None
    readings = list(CamberReading.current(piece=piece))
    read = [(max(0, clock.hours(released, one.measured_at)) / 24, one.camber) for one in readings]
    end, dunnage = max([60.0, *(day for day, _ in read)]), readings[-1].dunnage if readings else 0
    days = [end * (step / 16) ** 2 for step in range(17)]
    design = [(day, predicted(piece, released + timedelta(days=day), dunnage)) for day in days]

    def shown(points: list[charts.Point], off: float = 0) -> list[charts.Point]:
        return [(day, convert(camber + off, Measure.LENGTH, system)) for day, camber in points]

    series = [
        charts.Series("As designed", shown(design)),
        charts.Series("Readings", shown(read), charts.INK, dots=True),
    ]
    if margin := allowed(piece, "camber"):
        for name, off in (("Tolerance", margin[1]), ("", -margin[0])):
            series.append(charts.Series(name, shown(design, off), charts.BAD, dashed=True))
    return charts.plot(series, "Days since release", f"Camber, {Measure.LENGTH.unit(system)}", 180)
