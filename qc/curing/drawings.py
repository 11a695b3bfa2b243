"""A cure's plots, against hours since placing. They need no database, so `castline maturity` draws them too."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from reportlab.graphics.shapes import Drawing

from core import charts
from core.units import Measure, System, convert
from design.specs import Profile
from qc.curing.calc import CureReview
from qc.curing.channel import HOUR, Channel, Floats, Role

if TYPE_CHECKING:
    from plant.casts.models import Cast
    from qc.curing.outlook import Outlook

_POINTS = 1200
"""For all the lines of a plot together."""
_MOST_NAMED = 16
_HOURS = "Hours since placing"
_LIMITS = {"cure.peak": "Peak limit", "cure.lowest": "Lowest allowed", "cure.detensioning": "Least at detensioning"}


def in_units(values: Any, measure: Measure, system: System) -> Any:
    return convert(values, measure, system)


def _thinned(hours: Floats, values: Floats, lines: int) -> list[charts.Point]:
    """Each stretch's lowest and highest reading, so that no peak is lost."""
    count = min(200, max(25, _POINTS // lines))
    stretches = [one for one in np.array_split(np.arange(len(hours)), count) if len(one)]
    kept = sorted({one[pick(values[one])] for one in stretches for pick in (np.argmin, np.argmax)})
    return [(hours[index], values[index]) for index in kept]


def _lines(lines: Sequence[tuple[Channel, Any, Floats]], start: np.datetime64) -> list[charts.Series]:
    return [
        charts.Series(
            channel.name if number < _MOST_NAMED else "",
            _thinned((times - start) / HOUR, values, len(lines)),
            dashed=channel.role != Role.CONCRETE,
        )
        for number, (channel, times, values) in enumerate(lines)
    ]


def _start(cast: "Cast", channel: Channel) -> np.datetime64:
    assert cast.poured_at is not None
    return channel.instant(cast.poured_at)


def temperatures(
    lines: Sequence[tuple[Channel, Any, Floats]],
    start: np.datetime64,
    spec: Profile | None,
    system: System,
    height: float = 220,
    x_label: str = _HOURS,
    width: float = charts.WIDTH,
) -> Drawing:
    """`lines` are each a channel, times and °C."""
    degrees = Measure.TEMPERATURE
    series = _lines([(channel, times, in_units(celsius, degrees, system)) for channel, times, celsius in lines], start)
    end = max((one.points[-1][0] for one in series if one.points), default=0)
    if spec and end > 0:
        spans = {key: (name, 0.9 * end if key == "cure.detensioning" else 0, end) for key, name in _LIMITS.items()}
        spans["cure.preset_max"] = ("Preset limit", 0, min(end, spec.optional("cure.preset_time") or 0))
        for key, (name, since, until) in spans.items():
            if (limit := spec.optional(key)) is not None and until:
                series.append(charts.limit_line(name, convert(limit, degrees, system), since, until))
    return charts.plot(series, x_label, f"Temperature, {degrees.unit(system)}", height, width)


def temperature_plot(cast: "Cast", cure: CureReview, height: float = 220, width: float = charts.WIDTH) -> Drawing:
    lines = [(one.channel, one.times, one.celsius) for one in cure.maturities]
    return temperatures(lines, _start(cast, lines[0][0]), cast.job.profile, cast.job.system, height, width=width)


def preview_plot(cast: "Cast", channels: Sequence[Channel]) -> Drawing:
    """The whole file, with what came before placing."""
    lines = [(one, one.times, one.celsius) for one in channels]
    return temperatures(lines, _start(cast, channels[0]), cast.job.profile, cast.job.system)


def ages(cure: CureReview, start: np.datetime64, x_label: str = _HOURS) -> Drawing:
    lines = [(one.channel, one.times, one.equivalent_ages) for one in cure.concrete]
    return charts.plot(_lines(lines, start), x_label, "Equivalent age, h", 170)


def maturity_plot(cast: "Cast", cure: CureReview) -> Drawing:
    return ages(cure, _start(cast, cure.maturities[0].channel))


def band_series(x: Floats, band: Sequence[Floats], system: System, name: str, floor: float = 0) -> list[charts.Series]:
    """A fit between the edges of its band, wherever it has one."""
    low, middle, high = (
        [(at, value) for at, value in zip(x, in_units(np.maximum(edge, floor), Measure.STRENGTH, system), strict=True)
         if np.isfinite(value)]
        for edge in band
    )  # fmt: skip
    return [
        charts.Series(name, middle, charts.BLUE),
        charts.Series("95% band", low, charts.SOFT, dashed=True),
        charts.Series("", high, charts.SOFT, dashed=True),
    ]


def strength_plot(outlook: "Outlook", height: float = 220, width: float = charts.WIDTH) -> Drawing | None:
    """The estimate so far and ahead, the strength needed, the breaks, and the time at which to break."""
    cast, curve, governing = outlook.cast, outlook.curve, outlook.governing
    if curve is None or governing is None or not len(governing.times):
        return None
    system, coming = cast.job.system, outlook.forecast
    source = coming.maturity if coming and len(coming.times) else governing
    start, strength = _start(cast, source.channel), Measure.STRENGTH
    times, earned = source.times, curve.counted_as.of(source)
    logged = float((times[-1] - start) / HOUR)
    if coming and len(coming.times):
        times, earned = np.r_[times, coming.times[1:]], np.r_[earned, coming.maturities[1:]]
    hours = (times - start) / HOUR
    x = np.union1d(np.linspace(0, hours[-1], 120), [logged])
    band = curve.fit.band(np.interp(x, hours, earned))
    series = band_series(x, band, system, "")[1:]
    for name, part, colour in (("Estimate", x <= logged, charts.BLUE), ("Forecast", x >= logged, charts.PALETTE[3])):
        line = band_series(x[part], [edge[part] for edge in band], system, name)[0]
        series.append(charts.Series(name, line.points if len(line.points) > 1 else [], colour))

    def since(moment: Any) -> float:
        return float((source.channel.instant(moment) - start) / HOUR)

    breaks = [(since(one.test.broken_at), one.strength) for one in outlook.breaks]
    end, needed = max(hours[-1], *(at for at, _ in breaks), 1), convert(outlook.needed, strength, system)
    series.append(charts.limit_line("Release strength", needed, 0, 1.04 * end))
    if outlook.break_at:
        at = since(outlook.break_at)
        series.append(charts.Series("Time to break", [(at, 0), (at, needed)], charts.GOOD))
    dots = [(at, convert(value, strength, system)) for at, value in breaks]
    series.append(charts.Series("Breaks", dots, charts.INK, dots=True))
    return charts.plot(series, _HOURS, f"Strength, {strength.unit(system)}", height, width)
