"""Sorting a logger file's columns into clocks and sensors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables import Column, OpenQuestion, Table
from core.tables.cells import Kind, split_unit
from core.tables.dates import holds_stamps
from core.tables.layout import TIME_WORDS
from qc.curing import headings
from qc.curing.channel import Floats

MOST_CHANNELS = 256
_UNIT_CELL = re.compile(r"\W{0,3}(?:deg\w*\W?)?(?:[cf]|celsius|fahrenheit)\W?", re.IGNORECASE)
_PARTS = {"min": "minute", "sec": "second"}
_SENSOR_KEY = re.compile(
    r"(?:sensor|channel|probe|logger|device|location|tag|ch)[ _]?(?:name|id|no\.?|number|#)?", re.I
)


@dataclass(frozen=True, slots=True)
class Clock:
    date: Column
    time: Column | None = None
    half: Column | None = None

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.date, self.time, self.half) if column]


@dataclass(frozen=True, eq=False)
class Sensor:
    column: Column
    numbers: Floats
    fahrenheit: NDArray[np.bool_]
    stated: NDArray[np.bool_]
    """The rows whose unit the file gives."""
    measured: NDArray[np.bool_]
    """False where a column of units says that the row holds something else, such as humidity."""

    @property
    def name(self) -> str:
        return self.column.name or " ".join(self.column.headings) or f"Column {self.column.index + 1}"

    def celsius(self, unit: str | None, rows: NDArray[np.bool_]) -> Floats:
        open_rows = rows & ~self.stated & ~np.isnan(self.numbers)
        if open_rows.any() and headings.in_kelvin(self.column, self.numbers[np.argmax(open_rows)]):
            raise BadInput(f"“{self.name}” is in kelvin, which is not read. Export the log in °C or °F.")
        if unit is None and open_rows.any():
            row = int(np.argmax(open_rows))
            raise OpenQuestion(
                f"Line {self.column.lines[row]}, column {self.column.index + 1}: the file does not say whether "
                f"{self.column.text(row)} under “{self.name}” is °C or °F. Give the unit.",
                field="unit",
                choices=headings.UNITS,
            )
        fahrenheit = self.fahrenheit | ~self.stated if unit == "degF" else self.fahrenheit
        return np.where(fahrenheit, (self.numbers - 32) / 1.8, self.numbers) if fahrenheit.any() else self.numbers


def find_clocks(table: Table) -> list[Clock]:
    """Usually one; some loggers give each sensor its own."""
    columns = table.columns
    dates = [column for column in columns if column.kind is Kind.DATE]
    if not any(_variety(column) > 1 for column in dates) and not any(column.kind is Kind.TIME for column in columns):
        dates = [column for column in columns if _is_numeric_clock(column)] or dates
    dates = dates or [column for column in columns if _is_numeric_clock(column)] or _in_parts(columns)
    if not dates:
        raise BadInput("No column holds dates. Each reading needs its date and time, like 2026-03-17 14:00.")
    times = [column for column in columns if column not in dates and _is_time(column)]
    clocks = []
    for date in dates:
        time = min(times, key=lambda c: (c.kind is not Kind.TIME, abs(c.index - date.index - 0.1)), default=None)
        half = next(
            (column for column in columns if time and column.index == time.index + 1 and _is_half(column)), None
        )
        clocks.append(Clock(date, time, half))
    # A date that never changes, such as that of a calibration, is no clock.
    most = max(_variety(clock.date) for clock in clocks)
    return [clock for clock in clocks if _variety(clock.date) >= min(most, 2) and 10 * _variety(clock.date) >= most]


def find_key(table: Table) -> Column | None:
    """The column that names each row's sensor, in a file that lists several sensors one under another."""
    for column in table.columns:
        if _SENSOR_KEY.fullmatch(column.name) and column.kind is not Kind.BLANK:
            named = column.kind is Kind.WORDS or (
                sum(
                    other.kind is Kind.NUMBER and not headings.is_other(other)
                    for other in table.columns
                    if other is not column
                )
                and all(text.isdigit() for text in column.distinct[1] if text)
                and 2 * len(column.distinct[1]) <= len(column.cells)
            )
            if named and column.blank.mean() < 0.5:
                return column
    return None


