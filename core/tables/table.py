"""`read_table`: from a file's bytes to columns that know their lines."""

import csv
import io
import math
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.errors import BadInput
from core.tables import workbook
from core.tables.cells import Kind, kind, number, split_unit, tidy
from core.tables.columnless import find_columns
from core.tables.commas import has_bare_commas, join_decimals, refuse_split_decimals
from core.tables.errors import MOST_PROBLEMS, BadCells, Problem
from core.tables.layout import Layout, find_layout
from core.tables.limits import LARGEST_FILE, check_size
from core.text import decode

Mask = NDArray[np.bool_]
_TYPES = {Kind.DATE: "S64", Kind.TIME: object, Kind.WORDS: object}


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    """Counted from 0."""
    name: str
    headings: tuple[str, ...]
    """What stands in the header's other rows, such as a unit."""
    kind: Kind
    """What most of its first cells hold."""
    cells: NDArray[Any]
    """Floats, or objects; or, for dates, UTF-8 bytes, because making a string of each takes most of the time."""
    lines: NDArray[np.int64]
    decimal: str

    @property
    def _factors(self) -> tuple[NDArray[np.intp], NDArray[Any]]:
        cells = self.cells.astype(object) if self.cells.dtype.kind == "S" else self.cells
        codes, found = pd.factorize(cells, use_na_sentinel=False)
        return codes, found

    @cached_property
    def distinct(self) -> tuple[NDArray[np.intp], list[str]]:
        """Each row's place in a list of the column's different texts, so that each is looked at once."""
        codes, found = self._factors
        return codes, [_text(cell) for cell in found]

    @cached_property
    def blank(self) -> Mask:
        if self.cells.dtype.kind == "f":
            return np.isnan(self.cells)
        codes, texts = self.distinct
        return np.array([not text for text in texts], bool)[codes]

    def text(self, row: int) -> str:
        return _text(self.cells[row])

    def numbers(self, *, small: bool = False) -> NDArray[np.float64]:
        """NaN where a cell is no number. `small` says that the values are under 1,000, so 5,800 can only be 5.8."""
        if self.cells.dtype.kind == "f":
            return self.cells
        decimal = self.decimal or ("," if small else "")
        codes, found = self._factors
        values = [
            cell if isinstance(cell, float) else number(split_unit(_text(cell))[0], decimal) for cell in found.tolist()
        ]
        return np.array(values, float)[codes]

    def refuse(self, rows: Mask, reason: str, *, field: str = "") -> None:
        """Raise `BadCells` if any row is marked."""
        refuse_cells([(self, rows, reason)], field=field)


def refuse_cells(marks: Iterable[tuple[Column, Mask, str]], *, field: str = "") -> None:
    """Raise one `BadCells` for the marked rows of several columns, each with its reason, in the file's order."""
    problems, count = [], 0
    for column, rows, reason in marks:
        marked = np.flatnonzero(rows)
        count += len(marked)
        for row in marked[:MOST_PROBLEMS]:
            problems.append(Problem(int(column.lines[row]), column.index + 1, column.text(row), reason))
    if count:
        problems.sort(key=lambda problem: (problem.line, problem.column))
        raise BadCells(problems[:MOST_PROBLEMS], count, field=field)


@dataclass(frozen=True, eq=False)
class Table:
    """Every line under the header is a row, blank lines and footers too: the caller knows what makes a record."""

    columns: tuple[Column, ...]
    lines: NDArray[np.int64]
    """Each row's line in the file, counted from 1."""
    preamble: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def read_table(raw: bytes) -> Table:
    if len(raw) > LARGEST_FILE:
        raise BadInput(f"The file is larger than the limit of {LARGEST_FILE // 2**20} MB.")
    text, notes = _longest_sheet(raw) if workbook.is_workbook(raw) else (decode(raw), [])
    # Loggers pad a file with NULs, which would end a cell early; joined downloads keep their byte-order marks.
    text = text.rstrip("\0\x1a\n ").replace("\0", "\ufffd").replace("\ufeff", "")
    if not text:
        raise BadInput("The file is empty.")
    check_size(text.count("\n"), 1)
    layout = find_layout(text)
    if layout is None or all(len(row.cells) == 1 for row in layout.rows):
        text, layout = find_columns(text) or (text, layout)
    if layout is None:
        raise BadInput("The file holds no rows of data in columns separated by commas, semicolons or tabs.")
    body = text.split("\n", layout.rows[0].line)[-1].encode(errors="replace")
    del text
    decimal = layout.decimal
    if has_bare_commas(layout) and (joined := join_decimals(body, layout)) != body:
        body, decimal = joined, "."
        notes.append("Commas inside the numbers were read as decimal commas.")
    else:
        refuse_split_decimals(layout)

    kinds = _kinds(body, layout)
    frame, lines = _parse(body, layout, kinds, decimal)
    columns = []
    for index in frame:
        name, *others = [row.cell(index) for row in layout.headings] or [""]
        series = frame[index]
        cells = series.to_numpy(float if series.dtype.kind in "fiu" else None if series.dtype.kind == "S" else object)
        held = kinds.get(index, Kind.BLANK)
        columns.append(Column(index, name, tuple(filter(None, others)), held, cells, lines, decimal))
    # Separators inside quotes, or at the ends of lines, make columns that hold nothing.
    while len(columns) > max(layout.named, 1) and columns[-1].blank.all():
        columns.pop()
    if layout.separator == "," and layout.headings:
        _refuse_spill(columns, layout.named)
    preamble = tuple(" ".join(filter(None, row.cells)) for row in layout.preamble)
    return Table(tuple(columns), lines, preamble, tuple(notes))


