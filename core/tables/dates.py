"""A column of dates and times as clock readings. Cells are grouped by shape, and each shape is read as one array."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables.cells import DATES, LONGEST_DATE, MONTHS, TIME, Kind, tidy
from core.tables.commas import NINES
from core.tables.errors import OpenQuestion
from core.tables.table import Column, Mask

DATE_ORDERS = ("MDY", "DMY", "YMD")
DAY = 86_400_000
_NAT = np.iinfo(np.int64).min
_NEAR = 10 * DAY
_SERIAL_1970 = 25_569
_BLOCK = 2**15

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Stamps:
    clock: NDArray[np.datetime64]
    """What the file's clock showed, in milliseconds; NaT where a row has no date that can be read."""
    offsets: NDArray[np.float64]
    """Seconds ahead of UTC where the cell itself says so, else NaN."""
    unix: bool = False
    """Whether they are Unix times, which are on no local clock."""


@dataclass
class _Cells:
    """Milliseconds since 1970 for each order of date, and since midnight; `_NAT` where there is none."""

    days: dict[str, Ints]
    times: Ints
    offsets: NDArray[np.float64]
    timed: Mask
    named_months: bool = False


def holds_stamps(column: Column) -> bool:
    """Whether a column of numbers could be Unix times or a spreadsheet's serial days."""
    return column.kind is Kind.NUMBER and _scale(column.numbers()) is not None


def read_stamps(
    column: Column,
    *,
    time: Column | None = None,
    half: Column | None = None,
    order: str | None = None,
    near: date | None = None,
) -> Stamps:
    """`time` and `half` (AM or PM) are for files that give those their own columns; `near` is a date in the data."""
    if order is not None and order not in DATE_ORDERS:
        raise BadInput(f"“{order}” is not an order of dates. Use {', '.join(DATE_ORDERS)}.", field="date_order")
    unix = False
    if column.kind is Kind.NUMBER:
        cells, unix = _read_numbers(column.numbers())
    else:
        cells = _read_texts(column.cells, DATES)
    if time is not None and not cells.times[cells.times != _NAT].any():
        _add_times(cells, column, time, half)
    clocks, untimed = cells.days, cells.times == _NAT
    for days in clocks.values():
        unknown = untimed | (days == _NAT)
        days += cells.times
        days[unknown] = _NAT
    if order:
        readable = np.any([clock != _NAT for clock in clocks.values()], axis=0)
        clock = clocks.get(order, clocks["DMY"])
        column.refuse(readable & (clock == _NAT), f"is not a date in the order {order}", field="date_order")
    else:
        clock = _settle(clocks, column, near, cells.named_months)
    return Stamps(clock.view("datetime64[ms]"), cells.offsets, unix)


def _settle(clocks: dict[str, Ints], column: Column, near: date | None, named_months: bool) -> Ints:
    """The order that the values allow; then the one with the steadiest step; then the one near the given date."""
    counts = {name: int((clock != _NAT).sum()) for name, clock in clocks.items()}
    left: dict[str, Ints] = {}
    for name, clock in clocks.items():
        if counts[name] == max(counts.values()) and not any(np.array_equal(clock, other) for other in left.values()):
            left[name] = clock
    if len(left) == 1:
        return left.popitem()[1]

    times = {name: np.sort(clock[clock != _NAT], kind="stable") for name, clock in left.items()}
    uneven = {name: _unevenness(times[name]) for name in left}
    names = [name for name in left if uneven[name] <= 2 * min(uneven.values()) + DAY]
    if len(names) > 1 and near is not None:
        day = (near - date(1970, 1, 1)).days * DAY
        names = [name for name in names if times[name][0] - _NEAR <= day <= times[name][-1] + _NEAR] or names
    # 17-Mar-26 is how spreadsheets write the day first, and year first comes last in the list.
    if len(names) == 1 or named_months:
        return left[names[0]]
    one, other = left[names[0]], left[names[1]]
    row = int(np.argmax((one != other) & (one != _NAT) & (other != _NAT)))
    readings = " or ".join(f"{pd.Timestamp(left[name][row], unit='ms').date()} ({name})" for name in names)
    raise OpenQuestion(
        f"Line {column.lines[row]}, column {column.index + 1}: “{column.text(row)}” could be {readings}, "
        "and nothing in the file tells which. Give the date order.",
        field="date_order",
        choices=names,
    )


