"""A page's table as a spreadsheet. It is read from the page itself, so it holds just what that person may see."""

import re
from collections.abc import Mapping
from html.parser import HTMLParser
from typing import Any

from django.http import Http404

MOST_ROWS = 10_000
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,2}(?:,\d{3})*|[1-9]\d{0,8})(?:\.\d+)?")


class _Tables(HTMLParser):
    """Each table's nearest heading and its rows of text. Buttons are left out."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[tuple[str, list[list[list[str]]]]] = []
        self._heading: list[str] = []
        self._words: list[str] | None = None
        self._skipped = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if tag in ("h1", "h2", "h3"):
            self._words = self._heading = []
        elif tag == "table":
            self.found.append((_joined(self._heading), []))
        elif tag == "tr" and self.found:
            self.found[-1][1].append([])
        elif tag in ("td", "th") and self.found and self.found[-1][1]:
            self._words = []
            self.found[-1][1][-1] += [self._words, *([] for _ in range(int(given.get("colspan") or 1) - 1))]
        elif tag == "button" or "button" in (given.get("class") or "").split():
            self._skipped = tag
        elif tag in ("br", "small", "li", "div", "p"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._skipped:
            self._skipped = ""
        elif tag in ("td", "th", "h1", "h2", "h3"):
            self._words = None

    def handle_data(self, data: str) -> None:
        if self._words is not None and not self._skipped:
            self._words.append(data)


def _joined(words: list[str]) -> str:
    return " ".join("".join(words).split())


def of_page(html: str, query: Mapping[str, Any]) -> tuple[bytes, str, str]:
    """The file, its name and its type. `table` counts the page's tables from 0; rows must hold `filter`'s words."""
    from core import spreadsheets

    tables = _Tables()
    tables.feed(html)
    title, cells = {str(index): one for index, one in enumerate(tables.found)}.get(query.get("table", "0"), ("", []))
    if not cells or query["export"] not in ("csv", "xlsx"):
        raise Http404
    header, *rows = ([_joined(words) for words in row] for row in cells)
    wanted = query.get("filter", "").casefold().split()
    rows = [row for row in rows if all(word in " ".join(row).casefold() for word in wanted)]
    kept = [
        index
        for index, label in enumerate(header)
        if label or any(row[index : index + 1] not in ([], [""]) for row in rows)
    ]
    header, body = [header[index] for index in kept], [[_cell(row, index) for index in kept] for row in rows]
    name = f"{title[:60] or 'List'}.{query['export']}"
    if query["export"] == "csv":
        return spreadsheets.as_csv(header, body), name, "text/csv; charset=utf-8"
    return spreadsheets.as_xlsx({"List": (header, body)}), name, _XLSX


def _cell(row: list[str], index: int) -> str | float:
    text = row[index] if index < len(row) else ""
    plain = text.replace(",", "")
    # Only where the number reads back as it was written: ticket 1.10 is not 1.1.
    if _NUMBER.fullmatch(text) and plain == str(number := float(plain) if "." in plain else int(plain)):
        return number
    return "" if text == "—" else text
