"""Finding the table among a file's first lines: its separator, its headings and its first row."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from core.tables.cells import Kind, kind, split_unit, tidy
from core.tables.limits import MOST_COLUMNS

SAMPLE_LINES = 1000
TIME_WORDS = re.compile(r"date|time|stamp|epoch|unix|zeit|datum|fecha|hora|heure|^(?:ts|t|day|utc)$", re.IGNORECASE)
_SEPARATORS = "\t;,|"
_MOST_HEADINGS = 6
_DECIMAL_COMMA = re.compile(r",(?:\d\d?|\d{4,})(?![\d.,])|(?<!\d)0,|\d{4},")
_UNIT_ONLY = re.compile(r"[(\[].*[)\]]|\W*(?:deg\w*\W*)?(?:[cf]|celsius|fahrenheit)|%|", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    """The number of lines before it."""
    cells: tuple[str, ...]
    kinds: tuple[Kind, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def kind(self, index: int) -> Kind:
        return self.kinds[index] if index < len(self.kinds) else Kind.BLANK


@dataclass(frozen=True)
class Layout:
    separator: str
    preamble: tuple[Row, ...]
    headings: tuple[Row, ...]
    """The row of names, then the rows stacked with it. Empty where the table has no header."""
    rows: tuple[Row, ...]
    """The first rows of data."""
    anchor: int
    """The column whose dates, or else numbers, mark a row as data."""

    @cached_property
    def named(self) -> int:
        """The number of columns up to the last one with a heading."""
        return max((at + 1 for row in self.headings for at, cell in enumerate(row.cells) if cell), default=0)

    @cached_property
    def decimal(self) -> str:
        """Empty where nothing tells, or only numbers like 5,800."""
        numbers = [
            cell if cell[-1].isdigit() else split_unit(cell)[0]
            for row in self.rows
            for cell, held in zip(row.cells, row.kinds, strict=True)
            if held is Kind.NUMBER
        ]
        commas = sum(bool(_DECIMAL_COMMA.search(cell)) for cell in numbers if "," in cell)
        points = sum("." in cell for cell in numbers)
        return "," if commas > points else "." if points else ""


def find_layout(text: str) -> Layout | None:
    start = text[: 2**20]
    samples = {mark: _split(start, mark) for mark in _SEPARATORS if mark in start}
    if not samples:
        return None
    # The comma comes late, so that a tie goes to the separator that cannot be a decimal mark.
    separator = max(samples, key=lambda mark: _fit(samples[mark]))
    rows = samples[separator]
    anchor, anchor_kind = _anchor(rows)
    data = [row for row in rows if row.kind(anchor) is anchor_kind]
    if not data:
        return None
    shapes = Counter(row.kinds for row in data if Kind.NUMBER in row.kinds) or Counter(row.kinds for row in data)
    values = [index for index, held in enumerate(shapes.most_common(1)[0][0]) if held in (Kind.NUMBER, Kind.DATE)]

    # Rows that could be a header cut the file into runs. The table is the first run with a few sound rows.
    runs: list[tuple[list[Row], list[Row]]] = [([], [])]
    for row in rows:
        if _is_data(row, anchor, anchor_kind):
            runs[-1][1].append(row)
        elif _may_head(row, values, anchor):
            if runs[-1][1]:
                runs.append(([], []))
            runs[-1][0].append(row)
    sound = [sum(_is_sound(row, values, anchor, anchor_kind) for row in body) for _, body in runs]
    chosen = next(index for index, count in enumerate(sound) if count >= min(3, max(sound)) and runs[index][1])
    # A first download of a row or two, under the same header.
    last_heading = [head[-1].cells if head else None for head, _ in runs]
    above, body = runs[last_heading.index(last_heading[chosen])]
    headings = _headings(above[-_MOST_HEADINGS:], anchor, values)
    top = min(row.line for row in (*headings, body[0]))
    first_rows = tuple(row for row in rows if row.line >= body[0].line and _is_data(row, anchor, anchor_kind))
    return Layout(separator, tuple(row for row in rows if row.line < top), headings, first_rows, anchor)


def _split(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = [], 0
    try:
        for record in islice(reader, SAMPLE_LINES):
            cells = tuple(map(tidy, record[: MOST_COLUMNS + 1]))
            if any(cells):
                rows.append(Row(line, cells, tuple(map(kind, cells))))
            line = reader.line_num
    except csv.Error:
        pass  # An endless cell ends the sample; reading the body names the cause.
    return rows


def _fit(rows: list[Row]) -> tuple[int, int]:
    split = [row.kinds for row in rows if len(row.kinds) > 1]
    valued = sum(Kind.NUMBER in kinds or Kind.DATE in kinds for kinds in split)
    return sum(Kind.DATE in kinds for kinds in split) + valued, len(split)


def _anchor(rows: list[Row]) -> tuple[int, Kind]:
    dates, numbers = (
        Counter(index for row in rows for index, held in enumerate(row.kinds) if held is wanted).most_common(1)
        for wanted in (Kind.DATE, Kind.NUMBER)
    )
    timed = sum(Kind.TIME in row.kinds for row in rows)
    if dates and (not numbers or 4 * dates[0][1] >= numbers[0][1] or 2 * timed >= numbers[0][1]):
        return dates[0][0], Kind.DATE
    return (numbers[0][0] if numbers else 0), Kind.NUMBER


def _is_data(row: Row, anchor: int, anchor_kind: Kind) -> bool:
    """A row whose date is left out or mistyped is still data, so that it is reported and not taken for a header."""
    if row.kind(anchor) is anchor_kind:
        return True
    return Kind.NUMBER in row.kinds and (Kind.TIME in row.kinds or row.cell(anchor)[:1].isdigit())


def _may_head(row: Row, values: list[int], anchor: int) -> bool:
    filled = [index for index, cell in enumerate(row.cells) if cell]
    return len(filled) > 1 or (filled[0] in values and filled[0] not in (0, anchor))


def _is_sound(row: Row, values: list[int], anchor: int, anchor_kind: Kind) -> bool:
    labelled = row.kind(0) is Kind.WORDS and 0 in values
    others = [row.kind(index) for index in values if index != anchor]
    return row.kind(anchor) is anchor_kind and not labelled and (not others or Kind.NUMBER in others)


def _headings(rows: list[Row], anchor: int, values: list[int]) -> tuple[Row, ...]:
    named = [
        row
        for row in rows
        if not all(_UNIT_ONLY.fullmatch(cell) for index, cell in enumerate(row.cells) if index != anchor)
    ] or rows
    if not named:
        return ()
    timed = [row for row in named if TIME_WORDS.search(row.cell(anchor)) and not row.cell(anchor).endswith(":")]
    names = timed[-1] if timed else max(reversed(named), key=lambda row: sum(map(bool, row.cells)))
    # A row of units may have “Time” in it too.
    if len(timed) > 1 and timed[-2].line == names.line - 1 and _units_in(names) > _units_in(timed[-2]):
        names = timed[-2]
    at = rows.index(names)
    # A row of group names leaves the first column empty, or repeats its name; a line of the preamble labels it.
    above = [row for row in rows[:at] if row.line == names.line - 1 and row.cell(0) in ("", names.cell(0))]
    # Recorders head only the clock on the last row, and the channels on the labelled rows over it.
    if not above and (unnamed := [index for index in values if index != anchor and not names.cell(index)]):
        touching = [row for back, row in enumerate(reversed(rows[:at]), 1) if row.line == names.line - back]
        above = [row for row in reversed(touching) if all(row.cell(index) for index in unnamed) and not row.cell(1)]
    return (names, *rows[at + 1 :], *above)


def _units_in(row: Row) -> int:
    return sum(bool(cell and _UNIT_ONLY.fullmatch(cell)) for cell in row.cells)
