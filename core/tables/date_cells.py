"""What each cell of a column could mean as a date and a time. Cells of one shape are read as one array."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.tables.cells import LONGEST_DATE, MONTHS, tidy
from core.tables.commas import NINES
from core.tables.table import Mask

DATE_ORDERS = ("MDY", "DMY", "YMD")
DAY = 86_400_000
NAT = np.iinfo(np.int64).min
_SERIAL_1970 = 25_569
_BLOCK = 2**15

Ints = NDArray[np.int64]


@dataclass
class DateCells:
    """Milliseconds since 1970 for each order of date, and since midnight; `NAT` where there is none."""

    days: dict[str, Ints]
    times: Ints
    offsets: NDArray[np.float64]
    timed: Mask
    named_months: bool = False


def scale_of(values: NDArray[np.float64]) -> int | None:
    """Milliseconds in a unit, for numbers that fall between about 1990 and 2100 as days, seconds or milliseconds."""
    sample = values[np.isfinite(values)][:1000]
    for scale, low, high in ((DAY, 32_874, 73_051), (1000, 6.3e8, 4.1e9), (1, 6.3e11, 4.1e12)):
        if len(sample) and np.mean((sample >= low) & (sample <= high)) > 0.6:
            return scale
    return None


def read_numbers(values: NDArray[np.float64]) -> tuple[DateCells, bool]:
    scale = scale_of(values) or DAY
    with np.errstate(over="ignore"):
        clock = (values - _SERIAL_1970 * (scale == DAY)) * scale
    known = (clock >= 6.3e11) & (clock <= 4.2e12)
    clock = np.where(known, clock, 0)
    if scale == DAY:
        clock = to_seconds(clock)
    days, times = np.divmod(np.rint(clock).astype(np.int64), DAY)
    offsets = np.full(len(values), np.nan if scale == DAY else 0.0)
    return DateCells({"DMY": np.where(known, days * DAY, NAT)}, times, offsets, known), scale != DAY


def to_seconds(milliseconds: NDArray[np.float64]) -> NDArray[np.float64]:
    """Fractions of a day are rounded when saved. Whole minutes come back whole."""
    minutes = np.rint(milliseconds / 60_000) * 60_000
    return minutes if np.all(np.abs(minutes - milliseconds) < 900) else np.rint(milliseconds / 1000) * 1000


def read_texts(cells: NDArray[Any], patterns: tuple[re.Pattern[str], ...]) -> DateCells:
    size = len(cells)
    days = {name: np.full(size, NAT) for name in DATE_ORDERS}
    found = DateCells(days, np.full(size, NAT), np.full(size, np.nan), np.zeros(size, bool))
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
            found.times[rows] = np.where(offset > 15 * 3600, NAT, found.times[rows])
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
    return np.where(sound & (time <= DAY), time, NAT)


def _days(parts: dict[str, str], values: dict[str, Ints]) -> dict[str, Ints]:
    """The dates under each order. A shape that has only one reading gives it under every order."""

    def read(year: str, month: str, day: str) -> Ints:
        if len(parts[year]) == 1 or len(parts[day]) > 2:
            return np.full(len(values[year]), NAT)
        years = values[year] + (np.where(values[year] < 70, 2000, 1900) if len(parts[year]) == 2 else 0)
        months = MONTHS[parts["name"]] if "name" in parts else values[month]
        sound = (years >= 1970) & (years < 2200) & (months >= 1) & (months <= 12)
        index = np.where(sound, (years - 1970) * 12 + months - 1, 0)
        days = _MONTH_STARTS[index] + values[day] - 1
        return np.where(sound & (values[day] >= 1) & (days < _MONTH_STARTS[index + 1]), days * DAY, NAT)

    if "day" in parts:
        return dict.fromkeys(DATE_ORDERS, read("c", "b", "day"))
    if len(parts["a"]) == 4:
        return dict.fromkeys(DATE_ORDERS, read("a", "b", "c"))
    if "name" in parts:
        day_first = read("c", "b", "a")
        return {"DMY": day_first, "MDY": day_first, "YMD": day_first if len(parts["c"]) == 4 else read("a", "b", "c")}
    return {"MDY": read("c", "a", "b"), "DMY": read("c", "b", "a"), "YMD": read("a", "b", "c")}


_MONTH_STARTS = np.arange("1970-01", "2200-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