def _unevenness(times: Ints) -> float:
    steps = np.diff(times)
    steps = steps[steps > 0]
    return float(np.abs(steps - np.median(steps)).sum()) if len(steps) else 0.0


def _scale(values: NDArray[np.float64]) -> int | None:
    """Milliseconds in a unit, for numbers that fall between about 1990 and 2100 as days, seconds or milliseconds."""
    sample = values[np.isfinite(values)][:1000]
    for scale, low, high in ((DAY, 32_874, 73_051), (1000, 6.3e8, 4.1e9), (1, 6.3e11, 4.1e12)):
        if len(sample) and np.mean((sample >= low) & (sample <= high)) > 0.6:
            return scale
    return None


def _read_numbers(values: NDArray[np.float64]) -> tuple[_Cells, bool]:
    scale = _scale(values) or DAY
    with np.errstate(over="ignore"):
        clock = (values - _SERIAL_1970 * (scale == DAY)) * scale
    known = (clock >= 6.3e11) & (clock <= 4.2e12)
    clock = np.where(known, clock, 0)
    if scale == DAY:
        clock = _to_seconds(clock)
    days, times = np.divmod(np.rint(clock).astype(np.int64), DAY)
    offsets = np.full(len(values), np.nan if scale == DAY else 0.0)
    return _Cells({"DMY": np.where(known, days * DAY, _NAT)}, times, offsets, known), scale != DAY


def _to_seconds(milliseconds: NDArray[np.float64]) -> NDArray[np.float64]:
    """Fractions of a day are rounded when saved. Whole minutes come back whole."""
    minutes = np.rint(milliseconds / 60_000) * 60_000
    return minutes if np.all(np.abs(minutes - milliseconds) < 900) else np.rint(milliseconds / 1000) * 1000


