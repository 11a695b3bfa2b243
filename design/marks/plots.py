"""Plots of a mark's results: stress against its limits, camber against age, factors of safety against overhang."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from reportlab.graphics.shapes import Drawing

from core import charts
from core.charts import GOOD, INK, PALETTE, Series
from core.units import Measure, System, convert
from design.marks.calculation import Calculation
from design.specs import Profile

_HIGHEST_FACTOR = 5.0
_HEIGHT = 190
_ENVELOPE = {"max_stress": "Highest corner", "min_stress": "Lowest corner"}
_STRESSES = {
    "release": ("at release", {"top": "Top fibre", "bottom": "Bottom fibre"}),
    "handling": ("in stripping", _ENVELOPE),
    "lifting": ("in lifting", _ENVELOPE),
    "hauling": ("in hauling", _ENVELOPE),
}
_AGAINST = {"cracking": PALETTE[0], "failure": PALETTE[1], "rollover": PALETTE[3]}


class Plot(NamedTuple):
    title: str
    drawing: Drawing


def all_of(calculation: Calculation, system: System) -> list[Plot]:
    plots = [_stresses(calculation, stage, system) for stage in _STRESSES] + [_camber(calculation, system)]
    for stage in ("lifting", "hauling"):
        if positions := calculation.content["overhangs"].get(stage):
            chosen = sum(getattr(calculation.design, stage).overhangs) / 2
            plots.append(factors(stage, positions, calculation.spec, system, chosen))
    return [plot for plot in plots if plot]


def factors(
    stage: str,
    positions: Sequence[Mapping[str, Any]],
    spec: Profile,
    system: System,
    chosen: float | None = None,
    window: Mapping[str, float] | None = None,
) -> Plot:
    x = [convert(position["overhang"], Measure.SPAN, system) for position in positions]
    names = [against for against in _AGAINST if f"fs_{against}" in positions[0]]
    series = [
        Series(
            against.capitalize(),
            [(at, min(one[f"fs_{against}"], _HIGHEST_FACTOR)) for at, one in zip(x, positions, strict=True)],
            _AGAINST[against],
        )
        for against in names
    ]
    top = max(2, *(y for one in series for _, y in one.points))
    for index, least in enumerate(sorted({spec.number(f"stability.fs_{against}") for against in names})):
        series.append(charts.limit_line("" if index else "Least allowed", least, 0, x[-1]))
    if chosen is not None:
        at = convert(chosen, Measure.SPAN, system)
        series.append(Series("This mark", [(at, 0), (at, top)], INK, dashed=True))
    if window:
        low, high = (convert(window[end], Measure.SPAN, system) for end in ("low", "high"))
        series.append(Series("Window that passes", [(low, 0), (low, top), (high, top), (high, 0)], GOOD))
    up = f"Factor of safety{f', shown to {_HIGHEST_FACTOR:g}' if top == _HIGHEST_FACTOR else ''}"
    drawing = charts.plot(series, f"Overhang, {Measure.SPAN.unit(system)}", up, _HEIGHT)
    return Plot(f"Factors of safety in {stage}, against overhang", drawing)


def strengths(positions: Sequence[Mapping[str, Any]], specified: float, system: System) -> Plot | None:
    points = [
        (convert(one["overhang"], Measure.SPAN, system), convert(one["required_strength"], Measure.STRENGTH, system))
        for one in positions
        if one["required_strength"]
    ]
    if not points:
        return None
    end = convert(positions[-1]["overhang"], Measure.SPAN, system)
    series = [
        Series("Needed", points, PALETTE[0], dots=True),
        charts.limit_line("Specified", convert(specified, Measure.STRENGTH, system), 0, end),
    ]
    labels = f"Overhang, {Measure.SPAN.unit(system)}", f"Strength, {Measure.STRENGTH.unit(system)}"
    return Plot("Strength needed for lifting, against overhang", charts.plot(series, *labels, _HEIGHT))


def _stresses(calculation: Calculation, stage: str, system: System) -> Plot | None:
    words, lines = _STRESSES[stage]
    stations = (calculation.result[stage] or {}).get("stations")
    if not stations or any(station[key] is None for station in stations for key in lines):
        return None
    series = [
        Series(
            name,
            [(convert(one["x"], Measure.SPAN, system), convert(one[key], Measure.STRESS, system)) for one in stations],
        )
        for key, name in lines.items()
    ]
    end = series[0].points[-1][0]
    limits = (check.limit for check in calculation.checks if check.id in (f"{stage}.compression", f"{stage}.tension"))
    for name, limit in zip(("Limits", ""), limits, strict=False):
        if isinstance(limit, float):
            series.append(charts.limit_line(name, convert(limit, Measure.STRESS, system), 0, end))
    along, up = f"Along the piece, {Measure.SPAN.unit(system)}", f"Stress, {Measure.STRESS.unit(system)}"
    return Plot(f"Stresses {words}", charts.plot(series, along, f"{up} (compression +)", _HEIGHT))


def _camber(calculation: Calculation, system: System) -> Plot | None:
    curve = [
        (hours / 24, convert(camber, Measure.LENGTH, system)) for hours, camber in calculation.content["camber_curve"]
    ]
    if not curve:
        return None
    by_multipliers = convert(calculation.result["camber"]["erection_by_multipliers"], Measure.LENGTH, system)
    erection = calculation.spec.number("storage.erection_age") / 24
    series = [
        Series("By creep and losses", curve),
        Series("At erection, by multipliers", [(erection, by_multipliers)], dots=True),
    ]
    drawing = charts.plot(series, "Days since release", f"Camber, {Measure.LENGTH.unit(system)}", _HEIGHT)
    return Plot("Camber against age", drawing)
