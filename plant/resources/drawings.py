from statistics import linear_regression

from reportlab.graphics.shapes import Drawing

from core import charts
from core.units import Measure, System, convert
from plant.resources.kinds import DIALS
from plant.resources.models import Calibration


def measures(calibration: Calibration) -> tuple[Measure, Measure]:
    """Of what the instrument showed, and of what was true."""
    dial = DIALS.get(calibration.instrument.kind)
    return (dial.measure, dial.measure) if dial else (Measure.GAUGE, Measure.FORCE)


def pairs(calibration: Calibration) -> list[tuple[float, float]]:
    shown, true = ("reading", "standard") if calibration.instrument.kind in DIALS else ("gauge", "force")
    return [(point[shown], point[true]) for point in calibration.points]


def curve_plot(calibration: Calibration, system: System) -> Drawing | None:
    points, (across, up) = pairs(calibration), measures(calibration)
    if len({shown for shown, _ in points}) < 2:
        return None
    if curve := calibration.curve:
        line = [(curve.lowest_gauge, curve.lowest_force), (curve.highest_gauge, curve.highest_force)]
    else:
        slope, intercept = linear_regression(*zip(*points, strict=True))
        line = [(shown, slope * shown + intercept) for shown, _ in (min(points), max(points))]

    def read(found: list[tuple[float, float]]) -> list[charts.Point]:
        return [(convert(x, across, system), convert(y, up, system)) for x, y in found]

    series = [charts.Series("Fitted line", read(line)), charts.Series("Calibration points", read(points), dots=True)]
    names = ("Gauge", "Force") if curve else ("It read", "The standard read")
    x, y = (f"{name}, {one.unit(system)}".rstrip(", ") for name, one in zip(names, (across, up), strict=True))
    return charts.plot(series, x, y, 170)
