"""A column of dates and times as clock readings. It settles the order of day and month, and joins the times."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables.cells import DATES, TIME, Kind
from core.tables.date_cells import (
    DATE_ORDERS,
    DAY,
    NAT,
    DateCells,
    Ints,
    read_numbers,
    read_texts,
    scale_of,
    to_seconds,
)
from core.tables.errors import OpenQuestion
from core.tables.table import Column

_NEAR = 10 * DAY


@dataclass(frozen=True, eq=False)
class Stamps:
    clock: NDArray[np.datetime64]
    """What the file's clock showed, in milliseconds; NaT where a row has no date that can be read."""
    offsets: NDArray[np.float64]
    """Seconds ahead of UTC where the cell itself says so, else NaN."""
    unix: bool = False
    """Whether they are Unix times, which are on no local clock."""


def holds_stamps(column: Column) -> bool:
    """Whether a column of numbers could be Unix times or a spreadsheet's serial days."""
    return column.kind is Kind.NUMBER and scale_of(column.numbers()) is not None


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
        cells, unix = read_numbers(column.numbers())
    else:
        cells = read_texts(column.cells, DATES)
    if time is not None and not cells.times[cells.times != NAT].any():
        _add_times(cells, column, time, half)
    clocks, untimed = cells.days, cells.times == NAT
    for days in clocks.values():
        unknown = untimed | (days == NAT)
        days += cells.times
        days[unknown] = NAT
    if order:
        readable = np.any([clock != NAT for clock in clocks.values()], axis=0)
        clock = clocks.get(order, clocks["DMY"])
        column.refuse(readable & (clock == NAT), f"is not a date in the order {order}", field="date_order")
    else:
        clock = _settle(clocks, column, near, cells.named_months)
    return Stamps(clock.view("datetime64[ms]"), cells.offsets, unix)


def _settle(clocks: dict[str, Ints], column: Column, near: date | None, named_months: bool) -> Ints:
    """The order that the values allow; then the one with the steadiest step; then the one near the given date."""
    counts = {name: int((clock != NAT).sum()) for name, clock in clocks.items()}
    left: dict[str, Ints] = {}
    for name, clock in clocks.items():
        if counts[name] == max(counts.values()) and not any(np.array_equal(clock, other) for other in left.values()):
            left[name] = clock
    if len(left) == 1:
        return left.popitem()[1]

    times = {name: np.sort(clock[clock != NAT], kind="stable") for name, clock in left.items()}
    uneven = {name: _unevenness(times[name]) for name in left}
    names = [name for name in left if uneven[name] <= 2 * min(uneven.values()) + DAY]
    if len(names) > 1 and near is not None:
        day = (near - date(1970, 1, 1)).days * DAY
        names = [name for name in names if times[name][0] - _NEAR <= day <= times[name][-1] + _NEAR] or names
    # 17-Mar-26 is how spreadsheets write the day first, and year first comes last in the list.
    if len(names) == 1 or named_months:
        return left[names[0]]
    one, other = left[names[0]], left[names[1]]
    row = int(np.argmax((one != other) & (one != NAT) & (other != NAT)))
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


def _add_times(cells: DateCells, column: Column, time: Column, half: Column | None) -> None:
    if time.kind is Kind.NUMBER and np.nanmax(time.numbers(small=True), initial=0) <= 1:
        part = time.numbers(small=True)
        known = part >= 0
        cells.times = np.where(known, to_seconds(np.where(known, part, 0) * DAY).astype(np.int64), NAT)
    else:
        codes, texts = time.distinct
        if time.kind is Kind.NUMBER:
            texts = [re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", text.zfill(4)) if text.isdigit() else "?" for text in texts]
        if half is not None:
            halves, words = half.distinct
            codes, pairs = pd.factorize(codes * len(words) + halves)
            texts = [f"{texts[pair // len(words)]} {words[pair % len(words)]}" for pair in pairs]
        found = read_texts(np.array(texts, object), (TIME,))
        cells.times, cells.offsets = np.where(found.timed, found.times, NAT)[codes], found.offsets[codes]
    # A blank time is midnight only where the date changes.
    dates = column.distinct[0]
    changes = (np.diff(dates, prepend=-1) != 0) | (np.diff(dates, append=-1) != 0)
    cells.times[time.blank & changes] = 0
    # A date written once a day stands for the rows under it.
    source = np.maximum.accumulate(np.where(column.blank & ~time.blank, 0, np.arange(len(dates))))
    cells.days = {name: days[source] for name, days in cells.days.items()}
