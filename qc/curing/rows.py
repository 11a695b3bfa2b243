"""Sorting a logger file's rows into readings, events and footers, and refusing those that are broken."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables import Column, Stamps, Table, refuse_cells
from core.tables.cells import Kind, kind
from core.tables.layout import TIME_WORDS
from core.tables.table import Mask
from qc.curing.columns import Clock, Sensor


def dated_rows(table: Table, clock: Clock, sensors: list[Sensor], stamps: Stamps, notes: list[str]) -> Mask:
    """The rows that hold readings or faults. A reading with a broken date is refused; events and footers are left."""
    dated = ~np.isnat(stamps.clock)
    valued = np.any([~np.isnan(sensor.numbers) for sensor in sensors], axis=0)
    last = np.flatnonzero(dated & valued).max(initial=-1)
    broken, skipped = np.zeros(len(dated), bool), []
    filled = np.any([~sensor.column.blank for sensor in sensors], axis=0)
    for row in np.flatnonzero(~dated & filled).tolist():
        text = clock.date.text(row)
        if not valued[row]:
            if row < last:
                _refuse_new_header(clock, sensors, row)
        elif text[:1].isdigit() or kind(text) is Kind.DATE or (not text and row < last):
            broken[row] = True
        else:
            skipped.append(row)
    wrong = []
    if clock.time and clock.time.kind is Kind.TIME:
        odd = np.array([kind(text) is not Kind.TIME for text in clock.time.distinct[1]])[clock.time.distinct[0]]
        wrong.append((clock.time, broken & odd, "is not a time of day"))
        broken &= ~odd
    reason = "is not a date and time that can be read" + (", with its time" if clock.time else "")
    wrong.append((clock.date, broken, reason))
    # So that one look at the list is enough, it has the garbled readings too.
    refuse_cells([*wrong, *_garbled(sensors, dated, every=any(rows.any() for _, rows, _ in wrong))])
    if skipped:
        notes.append(f"Left out for having no date: {name_lines(table.lines[skipped])}.")

    if (empty := dated & ~filled).any():
        own = [sensor.column for sensor in sensors]
        for column in table.columns:
            if column.cells.dtype == object and column.kind in (Kind.WORDS, Kind.BLANK) and column not in own:
                # Words on every row are a label; words on a few are events.
                dated &= ~(empty & ~column.blank) if column.blank[valued].any() else True
            elif column.kind is Kind.NUMBER and column.cells.dtype == object and column not in own:
                dated &= ~(empty & ~column.blank & np.isnan(column.numbers(small=True)))
    return dated


def _garbled(sensors: list[Sensor], dated: Mask, *, every: bool) -> Iterator[tuple[Column, Mask, str]]:
    """Cells that start like a number and are none. A few are faults; over a tenth mean that the column is misread."""
    for sensor in sensors:
        if sensor.column.cells.dtype == object:
            (codes, texts), rows = sensor.column.distinct, dated & sensor.measured
            garbled = rows & np.isnan(sensor.numbers) & np.array([text[:1].isdigit() for text in texts])[codes]
            if every or 10 * garbled.sum() > rows.sum():
                yield sensor.column, garbled, "is not a temperature"


def _refuse_new_header(clock: Clock, sensors: list[Sensor], row: int) -> None:
    """Joined downloads repeat their header. A different one may mean other sensors, or another unit."""
    text = clock.date.text(row)
    heads = TIME_WORDS.search(text) or text in clock.date.headings
    if not heads or (text not in (clock.date.name, *clock.date.headings) and _is_label(clock, sensors, row)):
        return
    for sensor in sensors:
        column = sensor.column
        if column.text(row).lower() not in (heading.lower() for heading in ("", column.name, *column.headings)):
            raise BadInput(
                f"Line {column.lines[row]}, column {column.index + 1}: a second table starts here, headed "
                f"“{column.text(row)[:60]}” and not “{sensor.name}”. Save each table as a file of its own."
            )


def _is_label(clock: Clock, sensors: list[Sensor], row: int) -> bool:
    """Whether the row is a line of a repeated preamble, like `Start time,14:00`, and so has no reading under it."""
    below = row + 1
    timed = any(kind(sensor.column.text(row)) in (Kind.DATE, Kind.TIME) for sensor in sensors)
    return timed or kind(clock.date.text(below)) is not clock.date.kind


def name_lines(lines: NDArray[np.int64]) -> str:
    more = f" and {len(lines) - 5:,} more" if len(lines) > 5 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:5]))}{more}"
