"""A table of records. Its header is found by name, and cells stay text: 007 and 12E4 keep their spelling."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.errors import BadInput
from core.tables import workbook
from core.tables.cells import Kind, kind, tidy
from core.tables.limits import check_size
from core.tables.table import Column, Table
from core.text import decode

_HEADER_WITHIN = 60
# How spreadsheets keep a number as text: '007 or ="007".
_FORCED_TEXT = re.compile(r"""^(?:'|="(.*)"$)""")
_SUMS = ("total", "totals", "grand total", "sum", "average", "mean")
_Line = tuple[int, list[str]]


@dataclass(frozen=True)
class _Reading:
    fit: tuple[int, int]
    sheet: str
    text: str
    separator: str
    header: int


def read_records(
    raw: bytes, known: Callable[[str], bool], is_unit: Callable[[str], bool], most_rows: int, code_page: str
) -> Table:
    """`known` says whether a cell is one of the headings looked for. Blank rows and repeated headers are left out."""
    sheets = (
        dict(workbook.sheets(raw)) if workbook.is_workbook(raw) else {"": decode(raw, code_page).replace("\ufeff", "")}
    )
    readings = [
        _Reading(_fit(cells, known), name, text, separator, line)
        for name, text in sheets.items()
        for separator in "\t;,|"
        for line, cells in _split("\n".join(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]), separator)
    ]
    best = max(readings, key=lambda one: one.fit, default=None)
    if best is None or best.fit[1] < 2:
        raise BadInput("The file has no row of headings, in columns separated by commas, semicolons or tabs.")
    lines = _split(best.text, best.separator, strict=True)
    names = next(cells for line, cells in lines if line == best.header)
    body = [(line, cells) for line, cells in lines if line > best.header and cells != names]
    first = ["" if cell in ("-", "—") else cell for cell in body[0][1]] if body else []
    units = first if all(is_unit(cell) for cell in first if cell) else []
    body = body[1:] if units else body
    notes = [f"Only the sheet “{best.sheet}” was read."] if len(sheets) > 1 else []
    while body and _is_footer(body[-1][1]):
        line, cells = body.pop()
        notes.append(f"Line {line}, “{cells[0][:60]}”, was taken for a footer.")
    if not body:
        raise BadInput(f"There are no rows under the headings on line {best.header}.")
    if len(body) > most_rows:
        raise BadInput(f"The table has {len(body):,} rows, and the limit is {most_rows:,}. Import it in parts.")
    check_size(len(body), len(names))
    if spilt := next((line for line, cells in body if len(cells) > len(names)), None):
        raise BadInput(f"Line {spilt} has more cells than there are headings. Look for a comma inside a number.")

    numbers = np.array([line for line, _ in body], np.int64)
    columns = []
    for index, name in enumerate(names):
        texts = [cells[index] if index < len(cells) else "" for _, cells in body]
        holds = kind(next(filter(None, texts), ""))
        under = tuple(filter(None, units[index : index + 1]))
        columns.append(Column(index, name, under, holds, np.array(texts, object), numbers, ""))
    above = tuple(" ".join(filter(None, cells)) for line, cells in lines if line < best.header)
    return Table(tuple(columns), numbers, above, tuple(notes))


def _is_footer(cells: list[str]) -> bool:
    remark = len(cells) == 1 and " " in cells[0] and kind(cells[0]) is Kind.WORDS
    return remark or cells[0].casefold().rstrip(":") in _SUMS


def _fit(cells: list[str], known: Callable[[str], bool]) -> tuple[int, int]:
    words = [cell for cell in cells[:200] if kind(cell) is Kind.WORDS]
    return (sum(map(known, words)), len(words)) if len(words) > 1 else (0, 0)


def _split(text: str, separator: str, *, strict: bool = False) -> list[_Line]:
    """The lines that hold anything, without their empty last cells."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    found, line = [], 1
    try:
        for record in reader:
            if strict and any(cell.count("\n") and cell.count(separator) >= max(len(record) - 1, 2) for cell in record):
                raise csv.Error
            cells = [_FORCED_TEXT.sub(r"\1", tidy(cell)) for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                found.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise BadInput(f"Line {line} opens a quotation mark and does not close it.") from None
    return found
