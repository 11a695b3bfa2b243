"""A piece's camber with age, a span at erection, and a mix's errors."""

from collections.abc import Sequence
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, Rect
from reportlab.lib.colors import HexColor

from core import charts, clock
from core.charts import BAD, BLUE, GOOD, INK, PALETTE, RULE, SOFT, WAIT, WIDTH, Series
from core.units import Measure, System, convert, show
from plant.casts.models import Piece
from qc.camber import forecast as forecasts
from qc.camber.checks import allowed
from qc.camber.erection import Erection
from qc.camber.forecast import Forecast

DESIGNED, BUILT, LEARNED = BLUE, PALETTE[1], GOOD
_BAND, _ALLOWED = HexColor("#d3ecdb"), HexColor("#e6f0fb")


def camber_plot(piece: Piece) -> Drawing | None:
    """Without the learned prediction, which draws on other jobs, so that an owner may be given it."""
    return plot_of(forecasts.of(piece), learned=False) if piece.cast.released_at else None


def plot_of(forecast: Forecast, *, learned: bool, erection: float | None = None) -> Drawing:
    """Each prediction is for the dunnage that the piece lay on at that age."""
    piece, system = forecast.piece, forecast.piece.job.system
    read = [(forecast.hours(one.measured_at), one.camber, one.in_sun) for one in forecast.readings]
    end = max([60 * 24, erection or 0, forecast.hours(piece.shipped_at or clock.now()), *(one[0] for one in read)])
    places = []
    for index, (since, dunnage) in enumerate(forecast.stays):
        until = forecast.stays[index + 1].since if index + 1 < len(forecast.stays) else end
        places += [(since + (until - since) * (step / 16) ** 2, dunnage) for step in range(17)]

    def line(values: Sequence[Any], off: float = 0) -> list[charts.Point]:
        points = zip(places, values, strict=True)
        return [
            (at / 24, convert(value + off, Measure.LENGTH, system)) for (at, _), value in points if value is not None
        ]

    def dots(sun: bool) -> list[charts.Point]:
        return [(at / 24, convert(camber, Measure.LENGTH, system)) for at, camber, in_sun in read if in_sun == sun]

    designed, built = zip(*(forecast.plain(*place) for place in places), strict=True)
    series = [Series("As designed", line(designed), DESIGNED), Series("As built", line(built), BUILT)]
    if margin := allowed(piece, "camber"):
        series += [Series("Tolerance", line(designed, margin[1]), BAD, dashed=True)]
        series += [Series("", line(designed, -margin[0]), BAD, dashed=True)]
    band: list[charts.Point] = []
    if learned:
        guesses = [forecast.learned(*place) for place in places]
        band = line([mean + half for mean, half in guesses]) + line([mean - half for mean, half in guesses])[::-1]
        series += [Series("Learned", line([mean for mean, _ in guesses]), LEARNED), Series("90% band", band, _BAND)]
    if erection is not None:
        heights = [y for one in series for _, y in one.points]
        series.append(Series("Erection", [(erection / 24, min(heights)), (erection / 24, max(heights))], SOFT, True))
    series += [Series("Readings", dots(False), INK, dots=True), Series("In the sun", dots(True), WAIT, dots=True)]
    # The band's outline is drawn first, so that it covers no line.
    series.sort(key=lambda one: one.colour is not _BAND)
    drawing = charts.plot(series, "Days since release", f"Camber, {Measure.LENGTH.unit(system)}", 230)
    return _shaded(drawing, band) if band else drawing


def _shaded(drawing: Drawing, outline: Sequence[charts.Point]) -> Drawing:
    chart = drawing.contents[0]
    # Drawing the chart is what settles its axes.
    drawing.contents[0] = chart.draw()
    corners = [value for x, y in outline for value in (chart.xValueAxis.scale(x), chart.yValueAxis.scale(y))]
    drawing.contents.insert(0, Polygon(corners, fillColor=_BAND, strokeColor=None))
    return drawing


def span_view(erection: Erection, system: System) -> Drawing:
    """One row for each piece, from left to right across the span, so that a wide span still has room for its words."""
    seats, row, left, right = erection.seats, 34, 92, WIDTH - 96
    drawing = Drawing(WIDTH, row * len(seats) + 48)
    ends = [seat.prediction.learned + side * seat.prediction.band for seat in seats for side in (-1, 1)]
    ends += [end for seat in seats for end in seat.limits if abs(end) < 1e6]
    low, high = min(ends) - 0.15, max(ends) + 0.15

    def x(camber: float) -> float:
        return left + (right - left) * (min(max(camber, low), high) - low) / (high - low)

    heights = {id(seat): 48 + row * (len(seats) - index - 0.5) for index, seat in enumerate(seats)}
    for seat in seats:
        start, end = map(x, seat.limits)
        drawing.add(
            Rect(start, heights[id(seat)] - 12, end - start, 24, fillColor=_ALLOWED, strokeColor=BLUE, strokeWidth=0.4)
        )
    unit = convert(1, Measure.LENGTH, system)
    step = next((one for one in (0.25, 0.5, 1, 2, 5, 10, 20) if (high - low) * unit / one <= 8), 50)
    for tick in range(int(low * unit // step) + 1, int(high * unit // step) + 1):
        at = x(tick * step / unit)
        drawing.add(Line(at, 44, at, drawing.height, strokeColor=RULE, strokeWidth=0.4))
        drawing.add(charts.text(at, 33, f"{tick * step:g}", 10, colour=SOFT))
    for gap in erection.gaps:
        (x1, y1), (x2, y2) = ((x(one.prediction.learned), heights[id(one)]) for one in (gap.left, gap.right))
        colour = BAD if gap.check.failed else SOFT
        drawing.add(Line(x1, y1, x2, y2, strokeColor=colour, strokeWidth=2 if gap.check.failed else 0.8))
        drawing.add(
            charts.text(WIDTH - 4, (y1 + y2) / 2 - 3, f"{gap.check.value_text(system)} apart", 10, "end", colour)
        )
    for seat in seats:
        y, (_, _, learned, band), colour = heights[id(seat)], seat.prediction, BAD if seat.failed else LEARNED
        drawing.add(Line(x(learned - band), y, x(learned + band), y, strokeColor=colour, strokeWidth=3))
        drawing.add(Circle(x(learned), y, 5, fillColor=colour, strokeColor=None))
        drawing.add(charts.text(4, y + 2, seat.piece.serial, 11, "start"))
        drawing.add(charts.text(4, y - 10, show(learned, Measure.LENGTH, system), 10, "start", colour))
    drawing.add(charts.text((left + right) / 2, 18, f"Camber at erection, {Measure.LENGTH.unit(system)}"))
    drawing.add(
        charts.text((left + right) / 2, 4, "Dot and bar: forecast and its 90% band. Box: allowed.", 9, colour=SOFT)
    )
    return drawing


def error_plot(points: Sequence[Sequence[float]], system: System) -> Drawing:
    """Each point is the hours since release, the reading, and the three predictions."""
    names = (("As designed", DESIGNED), ("As built", BUILT), ("Learned", LEARNED))
    series = [
        Series(
            name,
            [(one[0] / 24, convert(one[at] - one[1], Measure.LENGTH, system)) for one in points],
            colour,
            dots=True,
        )
        for at, (name, colour) in enumerate(names, 2)
    ]
    level = Series("", [(0, 0), (max(1, *(one[0] / 24 for one in points)), 0)], INK, dashed=True)
    return charts.plot([level, *series], "Days since release", f"Predicted less read, {Measure.LENGTH.unit(system)}")
