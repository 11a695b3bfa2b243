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


def forecast(concrete: Sequence[Maturity], basis: Basis, needed: float) -> Forecast | None:
    """None unless every channel has a reading."""
    if not concrete or not all(len(one.times) for one in concrete):
        return None
    each = [_forecast(one, basis, needed) for one in concrete]
    # A channel that is short, if only because it fell silent, comes before any that has got there.
    return max(each, key=lambda one: (one.at is None, not one.reached, one.at or datetime.min))  # noqa: DTZ901


def _forecast(maturity: Maturity, basis: Basis, needed: float) -> Forecast:
    times, earned = maturity.times, basis.of(maturity)
    if earned[-1] >= needed:
        return Forecast(maturity, _crossing(maturity, times, earned, needed), True, False, times[:0], earned[:0])
    now, rate = trend(maturity)
    hours = np.arange(0, HORIZON + _STEP / 2, _STEP)
    # More heat is never counted on, so a forecast made on the ramp is late and not early.
    celsius = now + min(rate, 0) * SETTLING * -np.expm1(-(hours[1:] - _STEP / 2) / SETTLING)
    celsius = np.maximum(celsius, min(now, maturity.celsius.min()))
    factors, ages = gains(celsius, maturity.datum, maturity.activation, maturity.reference)
    ahead = earned[-1] + np.r_[0, np.cumsum((factors if basis is Basis.FACTOR else ages) * _STEP)]
    later = times[-1] + np.rint(hours * 3.6e6).astype("m8[ms]")
    if ahead[-1] < needed:
        return Forecast(maturity, None, False, rate > WARMING, times[:0], earned[:0])
    count = int(np.searchsorted(ahead, needed)) + 1
    at = _crossing(maturity, later, ahead, needed)
    return Forecast(maturity, at, False, rate > WARMING, later[:count], ahead[:count])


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