def find_sensors(table: Table, taken: Sequence[Column]) -> list[Sensor]:
    columns = table.columns
    unit_columns = [column for column in columns if _is_units(column)]
    sensors = []
    for column in columns:
        if column in taken or column in unit_columns or column.kind in (Kind.DATE, Kind.TIME):
            continue
        unit = headings.column_unit(column, columns)
        if headings.is_derived(column) or (unit is None and headings.is_other(column)):
            continue
        numbers = column.numbers(small=True)
        if unit is None and (np.isnan(numbers).all() or _counts_rows(column, numbers)):
            continue
        if unit is None and column.kind is Kind.WORDS and not headings.is_thermal(column):
            continue
        sensors.append(_sensor(column, numbers, unit, unit_columns))
    # Beside columns that state a unit, one without is a temperature only if its name says so.
    if any(sensor.stated.any() for sensor in sensors):
        sensors = [sensor for sensor in sensors if sensor.stated.any() or headings.is_thermal(sensor.column)]
    elif any(sensor.column.name for sensor in sensors):
        sensors = [sensor for sensor in sensors if sensor.column.name]
    if not sensors:
        raise BadInput("No column holds temperatures. Head each with a name and its unit, like Girder (°F).")
    check_channels(len(sensors))
    return sensors


def check_channels(count: int) -> None:
    if count > MOST_CHANNELS:
        raise BadInput(f"The file has {count:,} channels, and the limit is {MOST_CHANNELS}.")


def _sensor(column: Column, numbers: Floats, unit: str | None, unit_columns: list[Column]) -> Sensor:
    size = len(numbers)
    fahrenheit, stated, measured = np.full(size, unit == "degF"), np.full(size, unit is not None), np.ones(size, bool)
    sources = []
    if unit is None and unit_columns:
        # Each value's unit follows it, unless the table puts the unit first.
        sources.append(min(unit_columns, key=lambda other: abs(other.index - column.index - 0.1)).distinct)
    if column.cells.dtype == object:
        codes, texts = column.distinct
        sources.append((codes, [split_unit(text)[1] for text in texts]))
    for codes, texts in sources:
        units = np.array([headings.unit_in(text) or ("other" if text else "") for text in texts])
        given = np.isin(units, headings.UNITS)[codes]
        fahrenheit = np.where(given, (units == "degF")[codes], fahrenheit)
        stated |= given
        measured &= (units != "other")[codes]
    return Sensor(column, np.where(measured, numbers, np.nan) if sources else numbers, fahrenheit, stated, measured)


def _in_parts(columns: Sequence[Column]) -> list[Column]:
    """A clock whose year, month, day, hour and minute each have a column, as one column where the year stands."""
    named = {
        re.sub(r"^(min|sec)$|s$", lambda short: _PARTS.get(short[0], ""), one.name.lower()): one for one in columns
    }
    if not {"year", "month", "day"} <= named.keys():
        return []
    cells = np.full(len(columns[0].cells), "", object)
    for name, mark in (("year", ""), ("month", "-"), ("day", "-"), ("hour", " "), ("minute", ":"), ("second", ":")):
        if name in named:
            codes, texts = named[name].distinct
            cells += np.array([mark + text.zfill(2) if text else "" for text in texts], object)[codes]
        elif name == "minute" and "hour" in named:
            cells += np.where(named["hour"].blank, "", ":00").astype(object)
    return [replace(named["year"], kind=Kind.DATE, cells=cells)]


def _first_texts(column: Column) -> set[str]:
    return {column.text(row) for row in range(min(len(column.cells), 500))} - {""}


def _variety(column: Column) -> int:
    return len(_first_texts(column))


def _is_numeric_clock(column: Column) -> bool:
    if not holds_stamps(column):
        return False
    if TIME_WORDS.search(column.name):
        return not re.search("elapsed|run|up ?time", column.name, re.IGNORECASE)
    # With no name to go by, whole numbers that could be days are more likely a count of rows.
    numbers = column.numbers()
    return not headings.is_other(column) and bool(np.nanmax(numbers) > 1e8 or np.any(numbers % 1 > 0))


def _is_time(column: Column) -> bool:
    if re.search("elapsed|duration|interval|zone", column.name, re.IGNORECASE):
        return False
    named = re.fullmatch("time|zeit|uhrzeit|hora|heure|hhmm", column.name, re.IGNORECASE)
    return column.kind is Kind.TIME or (column.kind is Kind.NUMBER and bool(named))


def _is_half(column: Column) -> bool:
    return column.kind is Kind.WORDS and bool({"AM", "PM"} & {text.upper() for text in _first_texts(column)})


def _is_units(column: Column) -> bool:
    if column.kind is not Kind.WORDS:
        return False
    texts = _first_texts(column)
    if re.search(r"unit|uom|scale|einheit", column.name, re.IGNORECASE):
        return any(headings.unit_in(text) or headings.is_other_unit(text) for text in texts)
    # Under another name, a bare C may be a bed's or a status's letter.
    return bool(texts) and all(_UNIT_CELL.fullmatch(text) and (len(text) > 1 or not column.name) for text in texts)


def _counts_rows(column: Column, numbers: Floats) -> bool:
    known = numbers[np.isfinite(numbers)]
    counts = len(known) > 2 and bool(np.all(np.abs(np.diff(known)) == 1))
    return counts and not headings.is_thermal(column) and (column.index == 0 or known.min() <= 1)