def _add_times(cells: _Cells, column: Column, time: Column, half: Column | None) -> None:
    if time.kind is Kind.NUMBER and np.nanmax(time.numbers(small=True), initial=0) <= 1:
        part = time.numbers(small=True)
        known = part >= 0
        cells.times = np.where(known, _to_seconds(np.where(known, part, 0) * DAY).astype(np.int64), _NAT)
    else:
        codes, texts = time.distinct
        if time.kind is Kind.NUMBER:
            texts = [re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", text.zfill(4)) if text.isdigit() else "?" for text in texts]
        if half is not None:
            halves, words = half.distinct
            codes, pairs = pd.factorize(codes * len(words) + halves)
            texts = [f"{texts[pair // len(words)]} {words[pair % len(words)]}" for pair in pairs]
        found = _read_texts(np.array(texts, object), (TIME,))
        cells.times, cells.offsets = np.where(found.timed, found.times, _NAT)[codes], found.offsets[codes]
    # A blank time is midnight only where the date changes.
    dates = column.distinct[0]
    changes = (np.diff(dates, prepend=-1) != 0) | (np.diff(dates, append=-1) != 0)
    cells.times[time.blank & changes] = 0
    # A date written once a day stands for the rows under it.
    source = np.maximum.accumulate(np.where(column.blank & ~time.blank, 0, np.arange(len(dates))))
    cells.days = {name: days[source] for name, days in cells.days.items()}


def _read_texts(cells: NDArray[Any], patterns: tuple[re.Pattern[str], ...]) -> _Cells:
    size = len(cells)
    days = {name: np.full(size, _NAT) for name in DATE_ORDERS}
    found = _Cells(days, np.full(size, _NAT), np.full(size, np.nan), np.zeros(size, bool))
    for shape, rows, letters in _shapes(cells):
        match = next(filter(None, (pattern.fullmatch(shape) for pattern in patterns)), None)
        if match is None:
            continue
        parts = {name: text for name, text in match.groupdict().items() if text}
        values = {name: _digits(letters, *match.span(name)) for name, text in parts.items() if text[0] == "9"}
        found.times[rows] = _time_of_day(parts, values)
        found.timed[rows] = "hour" in parts
        if "sign" in parts:
            offset = 3600 * values["zone_hour"] + 60 * values.get("zone_minute", 0)
            found.offsets[rows] = -offset if parts["sign"] == "-" else offset
            found.times[rows] = np.where(offset > 15 * 3600, _NAT, found.times[rows])
        elif "utc" in parts:
            found.offsets[rows] = 0
        if "c" in parts:
            found.named_months |= "name" in parts
            for name, dates in _days(parts, values).items():
                days[name][rows] = dates
    return found


def _shapes(cells: NDArray[Any]) -> Iterator[tuple[str, Any, NDArray[np.uint8]]]:
    """Each shape, with 9 for every digit; rows that have it; and their bytes. In blocks that fit the CPU's cache."""
    for start in range(0, len(cells), _BLOCK):
        for shape, rows, letters in _block_shapes(cells[start : start + _BLOCK]):
            together = rows[-1] - rows[0] + 1 == len(rows)
            yield shape, slice(start + rows[0], start + rows[-1] + 1) if together else start + rows, letters


def _block_shapes(cells: NDArray[Any]) -> Iterator[tuple[str, Any, NDArray[np.uint8]]]:
    try:
        fixed = cells.astype(f"S{LONGEST_DATE}")
        fixed.tobytes().decode("ascii")
    except UnicodeError:
        texts = (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell) for cell in cells)
        fixed = np.array([tidy(text).encode("latin-1", errors="replace") for text in texts], f"S{LONGEST_DATE}")
    width = -(-int(np.char.str_len(fixed).max(initial=1)) // 8) * 8
    flat = fixed.astype(f"S{width}").tobytes()
    letters = np.frombuffer(flat, np.uint8).reshape(-1, width)
    words = np.frombuffer(flat.translate(NINES), np.uint64).reshape(-1, width // 8)
    codes = np.zeros(len(cells), np.int64)
    for word in words.T:
        if (word != word[0]).any():
            more, different = pd.factorize(word)
            codes = pd.factorize(codes * len(different) + more)[0]
    order = np.argsort(codes, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        shape = words[rows[0]].tobytes().rstrip(b"\0").decode("latin-1")
        block = letters if len(rows) == len(cells) else letters[rows]
        if shape != (plain := " ".join(shape.lstrip(" '").split())):
            runs = re.compile(r"\S+\s?").finditer(shape, len(shape) - len(shape.lstrip(" '")))
            kept = [index for run in runs for index in range(*run.span())]
            block = block[:, kept]
        yield plain.lower(), rows, block


def _digits(letters: NDArray[np.uint8], start: int, end: int) -> Ints:
    value = letters[:, start].astype(np.int64)
    for place in range(start + 1, end):
        value *= 10
        value += letters[:, place]
    value -= ord("0") * int("1" * (end - start))
    return value


def _time_of_day(parts: dict[str, str], values: dict[str, Ints]) -> Ints | int:
    if "hour" not in parts:
        return 0
    hour, minute, second = values["hour"], values["minute"], values.get("second", 0)
    sound = (minute < 60) & (second < 61)
    if parts.get("half") == "p":
        hour = np.where(hour < 12, hour + 12, hour)
    elif parts.get("half") == "a":
        sound &= hour <= 12
        hour = hour % 12
    time = ((hour * 60 + minute) * 60 + second) * 1000
    if "fraction" in parts:
        time += values["fraction"] * 1000 // 10 ** len(parts["fraction"])
    return np.where(sound & (time <= DAY), time, _NAT)


def _days(parts: dict[str, str], values: dict[str, Ints]) -> dict[str, Ints]:
    """The dates under each order. A shape that has only one reading gives it under every order."""

    def read(year: str, month: str, day: str) -> Ints:
        if len(parts[year]) == 1 or len(parts[day]) > 2:
            return np.full(len(values[year]), _NAT)
        years = values[year] + (np.where(values[year] < 70, 2000, 1900) if len(parts[year]) == 2 else 0)
        months = MONTHS[parts["name"]] if "name" in parts else values[month]
        sound = (years >= 1970) & (years < 2200) & (months >= 1) & (months <= 12)
        index = np.where(sound, (years - 1970) * 12 + months - 1, 0)
        days = _MONTH_STARTS[index] + values[day] - 1
        return np.where(sound & (values[day] >= 1) & (days < _MONTH_STARTS[index + 1]), days * DAY, _NAT)

    if "day" in parts:
        return dict.fromkeys(DATE_ORDERS, read("c", "b", "day"))
    if len(parts["a"]) == 4:
        return dict.fromkeys(DATE_ORDERS, read("a", "b", "c"))
    if "name" in parts:
        day_first = read("c", "b", "a")
        return {"DMY": day_first, "MDY": day_first, "YMD": day_first if len(parts["c"]) == 4 else read("a", "b", "c")}
    return {"MDY": read("c", "a", "b"), "DMY": read("c", "b", "a"), "YMD": read("a", "b", "c")}


_MONTH_STARTS = np.arange("1970-01", "2200-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
