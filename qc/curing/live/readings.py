"""The readings that live sensors have posted, and which of them are a cast's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta

import numpy as np

from core.errors import BadInput
from core.people.models import Plant
from plant.casts.models import Cast
from qc.curing.channel import AGREEMENT, Channel, Floats, Times, is_reading, pack, unpack
from qc.curing.headings import role_of
from qc.curing.models import Sensor, SensorDay

MOST_CHANNELS = 64
MOST_IN_A_DAY = 17_280
"""For one channel: a reading every five seconds."""
KEPT = timedelta(days=30)
_LEAD = timedelta(minutes=30)
"""Readings from just before placing give the temperature at placing."""


@dataclass(frozen=True, slots=True)
class Reading:
    channel: str
    time: datetime
    celsius: float


@dataclass
class Receipt:
    new: int = 0
    repeated: int = 0
    faults: int = 0
    conflicts: int = 0
    """Repeats that differ from the reading held, which stands: a later post cannot hide a peak."""


def store(sensor: Sensor, readings: Sequence[Reading]) -> Receipt:
    groups: dict[tuple[str, date], list[Reading]] = {}
    for reading in readings:
        groups.setdefault((reading.channel, reading.time.astimezone(UTC).date()), []).append(reading)
    names = {name for name, _ in groups}
    if len(names | set(sensor.days.values_list("channel", flat=True).distinct())) > MOST_CHANNELS:
        raise BadInput(f"A sensor may have at most {MOST_CHANNELS} channels.", field="readings")
    found = sensor.days.filter(channel__in=names, day__in={day for _, day in groups})
    held, receipt = {(row.channel, row.day): row for row in found}, Receipt()
    for (name, day), group in groups.items():
        row = held.get((name, day)) or SensorDay(sensor=sensor, channel=name, day=day, series=b"")
        times = np.array([round(one.time.timestamp()) * 1000 for one in group], "M8[ms]")
        series = _add(bytes(row.series), times, np.array([one.celsius for one in group]), receipt)
        if series != bytes(row.series):
            row.series = series
            row.save()
    return receipt


def _add(held: bytes, times: Times, celsius: Floats, receipt: Receipt) -> bytes:
    """Each instant keeps one value: the reading held, else the lowest sent, else a fault, which is kept as NaN."""
    old_times, old = unpack(held)
    sound = is_reading(celsius)
    every_time, every = np.r_[old_times, times], np.r_[old, np.where(sound, celsius, np.nan)]
    order = np.lexsort((every, np.arange(len(every)) >= len(old), np.isnan(every), every_time))
    kept_times, firsts = np.unique(every_time[order], return_index=True)
    kept = every[order][firsts]
    if len(kept) > MOST_IN_A_DAY:
        raise BadInput(f"A channel may have at most {MOST_IN_A_DAY:,} readings in a day.", field="readings")
    new = int(np.isfinite(kept).sum() - np.isfinite(old).sum())
    conflicts = int((np.abs(kept[np.searchsorted(kept_times, times[sound])] - celsius[sound]) > AGREEMENT).sum())
    receipt.new += new
    receipt.conflicts += conflicts
    receipt.repeated += int(sound.sum()) - new - conflicts
    receipt.faults += int((~sound).sum())
    return pack(kept_times, kept)


def latest(sensor: Sensor) -> list[Reading]:
    """The last reading of each of its channels."""
    days = {row.channel: row for row in sensor.days.order_by("-day", "channel")[:MOST_CHANNELS][::-1]}
    channels = (Channel.from_bytes(name, bytes(row.series)) for name, row in sorted(days.items()))
    return [Reading(one.name, one.last, float(one.celsius[-1])) for one in channels if len(one.times)]


def of_cast(cast: Cast) -> dict[Sensor, list[Channel]]:
    """What the bed's sensors read from placing until release, or until the bed's next pour."""
    if cast.poured_at is None:
        return {}
    start = (cast.poured_at - _LEAD).astimezone(UTC)
    rows = SensorDay.objects.filter(sensor__bed=cast.bed_id, day__gte=start.date())
    if not rows.exists():
        return {}
    later = Cast.objects.filter(bed=cast.bed_id, poured_at__gt=cast.poured_at).order_by("poured_at")
    end = min(filter(None, (cast.released_at, later.values_list("poured_at", flat=True).first())), default=None)
    if end:
        rows = rows.filter(day__lte=end.astimezone(UTC).date())
    days: dict[tuple[Sensor, str], list[bytes]] = {}
    for row in rows.select_related("sensor").order_by("sensor", "channel", "day"):
        days.setdefault((row.sensor, row.channel), []).append(bytes(row.series))
    zone, found = Plant.current().zone, dict[Sensor, list[Channel]]()
    for (sensor, name), parts in days.items():
        times, celsius = unpack(b"".join(parts))
        seconds = times.view(np.int64) / 1000
        own = (seconds >= start.timestamp()) & (seconds <= (end.timestamp() if end else np.inf))
        channel = Channel.of(f"{sensor.name}: {name}", times[own], celsius[own], role=role_of(name), zone=zone)
        if len(channel.times) and channel.last >= cast.poured_at:
            found.setdefault(sensor, []).append(channel)
    return found


def unrecorded(cast: Cast, recorded: Sequence[Channel]) -> dict[Sensor, list[Channel]]:
    """The cast's live readings, less those that are on record."""
    known, fresh = {channel.name: channel.times for channel in recorded}, dict[Sensor, list[Channel]]()
    for sensor, channels in of_cast(cast).items():
        for channel in channels:
            new = ~np.isin(channel.times, known.get(channel.name, channel.times[:0]))
            if new.any():
                part = replace(channel, times=channel.times[new], celsius=channel.celsius[new])
                fresh.setdefault(sensor, []).append(part)
    return fresh
