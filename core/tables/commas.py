"""Decimal commas left unquoted in a comma file, where `17,97,53,24` is 17.97 and 53.24."""

import re
from functools import cache

from core.errors import BadInput
from core.tables.cells import Kind
from core.tables.layout import Layout

NINES = bytes.maketrans(b"012345678", b"9" * 9)
_REMARK = re.compile(r"connect|end of|eof|event|button|coupler|stop|note|comment|remark|serial|name|status", re.I)
_MARK = re.compile(r"connect|end of|eof|button|coupler", re.IGNORECASE)
_WHOLE = re.compile(r" *[+-]?\d{1,6}")
_FRACTION = re.compile(r"\d{1,6}-? *")
_CELL = re.compile(r'(?:^|,)( *"[^"]*" *|[^,]*)')


def has_bare_commas(layout: Layout) -> bool:
    """Rows are longer than the header, and whole numbers spill into columns that have no place for them."""
    if layout.separator != "," or not layout.headings or layout.decimal:
        return False
    takes = _takes_numbers(layout)
    return any(
        len(row.cells) > layout.named
        and any(
            _FRACTION.fullmatch(cell) and (index >= len(takes) or not takes[index])
            for index, cell in enumerate(row.cells)
        )
        for row in layout.rows
    )


def refuse_split_decimals(layout: Layout) -> None:
    """A spreadsheet that opens such a file and saves it in another form leaves each number in two cells."""
    for row in layout.rows if layout.headings else ():
        marks = (index for index, name in enumerate(layout.headings[0].cells) if _MARK.search(name))
        if row.kind(layout.named) is Kind.NUMBER and any(row.kind(index) is Kind.NUMBER for index in marks):
            raise BadInput(
                f"Line {row.line + 1} has more numbers than the header has columns, as if its decimal commas had "
                "been taken for separators. Use the file as the logger saved it."
            )


def join_decimals(body: bytes, layout: Layout) -> bytes:
    """Turn each decimal comma into a point. A row that can be split in two ways is refused."""
    takes = _takes_numbers(layout)
    width = len(layout.headings[0].cells)
    joined = bytearray(body)
    known: dict[bytes, list[int] | None] = {}
    start = 0
    for line, shape in enumerate(body.translate(NINES).split(b"\n"), start=layout.rows[0].line + 1):
        if shape not in known:
            known[shape] = _decimal_commas(shape.decode("latin-1"), takes, width)
        if (places := known[shape]) is None:
            raise BadInput(
                f"Line {line} uses the comma both between columns and in numbers, and nothing tells which is which. "
                "Export the file with semicolons or tabs."
            )
        for place in places:
            joined[start + place] = ord(".")
        start += len(shape) + 1
    return bytes(joined)


def _takes_numbers(layout: Layout) -> list[bool]:
    dated = Kind.DATE in layout.rows[0].kinds
    stamp = [index for index, name in enumerate(layout.headings[0].cells) if re.search("date|time", name, re.I)]
    return [
        (bool(name) or index == 0) and not _REMARK.search(name) and not (dated and index in stamp[:1])
        for index, name in enumerate(layout.headings[0].cells)
    ]


def _decimal_commas(line: str, takes: list[bool], width: int) -> list[int] | None:
    cells = list(_CELL.finditer(line))
    if len(cells) > 2 * width + 8 or len(cells) > 400:
        return None

    @cache
    def ways(cell: int, column: int) -> tuple[tuple[int, ...], ...]:
        """A few of the ways to fit the cells from here on into the columns from here on."""
        if cell == len(cells):
            return ((),)
        text, numeric = cells[cell][1], column < len(takes) and takes[column]
        found = list(ways(cell + 1, column + 1)) if numeric or not _WHOLE.fullmatch(text) else []
        if numeric and cell + 1 < len(cells) and _WHOLE.fullmatch(text) and _FRACTION.fullmatch(cells[cell + 1][1]):
            found += [(cells[cell].end(), *rest) for rest in ways(cell + 2, column + 1)]
        # Two of each length are enough to tell one way from several.
        found.sort(key=len)
        return tuple(way for index, way in enumerate(found) if index < 2 or len(found[index - 2]) != len(way))

    every = ways(0, 0)
    fitting = [way for way in every if len(cells) - len(way) == width] or every
    if not every and not re.search(r"9[-/.:]9|9{9}", line):
        return []  # A footer.
    return list(fitting[0]) if len(fitting) == 1 else None
