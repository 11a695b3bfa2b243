from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing

from core import charts
from core.units import Measure, convert
from plant.casts.models import Cast
from qc.curing.calc import CureReview, Maturity
from qc.curing.channel import HOUR, Role

_POINTS = 200
_HOURS = "Hours since placing"


def _points(cast: Cast, maturity: Maturity, values: Any) -> list[charts.Point]:
    """Thinned to each stretch's lowest and highest reading, so that no peak is lost."""
    assert cast.poured_at is not None
    hours = (maturity.times - maturity.channel.instant(cast.poured_at)) / HOUR
    stretches = [one for one in np.array_split(np.arange(len(hours)), _POINTS) if len(one)]
    kept = sorted({one[pick(values[one])] for one in stretches for pick in (np.argmin, np.argmax)})
    return [(hours[index], values[index]) for index in kept]


def temperature_plot(cast: Cast, cure: CureReview, height: float = 220) -> Drawing:
    system = cast.job.system
    series = [
        charts.Series(
            one.channel.name,
            _points(cast, one, convert(one.celsius, Measure.TEMPERATURE, system)),  # type: ignore[arg-type]
            dashed=one.channel.role != Role.CONCRETE,
        )
        for one in cure.maturities
    ]
    end = max((one.points[-1][0] for one in series if one.points), default=0)
    if end and (peak := cast.job.profile.optional("cure.peak")) is not None:
        series.append(charts.limit_line("Peak limit", convert(peak, Measure.TEMPERATURE, system), 0, end))
    return charts.plot(series, _HOURS, f"Temperature, {Measure.TEMPERATURE.unit(system)}", height)


def maturity_plot(cast: Cast, cure: CureReview) -> Drawing:
    concrete = [one for one in cure.maturities if one.channel.role == Role.CONCRETE]
    series = [charts.Series(one.channel.name, _points(cast, one, one.equivalent_ages)) for one in concrete]
    return charts.plot(series, _HOURS, "Equivalent age, h", 170)
