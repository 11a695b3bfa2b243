"""`Channel`: one sensor's readings, and how several downloads of it become one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, tzinfo
from enum import StrEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.errors import BadInput

COLDEST, HOTTEST = -80.0, 250.0
"""°C. A value outside these is a sensor's fault code."""
AGREEMENT = 1.0
"""°C by which two readings of one instant may differ, through rounding, and still be one sensor's."""
HOUR = np.timedelta64(1, "h")

Times = NDArray[np.datetime64]
Floats = NDArray[np.float64]
_RECORD = np.dtype([("milliseconds", "<i8"), ("celsius", "<f8")])


class Role(StrEnum):
    CONCRETE = "concrete"
    AMBIENT = "ambient"
    CYLINDER = "cylinder"
    UNUSED = "unused"
    """Loose, broken or in another bed: kept with its log, and left out of the cure."""


@dataclass(frozen=True, eq=False)
class Channel:
    """Make one with `of`, which sorts the readings and drops faults and repeats."""

    name: str
    times: Times
    """Rising, in milliseconds. UTC where `zone` is set; otherwise the logger's clock, taken as steady."""
    celsius: Floats
    role: Role = Role.CONCRETE
    faults: int = 0
    zone: tzinfo | None = None
    """The clock on which its times are shown."""

    @classmethod
    def of(
        cls,
        name: str,
        times: Times,
        celsius: Floats,
        *,
        role: Role | str = Role.CONCRETE,
        faults: int = 0,
        zone: tzinfo | None = None,
    ) -> Self:
        """Of two readings at one instant the lower stays, so their order cannot matter or add maturity."""
        times, celsius = np.asarray(times, "datetime64[ms]"), np.asarray(celsius, float)
        sound = is_reading(celsius) & ~np.isnat(times)
        dropped = len(sound) - int(sound.sum())
        if dropped:
            times, celsius = times[sound], celsius[sound]
        times, celsius, _ = collapse(times, celsius)
        return cls(name, times, celsius, Role(role), faults + dropped, zone)

    @classmethod
    def from_bytes(
        cls, name: str, data: bytes, *, role: Role | str = Role.CONCRETE, faults: int = 0, zone: tzinfo | None = UTC
    ) -> Self:
        return cls.of(name, *unpack(data), role=role, faults=faults, zone=zone)

    def as_bytes(self) -> bytes:
        return pack(self.times, self.celsius)

    @property
    def first(self) -> datetime:
        return self.moment(self.times[0])

    @property
    def last(self) -> datetime:
        return self.moment(self.times[-1])

    @property
    def hours(self) -> float:
        return float((self.times[-1] - self.times[0]) / HOUR) if len(self.times) else 0.0

    def moment(self, time: np.datetime64) -> datetime:
        """One of `times` on this channel's clock. It is naive only where `zone` is None."""
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=int(time.astype("M8[ms]").astype(np.int64)))
        return moment.astimezone(self.zone) if self.zone else moment.replace(tzinfo=None)

    def instant(self, moment: datetime) -> np.datetime64:
        """The reverse of `moment`."""
        if (moment.tzinfo is None) != (self.zone is None):
            raise BadInput(
                "The log and the times of the cure must both have a time zone, or neither.", field="timezone"
            )
        return np.datetime64(moment.astimezone(UTC).replace(tzinfo=None) if self.zone else moment, "ms")


def pack(times: Times, celsius: Floats) -> bytes:
    """Readings for storing: pairs of little-endian int64 milliseconds since 1970 and float64 °C."""
    records = np.empty(len(times), _RECORD)
    records["milliseconds"], records["celsius"] = times.view(np.int64), celsius
    return records.tobytes()


def unpack(data: bytes) -> tuple[Times, Floats]:
    records = np.frombuffer(data, _RECORD)
    return records["milliseconds"].astype("datetime64[ms]"), records["celsius"].copy()


def pack_channels(channels: Sequence[Channel]) -> tuple[list[dict[str, Any]], bytes]:
    """What describes each channel, and their arrays end to end."""
    arrays = [channel.as_bytes() for channel in channels]
    described = [
        {"name": channel.name, "role": channel.role.value, "faults": channel.faults, "size": len(array)}
        for channel, array in zip(channels, arrays, strict=True)
    ]
    return described, b"".join(arrays)


def unpack_channels(described: Sequence[Mapping[str, Any]], data: bytes, zone: tzinfo) -> list[Channel]:
    start, found = 0, []
    for one in described:
        own = data[start : (start := start + one["size"])]
        found.append(Channel.from_bytes(one["name"], own, role=one["role"], faults=one["faults"], zone=zone))
    return found


def merge(downloads: Iterable[Channel]) -> Channel:
    """One sensor's downloads as one channel, with the first one's name, role and zone, and the most faults of any."""
    parts = list(downloads)
    if not parts:
        raise BadInput("There are no downloads to merge.")
    first = parts[0]
    if len({part.zone is None for part in parts}) > 1:
        raise BadInput("Downloads with and without a time zone cannot be merged.", field="timezone")
    times, low, high = collapse(
        np.concatenate([part.times for part in parts]), np.concatenate([part.celsius for part in parts])
    )
    # Otherwise a second, cooler file could hide the first one's peak.
    if len(clashes := np.flatnonzero(high - low > AGREEMENT)):
        at = clashes[0]
        raise BadInput(
            f"Two downloads of “{first.name}” disagree at {first.moment(times[at]):%Y-%m-%d %H:%M}: {low[at]:.1f} °C "
            f"and {high[at]:.1f} °C. Check that they are from one sensor, and in the right unit."
        )
    return replace(first, times=times, celsius=low, faults=max(part.faults for part in parts))


def is_reading(celsius: Floats) -> NDArray[np.bool_]:
    return (celsius >= COLDEST - 1e-9) & (celsius <= HOTTEST + 1e-9)


def collapse(times: Times, celsius: Floats) -> tuple[Times, Floats, Floats]:
    """Each instant once, in order, with its lowest and its highest reading."""
    ticks = times.view(np.int64)
    if np.all(ticks[1:] > ticks[:-1]):
        return times, celsius, celsius
    order = np.argsort(ticks, kind="stable")
    ticks, celsius = ticks[order], celsius[order]
    starts = np.flatnonzero(np.r_[True, ticks[1:] != ticks[:-1]])
    return ticks[starts].view(times.dtype), np.minimum.reduceat(celsius, starts), np.maximum.reduceat(celsius, starts)
