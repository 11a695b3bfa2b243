"""`read_log`: a temperature logger's file, from any logger, as channels."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from datetime import timezone as fixed_zone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables import DATE_ORDERS, LARGEST_FILE, Column, OpenQuestion, Stamps, read_stamps, read_table
from core.tables.cells import Kind
from core.tables.table import Mask
from qc.curing.channel import AGREEMENT, Channel, Floats, Role, Times, collapse, is_reading, merge
from qc.curing.clock import find_zone, stated_zone, to_utc
from qc.curing.columns import Clock, Sensor, check_channels, find_clocks, find_key, find_sensors
from qc.curing.headings import UNITS, preamble_unit, role_of
from qc.curing.rows import dated_rows, name_lines

__all__ = ["DATE_ORDERS", "LARGEST_FILE", "UNITS", "Channel", "Log", "OpenQuestion", "Role", "merge", "read_log"]

LONGEST_NAME = 150


@dataclass(frozen=True, slots=True)
class Log:
    channels: tuple[Channel, ...]
    """In the file's order, with different names. Each has at least one reading."""
    notes: tuple[str, ...] = ()
    """What was dropped or decided, for the person who imports the file."""
    fahrenheit: bool = False
    """Whether the file was in °F. The channels never are."""


def read_log(
    raw: bytes,
    *,
    unit: str | None = None,
    date_order: str | None = None,
    timezone: str | tzinfo | None = None,
    near: date | None = None,
    progress: Callable[[float, str], None] = lambda share, doing: None,
) -> Log:
    """`unit` and `date_order` answer an `OpenQuestion`; `near` is the pour's date. With `timezone`, times are UTC."""
    if unit and unit not in UNITS:
        raise BadInput(f"“{unit}” is not a unit of temperature. Use {' or '.join(UNITS)}.", field="unit")
    zone = find_zone(timezone or None)
    near = near.date() if isinstance(near, datetime) else near
    progress(0.05, "Finding the table")
    table = read_table(raw)
    progress(0.45, "Reading the dates")
    clocks, key = find_clocks(table), find_key(table)
    taken = [column for clock in clocks for column in clock.columns] + ([key] if key else [])
    sensors = find_sensors(table, taken)
    notes = list(table.notes)
    stated_unit = preamble_unit(table.preamble)
    if unit and (stated_unit or all(sensor.stated.any() for sensor in sensors)):
        notes.append("The file states its own unit, and that was used.")

    channels: list[Channel] = []
    for clock, group in _by_clock(clocks, sensors):
        stamps = read_stamps(clock.date, time=clock.time, half=clock.half, order=date_order or None, near=near)
        dated = dated_rows(table, clock, group, stamps, notes)
        for label, rows in _by_sensor(key, dated):
            times, kept = _instants(stamps, rows, clock, zone, notes)
            for sensor in group:
                name = _printable(f"{label} {sensor.name}")[:LONGEST_NAME].strip()
                if not label:
                    progress(0.6 + 0.35 * sensors.index(sensor) / len(sensors), f"Reading {name}")
                own = rows & sensor.measured
                celsius = sensor.celsius(stated_unit or unit or None, own)
                if own.any() and (
                    channel := _channel(name, sensor, _only(times, _only(own, rows)), celsius, own, notes)
                ):
                    channels.append(replace(channel, zone=kept))
                    check_channels(len(channels))
    if not channels:
        names = ", ".join(f"“{sensor.name}”" for sensor in sensors[:5])
        raise BadInput(f"There is no reading between −80 and 250 °C under {names}.")
    used = taken + [sensor.column for sensor in sensors]
    if unused := [column.name for column in table.columns if column.kind is Kind.NUMBER and column not in used]:
        notes.append(f"Not read as temperatures: {'; '.join(name or 'a column with no name' for name in unused)}.")
    fahrenheit = sensors[0].fahrenheit.any() if sensors[0].stated.any() else (stated_unit or unit) == "degF"
    return Log(_named_apart(channels), tuple(dict.fromkeys(map(_printable, notes))), bool(fahrenheit))


