"""Tables as CSV and xlsx. Text stays text: nothing that a person typed can become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import IO, Any

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Rows = Iterable[Sequence[Any]]
Sheets = Mapping[str, tuple[Sequence[str], Rows]]

_LONGEST_CELL = 32_767
_MOST_ROWS = 1_048_576
_LONGEST_TITLE = 31
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?[\d,]*\.?\d+")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _plain(value: Any) -> Any:
    """A number, a date, text or None. A time keeps its zone's clock, since a cell has no zone."""
    if isinstance(value, datetime):
        return value.replace(tzinfo=None, microsecond=0)
    if value is None or isinstance(value, int | date) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return _NOT_XML.sub("\ufffd", str(value))


def _csv_cell(value: Any) -> Any:
    value = _plain(value)
    # CSV has no types, so an apostrophe is the only way to say that this is text.
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value


def write_csv(file: IO[bytes], header: Sequence[str], rows: Rows) -> None:
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text.detach()


def as_csv(header: Sequence[str], rows: Rows) -> bytes:
    file = io.BytesIO()
    write_csv(file, header, rows)
    return file.getvalue()


def write_xlsx(file: IO[bytes], sheets: Sheets) -> None:
    """Row by row, in constant memory. A table too long for one sheet goes on in the next."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book, bold = Workbook(write_only=True), Font(bold=True)

    def cell(sheet: Any, value: Any, heading: bool = False) -> Any:
        value = _plain(value)
        if not isinstance(value, str):
            return value
        if len(value) > _LONGEST_CELL:
            value = f"{value[: _LONGEST_CELL - 1]}…"
        if not heading and not value.startswith(("=", "#")):
            return value
        typed = WriteOnlyCell(sheet, value)
        typed.data_type = "s"
        if heading:
            typed.font = bold
        return typed

    def begin(name: str, header: Sequence[str]) -> Any:
        from openpyxl.utils import get_column_letter

        sheet = book.create_sheet(_title(name, book.sheetnames))
        sheet.freeze_panes = "A2"
        for number, label in enumerate(header, 1):
            sheet.column_dimensions[get_column_letter(number)].width = min(max(len(str(label)) + 3, 19), 40)
        sheet.append([cell(sheet, label, heading=True) for label in header])
        return sheet

    for name, (header, rows) in (sheets or {"Sheet": ((), ())}).items():
        sheet = begin(name, header)
        for count, row in enumerate(rows):
            if count and count % (_MOST_ROWS - 1) == 0:
                sheet = begin(name, header)
            sheet.append([cell(sheet, value) for value in row])
    book.save(file)


def as_xlsx(sheets: Sheets) -> bytes:
    file = io.BytesIO()
    write_xlsx(file, sheets)
    return file.getvalue()


def _title(name: str, taken: Sequence[str]) -> str:
    words = " ".join(re.sub(r"[\\/*?:\[\]']", " ", _NOT_XML.sub(" ", name)).split()) or "Sheet"
    title, number = words[:_LONGEST_TITLE], 1
    while title.lower() in map(str.lower, taken):
        number += 1
        title = f"{words[: _LONGEST_TITLE - 4]} {number}"
    return title
