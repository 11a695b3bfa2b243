"""A workbook's sheets as tab-separated text, so that one reader serves every kind of file."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from python_calamine import CalamineWorkbook

from core.errors import BadInput
from core.tables.limits import LARGEST_UNPACKED, MOST_WORKBOOK_CELLS, check_size

_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_BREAKS = str.maketrans('\t\n\r"', "   ”")


def is_workbook(raw: bytes) -> bool:
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadInput("This is an old .xls workbook, or one with a password. Save it as plain .xlsx or as CSV.")
    return raw.startswith(b"PK\x03\x04")


def sheets(raw: bytes) -> Iterator[tuple[str, str]]:
    """Each sheet's name and text. A line of the text is the row of the same number."""
    try:
        _check_unpacked(raw)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, "\n".join("\t".join(map(_text, row)) for row in rows)
    except (BadInput, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Calamine's panics are no Exception.
        raise BadInput("The file is damaged, or is not an .xlsx workbook. Save it again, or as CSV.") from error


def _check_unpacked(raw: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED or len(parts) > 2000:
            raise BadInput(f"The workbook unpacks to more than {LARGEST_UNPACKED // 2**20} MB. Save it as CSV.")
        archive.getinfo("xl/workbook.xml")
        cells = 0
        for part in parts:
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if b"sheetData" not in content:
                continue
            # A sheet is loaded as a full grid, so one far-off cell in a small file could exhaust the memory.
            rows, letters = 0, {b""}
            for found in _REFERENCE.finditer(content):
                letters.add(found[1])
                rows = max(rows, int(found[2]))
            columns = max(map(_column_number, letters))
            check_size(rows, columns, MOST_WORKBOOK_CELLS)
            cells += rows * columns
            if cells > MOST_WORKBOOK_CELLS:
                raise BadInput(f"The workbook has more than {MOST_WORKBOOK_CELLS:,} cells. Save the table as CSV.")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta) and timedelta() <= cell < timedelta(days=1):
        cell = (datetime.min + cell).time()  # noqa: DTZ901
    # Days held as fractions land a hair before the second that they mean.
    if isinstance(cell, datetime):
        return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(cell, time):
        seconds = round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(cell).translate(_BREAKS)