def _longest_sheet(raw: bytes) -> tuple[str, list[str]]:
    tables = {name: text for name, text in workbook.sheets(raw) if find_layout(text)}
    if not tables:
        raise BadInput("No sheet of the workbook holds rows of data in columns.")
    longest = max(tables, key=lambda name: tables[name].count("\n"))
    others = ", ".join(f"“{name}”" for name in tables if name != longest)
    return tables[longest], [f"Only the longest sheet, “{longest}”, was read, and not {others}."] if others else []


def _kinds(body: bytes, layout: Layout) -> dict[int, Kind]:
    lines = body[: 2**17].decode(errors="replace").split("\n")[:200]
    rows = [row.kinds for row in layout.rows]
    if has_bare_commas(layout):
        rows = [tuple(kind(tidy(cell.strip(' "'))) for cell in line.split(",")) for line in lines]
    counts = Counter(pair for kinds in rows for pair in enumerate(kinds) if pair[1] is not Kind.BLANK)
    return dict(pair for pair, _ in reversed(counts.most_common()))


def _parse(body: bytes, layout: Layout, kinds: dict[int, Kind], decimal: str) -> tuple[Any, NDArray[np.int64]]:
    separator, first = layout.separator, layout.rows[0].line + 1
    marks = body.translate(None, bytes(set(range(256)) - {ord(separator), ord("\n")}))
    ends = np.flatnonzero(np.frombuffer(marks + b"\n", np.uint8) == ord("\n"))
    width = max(int(np.diff(ends, prepend=-1).max()), *(len(row.cells) for row in layout.headings), 1)
    check_size(len(ends), width)
    try:
        with warnings.catch_warnings():
            # A column of numbers with a word in it comes back mixed, and `Column.numbers` sorts that out.
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            frame = pd.read_csv(
                # A full first line, because pandas sizes each block of rows by those that came before.
                io.BytesIO(separator.encode() * (width - 1) + b"\n" + body),
                sep=separator,
                header=None,
                names=range(width),
                index_col=False,
                dtype={index: _TYPES[held] for index, held in kinds.items() if held in _TYPES and index < width},
                decimal=decimal if decimal and separator != "," else ".",
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                na_values=[""],
            ).iloc[1:]
    except (ValueError, OverflowError) as error:
        _record_lines(body, separator, first)
        raise BadInput("The rows cannot be split into columns. Check the file's quotation marks.") from error
    if len(frame) == len(ends):
        return frame, np.arange(first, first + len(ends))
    lines = _record_lines(body, separator, first)
    if len(lines) != len(frame):
        raise BadInput("The rows cannot be split into columns. Check the file's quotation marks.")
    return frame, np.array(lines, np.int64)


def _record_lines(body: bytes, separator: str, first: int) -> list[int]:
    """Where each row starts, if a quoted cell runs over lines. A stray quotation mark must not swallow rows."""
    reader = csv.reader(io.StringIO(body.decode() + "\n"), delimiter=separator, skipinitialspace=True)
    lines = [first]
    try:
        for record in reader:
            inner = [line for cell in record for line in cell.split("\n")[1:]]
            if any(kind(tidy(part)) in (Kind.DATE, Kind.NUMBER) for line in inner for part in line.split(separator)):
                raise csv.Error
            if inner and record[-1].endswith("\n") and not body.endswith(b'"') and not inner[-1]:
                raise csv.Error
            lines.append(first + reader.line_num)
    except csv.Error:
        raise BadInput(f"Line {lines[-1]} opens a quotation mark and does not close it.") from None
    return lines[:-1]


def _refuse_spill(columns: list[Column], named: int) -> None:
    """One stray decimal comma moves the rest of its row a column to the right."""
    if named < len(columns) and columns[named - 1].kind is Kind.NUMBER:
        spilt = ~np.isnan(columns[named].numbers())
        if 2 * spilt.sum() < len(spilt):
            rows = np.zeros(len(spilt), bool)
            for row in np.flatnonzero(spilt)[:MOST_PROBLEMS]:
                rows[row] = all(column.kind is kind(column.text(row)) for column in columns[:named])
            columns[named].refuse(rows, "is past the last heading. Look for a comma inside a number on this line")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    return tidy(cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell))
