"""A page's lists as spreadsheets. They are read from the page itself, so they hold just what that person may see.

A list is a table, or the items of one card: its checks, its to-dos, and whatever is marked `data-item`. lists.js finds
and counts them in the same way.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from django.http import Http404

from core import spreadsheets
from core.pages import markup
from core.pages.markup import Element

MOST_ROWS = 10_000
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,2}(?:,\d{3})*|[1-9]\d{0,8})(?:\.\d+)?")
_HEADINGS = ("h1", "h2", "h3")
_ITEM_COLUMNS = ("List", "When", "What", "Status", "Value", "Limit", "Details")

Rows = list[list[str]]


def of_page(html: str, query: Mapping[str, Any]) -> tuple[bytes, str, str]:
    """The file, its name and its type. `table` or `list` counts from 0, and `list=all` takes every card's items."""
    if query["export"] not in ("csv", "xlsx"):
        raise Http404
    page, wanted = markup.parse(html), query.get("filter", "").casefold().split()
    if "list" in query:
        title, header, rows = _items(page, query["list"], wanted)
    else:
        title, header, rows = _table(page, query.get("table", "0"), wanted)
    name, body = f"{title[:60] or 'List'}.{query['export']}", [list(map(_cell, row)) for row in rows]
    if query["export"] == "csv":
        return spreadsheets.as_csv(header, body), name, "text/csv; charset=utf-8"
    return spreadsheets.as_xlsx({"List": (header, body)}), name, spreadsheets.XLSX


def _headed(page: Element) -> Iterator[tuple[Element, Element | None]]:
    """Each element, with the last heading before it that is not an item's own."""
    heading = None
    for element in page.find():
        if element.tag in _HEADINGS and not element.within("[data-item]"):
            heading = element
        yield element, heading


def _table(page: Element, number: str, wanted: list[str]) -> tuple[str, list[str], Rows]:
    tables = ((element, heading) for element, heading in _headed(page) if element.tag == "table")
    table, heading = next((one for index, one in enumerate(tables) if str(index) == number), (None, None))
    if table is None or table.first("tr") is None:
        raise Http404
    header, *rows = (
        [
            text
            for cell in row.find("td", "th")
            for text in (cell.text(), *[""] * (int(cell.attributes.get("colspan") or 1) - 1))
        ]
        for row in table.find("tr")
    )
    rows = [row + [""] * (len(header) - len(row)) for row in rows if _holds(" ".join(row), wanted)]
    kept = [index for index, label in enumerate(header) if label or any(row[index] for row in rows)]
    return _name(heading), [header[index] for index in kept], [[row[index] for index in kept] for row in rows]


def _items(page: Element, number: str, wanted: list[str]) -> tuple[str, list[str], Rows]:
    cards: dict[Element | None, list[tuple[Element, Element | None]]] = {}
    for element, heading in _headed(page):
        if _is_item(element):
            cards.setdefault(element.within(".card"), []).append((element, heading))
    chosen = [one for index, items in enumerate(cards.values()) if number in ("all", str(index)) for one in items]
    if not chosen:
        raise Http404
    rows = [_item_row(item, heading) for item, heading in chosen]
    kept = [index for index in range(len(_ITEM_COLUMNS)) if any(row[index] for row in rows)]
    shown = [row for row, (item, _) in zip(rows, chosen, strict=True) if _holds(item.text(), wanted)]
    header = [_ITEM_COLUMNS[index] for index in kept]
    return _name(page.first("h1")), header, [[row[index] for index in kept] for row in shown]


def _is_item(element: Element) -> bool:
    listed = element.tag == "li" and element.parent is not None and element.parent.is_a(".checks", ".todo")
    # What an empty list says of itself is bare words.
    return bool((listed or element.is_a("[data-item]")) and element.first() and not element.within("form"))


def _item_row(item: Element, heading: Element | None) -> list[str]:
    card, fold = item.within(".card"), item.within("details")
    top = card.first() if card else None
    own = top if top is None or top.is_a(*_HEADINGS) else top.first(*_HEADINGS)
    place = dict.fromkeys(filter(None, map(_name, (own, heading, fold.first("summary") if fold else None))))
    time, numbers, tags = item.first("time"), item.first(".numbers"), list(item.find(".status"))
    what = next((one for one in item.find(*_HEADINGS, "b", "a") if not one.is_a(".button")), None)
    value, limit = (numbers.first(tag) if numbers else None for tag in ("b", "small"))
    # The page strikes these through, which a cell cannot.
    struck = ["Corrected later"] if item.within(".corrected") else []
    return [
        " › ".join(place),
        (time.attributes.get("datetime") or time.text()) if time else "",
        what.text() if what else item.text(*tags),
        "; ".join([*(tag.text() for tag in tags), *struck]),
        value.text() if value else "",
        limit.text() if limit else "",
        item.text(time, what, numbers, *tags).removesuffix(";") if what else "",
    ]


def _name(heading: Element | None) -> str:
    return heading.text(*heading.find(".status")) if heading else ""


def _holds(text: str, wanted: list[str]) -> bool:
    return all(word in text.casefold() for word in wanted)


def _cell(text: str) -> str | float:
    plain = text.replace(",", "")
    # Only where the number reads back as it was written: ticket 1.10 is not 1.1.
    if _NUMBER.fullmatch(text) and plain == str(number := float(plain) if "." in plain else int(plain)):
        return number
    return "" if text == "—" else text
