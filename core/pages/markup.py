"""One of our own rendered pages as a tree, for exports to read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from html.parser import HTMLParser

_VOID = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_IN_A_LINE = {"a", "b", "del", "em", "i", "strong", "sub", "sup"}


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str | None]
    parent: "Element | None" = None
    children: "list[Element | str]" = field(default_factory=list)

    def is_a(self, *names: str) -> bool:
        """Each name is a `tag`, a `.class` or an `[attribute]`."""
        return not self._names.isdisjoint(names)

    @cached_property
    def _names(self) -> set[str]:
        classes = (self.attributes.get("class") or "").split()
        return {self.tag, *(f".{one}" for one in classes), *(f"[{one}]" for one in self.attributes)}

    def find(self, *names: str) -> Iterator["Element"]:
        """The elements inside this one, in the page's order; with names, only those."""
        for child in self.children:
            if isinstance(child, Element):
                if not names or child.is_a(*names):
                    yield child
                yield from child.find(*names)

    def first(self, *names: str) -> "Element | None":
        return next(self.find(*names), None)

    def within(self, *names: str) -> "Element | None":
        """The nearest such element around this one."""
        around = self.parent
        while around and not around.is_a(*names):
            around = around.parent
        return around

    def text(self, *left_out: "Element | None") -> str:
        """As it reads, without its buttons."""
        return " ".join("".join(self._words(left_out)).split())

    def _words(self, left_out: "tuple[Element | None, ...]") -> Iterator[str]:
        for child in self.children:
            if isinstance(child, str):
                yield child
            elif child.tag == "dd":
                yield f" {child.text(*left_out)};"
            elif child not in left_out and not child.is_a("button", ".button"):
                before = "" if child.tag in _IN_A_LINE else " "
                yield before
                yield from child._words(left_out)
                yield ":" if child.tag == "dt" else before


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.root = self.open = Element("", {})

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, dict(attrs), self.open)
        # What a template holds is not yet on the page.
        if tag != "template":
            self.open.children.append(element)
        if tag not in _VOID:
            self.open = element

    def handle_endtag(self, tag: str) -> None:
        closed = self.open if self.open.tag == tag else self.open.within(tag)
        if closed and closed.parent:
            self.open = closed.parent

    def handle_data(self, data: str) -> None:
        self.open.children.append(data)


def parse(html: str) -> Element:
    parser = _Parser()
    parser.feed(html)
    return parser.root