def _printable(words: str) -> str:
    return "".join(letter for letter in words if letter.isprintable())


def _by_clock(clocks: list[Clock], sensors: list[Sensor]) -> Iterator[tuple[Clock, list[Sensor]]]:
    """A sensor keeps the time that stands to its left; of several side by side, the first."""
    groups: dict[int, list[Sensor]] = {}
    current, previous = 0, -1
    for sensor in sensors:
        between = [at for at, clock in enumerate(clocks) if previous < clock.date.index < sensor.column.index]
        current, previous = (between[0] if between else current), sensor.column.index
        groups.setdefault(current, []).append(sensor)
    return ((clocks[at], group) for at, group in groups.items())


def _by_sensor(key: Column | None, rows: Mask) -> Iterator[tuple[str, Mask]]:
    if key is None:
        if rows.any():
            yield "", rows
        return
    codes, texts = key.distinct
    labels: dict[str, list[int]] = {}
    for code in np.unique(codes[rows]):
        labels.setdefault(texts[code], []).append(code)
    check_channels(len(labels))
    for label, same in labels.items():
        yield label, rows & np.isin(codes, same)


def _instants(
    stamps: Stamps, rows: Mask, clock: Clock, zone: tzinfo | None, notes: list[str]
) -> tuple[Times, tzinfo | None]:
    ticks, offsets = stamps.clock[rows].view(np.int64), stamps.offsets[rows]
    known = ~np.isnan(offsets)
    if known.all():
        first = fixed_zone(timedelta(seconds=float(offsets[np.argmin(ticks)])))
        return (ticks - (offsets * 1000).astype(np.int64)).view("M8[ms]"), (zone or UTC) if stamps.unix else first
    if known.any():
        clock.date.refuse(rows & np.isnan(stamps.offsets), "has no offset from UTC, though other rows have one")
    stated = stated_zone(" ".join(text for column in clock.columns for text in (column.name, *column.headings)))
    instants, kept = to_utc(ticks, zone, stated)
    if zone is not None and kept is not zone:
        notes.append(f"The logger's clock was read as {kept} throughout, which differs from {zone}.")
    return instants.view("M8[ms]"), kept


def _channel(name: str, sensor: Sensor, times: Times, celsius: Floats, rows: Mask, notes: list[str]) -> Channel | None:
    column = sensor.column
    celsius = _only(celsius, rows)
    sound = is_reading(celsius)
    if not sound.any():
        notes.append(f"“{name}” has no reading, only blanks or fault codes, and was left out.")
        return None
    # A fault that overlapping downloads repeat counts once.
    faults = len(np.unique(times[~sound]))
    if faults:
        notes.append(f"“{name}”: dropped as blanks or fault codes: {name_lines(column.lines[rows][~sound])}.")
    instants, low, high = collapse(_only(times, sound), _only(celsius, sound))
    clashes = high - low > AGREEMENT
    if clashes.any():
        lines = name_lines(column.lines[rows][times == instants[np.argmax(high - low)]])
        if 3 * clashes.sum() > len(instants):
            raise BadInput(
                f"“{name}” has different readings at the same time all through the file, as on {lines}. "
                "Check that the times are whole, with AM and PM, and that the column holds one sensor."
            )
        notes.append(
            f"“{name}” has different readings at the same time, as on {lines}. The lower were kept, and the highest "
            f"left out is {high[clashes].max():.1f} °C. If the clock was put back an hour, give the time zone."
        )
    return Channel(name, instants, low, role_of(name), faults)


def _only(values: NDArray[Any], rows: Mask) -> NDArray[Any]:
    """Most logs lose no row, and then need no copy."""
    return values if rows.all() else values[rows]


def _named_apart(channels: list[Channel]) -> tuple[Channel, ...]:
    seen: Counter[str] = Counter()
    named = []
    for channel in channels:
        name = channel.name
        while seen[name]:
            seen[channel.name] += 1
            name = f"{channel.name} ({seen[channel.name]})"
        seen[name] += 1
        named.append(replace(channel, name=name))
    return tuple(named)
