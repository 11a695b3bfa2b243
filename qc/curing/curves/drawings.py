from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing

from core import charts
from core.units import Measure, System
from qc.curing.drawings import band_series, in_units
from qc.curing.models import CheckingBreak, Curve


def curve_plot(curve: Curve, breaks: Iterable[CheckingBreak], system: System) -> Drawing:
    fit, checked = curve.fit, [(one.maturity, one.strength, one.verdict.failed) for one in breaks]
    grid = fit.grid(60)
    series = [
        *band_series(np.log10(grid), fit.band(grid), system, f"{curve.get_form_display()} fit"),
        _dots("Tests", curve.tests, system, charts.INK),
        _dots("Checking breaks", [one[:2] for one in checked if not one[2]], system, charts.GOOD),
        _dots("Too low", [one[:2] for one in checked if one[2]], system, charts.BAD),
    ]
    return _on_log_axis(series, curve, f"Strength, {Measure.STRENGTH.unit(system)}", system, 240)


def residual_plot(curve: Curve, system: System) -> Drawing:
    fit = curve.fit
    grid, (maturity, strength) = fit.grid(60), np.array(curve.tests).T
    low, middle, high = fit.band(grid)
    series = [
        *band_series(np.log10(grid), (low - middle, 0 * middle, high - middle), system, "", floor=-np.inf),
        _dots("Tests", np.column_stack([maturity, strength - fit.band(maturity)[1]]), system, charts.INK),
    ]
    return _on_log_axis(series, curve, f"Test less fit, {Measure.STRENGTH.unit(system)}", system, 150)


def _dots(name: str, pairs: Any, system: System, colour: Any) -> charts.Series:
    points = [(np.log10(maturity), in_units(strength, Measure.STRENGTH, system)) for maturity, strength in pairs]
    return charts.Series(name, points, colour, dots=True)


def _on_log_axis(series: Sequence[charts.Series], curve: Curve, label: str, system: System, height: float) -> Drawing:
    basis = curve.counted_as
    drawing = charts.plot(series, f"{basis.label}, {basis.measure.unit(system)} (log scale)", label, height)
    spots = [x for one in series for x, _ in one.points]
    low, high = min(spots) - 0.03, max(spots) + 0.03
    steps = (1,) if high - low > 3 else (1, 2, 5) if high - low > 1 else (1, 1.5, 2, 3, 4, 5, 6, 8)
    ticks = [tick for power in range(-2, 7) for step in steps if low <= (tick := power + np.log10(step)) <= high]
    axis = next(part for part in drawing.contents if hasattr(part, "xValueAxis")).xValueAxis
    axis.valueMin, axis.valueMax, axis.valueSteps = (
        low,
        high,
        [float(tick) for tick in ticks or (min(spots), max(spots))],
    )
    axis.labelTextFormat = lambda value: f"{float(f'{10**value:.3g}'):,.7g}"
    return drawing
