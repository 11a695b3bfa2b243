"""When the concrete will reach a maturity, and so when to break the release cylinders."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from qc.curing.channel import HOUR, Floats, Times
from qc.curing.maturity import Maturity, gains
from qc.curing.strength import Basis

HORIZON = 7 * 24
"""Hours. Nothing is forecast further ahead."""
SETTLING = 6.0
"""Hours in which a fall in temperature is taken to slow to 1/e of its rate."""
WARMING = 1.0
"""°C an hour, above which the concrete counts as still warming."""
_STEP = 1 / 12
_RAMP, _SAME, _HOTTER, _OVERDUE = 3.0, 2.0, 5.0, 2.0
"""°C an hour that is heating; °C within which two cures are alike, and past which they differ; hours of grace."""


@dataclass(frozen=True, eq=False)
class Forecast:
    """For the concrete channel that gets there last."""

    maturity: Maturity
    at: datetime | None
    """None if it is beyond the horizon."""
    reached: bool
    warming: bool
    times: Times
    """From the last reading to `at`; empty once the maturity is reached."""
    maturities: Floats
    follows: bool = False
    """Whether it counts on the heat that an earlier cure had."""


def forecast(
    concrete: Sequence[Maturity], basis: Basis, needed: float, earlier: Maturity | None = None
) -> Forecast | None:
    """None unless every channel has a reading. `earlier` is a cure of the same mix, which shows the heat to come."""
    if not concrete or not all(len(one.times) for one in concrete):
        return None
    each = [_forecast(one, basis, needed, earlier) for one in concrete]
    # A channel that is short, if only because it fell silent, comes before any that has got there.
    return max(each, key=lambda one: (one.at is None, not one.reached, one.at or datetime.min))  # noqa: DTZ901


def _forecast(maturity: Maturity, basis: Basis, needed: float, earlier: Maturity | None) -> Forecast:
    times, earned = maturity.times, basis.of(maturity)
    if earned[-1] >= needed:
        return Forecast(maturity, _crossing(maturity, times, earned, needed), True, False, times[:0], earned[:0])
    now, rate = trend(maturity)
    hours = np.arange(0, HORIZON + _STEP / 2, _STEP)
    middles = hours[1:] - _STEP / 2
    celsius = _as_before(maturity, earlier, now, rate, middles) if earlier else None
    follows = celsius is not None
    if celsius is None:
        # No more heat is counted on, so a forecast made on the ramp is late and not early.
        celsius = now + min(rate, 0) * SETTLING * -np.expm1(-middles / SETTLING)
        celsius = np.maximum(celsius, min(now, maturity.celsius.min()))
    factors, ages = gains(celsius, maturity.datum, maturity.activation, maturity.reference)
    ahead = earned[-1] + np.r_[0, np.cumsum((factors if basis is Basis.FACTOR else ages) * _STEP)]
    later = times[-1] + np.rint(hours * 3.6e6).astype("m8[ms]")
    if ahead[-1] < needed:
        return Forecast(maturity, None, False, rate > WARMING, times[:0], earned[:0])
    count = int(np.searchsorted(ahead, needed)) + 1
    at = _crossing(maturity, later, ahead, needed)
    return Forecast(maturity, at, False, rate > WARMING, later[:count], ahead[:count], follows)


def _as_before(maturity: Maturity, earlier: Maturity, now: float, rate: float, ahead: Floats) -> Floats | None:
    """The earlier cure from where this one stands on it. None once the heat has come, or if it is overdue."""
    if len(earlier.times) < 2 or earlier.celsius.max() < now + _HOTTER or maturity.celsius.max() > now + _SAME:
        return None
    hours, age = (earlier.times - earlier.times[0]) / HOUR, (maturity.times[-1] - maturity.times[0]) / HOUR
    rising = slice(int(np.argmax(earlier.celsius)) + 1)
    climb = np.maximum.accumulate(earlier.celsius[rising])
    if rate > _RAMP:
        joins = np.interp(now, climb, hours[rising])
    else:
        heated = np.interp(now + _SAME, climb, hours[rising])
        if age > heated + _OVERDUE:
            return None
        joins = min(age, heated)
    return np.interp(joins + ahead, hours, earlier.celsius)


def trend(maturity: Maturity) -> tuple[float, float]:
    """The temperature now and its change in an hour, from a straight line through the last hour's readings."""
    recent = maturity.times >= maturity.times[-1] - HOUR
    hours, celsius = (maturity.times[recent] - maturity.times[-1]) / HOUR, maturity.celsius[recent]
    if hours[0] > -0.4:
        return float(celsius[-1]), 0.0
    rate, now = np.polyfit(hours, celsius, 1)
    return float(min(now, celsius.max())), float(rate)


def _crossing(maturity: Maturity, times: Times, earned: Floats, needed: float) -> datetime:
    after = max(int(np.searchsorted(earned, needed)), 1)
    share = (needed - earned[after - 1]) / (earned[after] - earned[after - 1])
    return maturity.channel.moment(times[after - 1] + (times[after] - times[after - 1]) * float(share))
