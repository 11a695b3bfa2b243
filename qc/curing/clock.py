"""From a logger's clock to real instants. Some loggers follow daylight saving and some do not; the readings tell."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.errors import BadInput

Ints = NDArray[np.int64]
_DAY = 86_400_000
_STATED = re.compile(r"(?<![a-z])(?:gmt|utc)(?![a-z]) ?(?:([+-]) ?(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)


def find_zone(zone: str | tzinfo | None) -> tzinfo | None:
    if not isinstance(zone, str):
        return zone
    try:
        return ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        raise BadInput(f"“{zone}” is not a time zone. Use a name like America/Chicago.", field="timezone") from None


def stated_zone(heading: str) -> tzinfo | None:
    """The offset in a heading like `Date Time, GMT-08:00`."""
    found = _STATED.search(heading)
    if not found or int(found[2] or 0) > 14:
        return None
    offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return timezone(-offset if found[1] == "-" else offset)


def to_utc(clock: Ints, zone: tzinfo | None, stated: tzinfo | None) -> tuple[Ints, tzinfo | None]:
    """Milliseconds in the file's order, and the zone that the clock proved to keep. With no zone, no change."""
    if zone is None:
        return (clock - _offset(stated, 0) if stated else clock), stated
    steps = np.diff(clock)
    if (steps < 0).sum() > (steps > 0).sum():
        instants, kept = to_utc(clock[::-1], zone, stated)
        return instants[::-1], kept

    first, last = int(clock.min()), int(clock.max())
    start = _offset(zone, first - 2 * _DAY)
    following, steady, shown, crossed = np.full(len(clock), start), start, False, False
    for instant, before, after in _changes(zone, first - 2 * _DAY, last + _DAY):
        low, high = sorted((instant + before, instant + after))
        if after > before:
            later, shows = clock >= high, _skips(clock, low, high)
        else:
            later, shows = _repeats(clock, low, high)
        following[later] = after
        shown |= shows
        if later.all():
            steady = after
        else:
            crossed |= bool(later.any())
    if shown:
        return clock - following, zone
    if stated and _offset(stated, 0) != steady:
        return clock - _offset(stated, 0), stated
    return clock - steady, timezone(timedelta(milliseconds=steady)) if crossed else zone


def _offset(zone: tzinfo, instant: int) -> int:
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=instant)
    return int((moment.astimezone(zone).utcoffset() or timedelta()).total_seconds()) * 1000


def _changes(zone: tzinfo, start: int, end: int) -> Iterator[tuple[int, int, int]]:
    """Each clock change: its instant, and the offsets before and after."""
    for low in range(start, end, _DAY):
        high = low + _DAY
        before, after = _offset(zone, low), _offset(zone, high)
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if _offset(zone, middle) == before else (low, middle)
            yield high, before, after


def _usual_step(clock: Ints) -> float:
    steps = np.diff(np.sort(clock))
    return float(np.median(steps[steps > 0].astype(float))) if steps.any() else 0.0


def _skips(clock: Ints, low: int, high: int) -> bool:
    """Whether the readings jump over the hour that spring leaves out."""
    before, after = clock[clock < low], clock[clock >= low]
    if not len(before) or not len(after) or after.min() < high:
        return False
    step = _usual_step(clock)
    return bool(after.min() - before.max() >= high - low + step - min(step, high - low) / 2)


def _repeats(clock: Ints, low: int, high: int) -> tuple[NDArray[np.bool_], bool]:
    """Which readings come after autumn's change, and whether the hour before it is there twice."""
    later = clock >= high
    inside = np.flatnonzero((clock >= low) & ~later)
    if not len(inside):
        return later, False
    sparse = _usual_step(clock) >= 0.9 * (high - low)
    steps = np.diff(clock)
    if (steps < 0).sum() > 2 + len(steps) / 10 or (not sparse and (np.diff(clock[inside]) == 0).sum() > 1):
        # Sorted or shuffled rows have lost the turn, so count how often each time occurs.
        outside = np.delete(clock, inside)
        usual = round(len(outside) / len(np.unique(outside))) if len(outside) else 1
        again = pd.Series(clock[inside]).groupby(clock[inside]).cumcount().to_numpy() >= usual
        later[inside] = again
        return later, bool(again.any())
    shown = False
    # Overlapping downloads pass through the hour more than once.
    for rows in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1):
        turns = np.flatnonzero(np.diff(clock[rows]) < (1 if sparse else 0))
        if len(turns):
            later[rows[turns[0] + 1 :]] = shown = True
        else:
            entered = rows[0] > 0 and clock[rows[0] - 1] < low
            later[rows] = not entered and rows[-1] + 1 < len(clock) and clock[rows[-1] + 1] >= high
    return later, shown
