"""Text whose columns no separator marks: lined up with spaces, or with each whole row in quotation marks."""

import re
from collections import Counter

from core.tables.layout import Layout, find_layout

_QUOTED_ROW = re.compile(r'^"(.*)"$', re.MULTILINE)
_EDGES = re.compile(r"^ +|(?<! ) +$", re.MULTILINE)
_REPAIRS = (
    # A spreadsheet that does not know the separator holds each row in one cell, and saves it so.
    lambda text: _QUOTED_ROW.sub(r"\1", text).replace('""', '"'),
    lambda text: re.sub(r" {2,}", "\t", _EDGES.sub("", text)),
    lambda text: re.sub(r" ++(?![(\[°]|[AP]M\b)", "\t", _EDGES.sub("", text)),
)


def find_columns(text: str) -> tuple[str, Layout] | None:
    """The text with separators, line for line. Only where the header then has as many cells as the rows."""
    for repair in _REPAIRS:
        layout = find_layout(repair(text[: 2**20]))
        if layout and 1 < layout.named == Counter(len(row.cells) for row in layout.rows).most_common(1)[0][0]:
            return repair(text), layout
    return None
