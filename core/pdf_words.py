"""Plain text for PDFs. It knows no markup, so none can be slipped in, and it is much quicker than a Paragraph."""

import re
from functools import lru_cache
from typing import Any
from unicodedata import normalize

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

# The font has Latin, Greek, Cyrillic and the signs of formulas, but for these.
_SYMBOLS = re.compile("([→←↑↓↔⇒≡∝∠⊥∴])")
_CONTROLS = "".join(map(chr, range(32))).replace("\n", "")
_LOOK_ALIKES = str.maketrans(f"⋅∙✕{_CONTROLS}", "··×" + " " * len(_CONTROLS))


def printable(text: object) -> str:
    # reportlab does not place combining accents, so each is joined to its letter first.
    return normalize("NFC", str(text)).translate(_LOOK_ALIKES)


@lru_cache(maxsize=4096)
def _width(word: str, font: str) -> float:
    """At a size of one point."""
    return sum(stringWidth(part, "Symbol" if odd % 2 else font, 1) for odd, part in enumerate(_SYMBOLS.split(word)))


def _lines(text: str, font: str, room: float) -> list[str]:
    lines, space = [], _width(" ", font)
    for paragraph in text.strip().split("\n"):
        line, used = "", 0.0
        for word in filter(None, paragraph.split(" ")):
            # A word longer than the line, such as a hash, is broken where it must be.
            for index, part in enumerate([word] if _width(word, font) <= room else word):
                gap, width = space if line and not index else 0, _width(part, font)
                if line and used + gap + width > room:
                    lines.append(line)
                    line, used, gap = "", 0, 0
                line, used = f"{line}{' ' if gap else ''}{part}", used + gap + width
        lines.append(line)
    return lines if lines != [""] else []


class Words(Flowable):
    width: float
    height: float

    def __init__(self, text: object, style: ParagraphStyle) -> None:
        super().__init__()
        self.text, self.style = printable(text), style
        self.lines: list[str] = []

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        if width != self.width:
            self.lines = _lines(self.text, self.style.fontName, width / self.style.fontSize)
            self.width, self.height = width, len(self.lines) * self.style.leading
        return self.width, self.height

    def split(self, width: float, height: float) -> list["Words"]:
        self.wrap(width, height)
        fit = int(height / self.style.leading)
        if fit >= len(self.lines):
            # A table that splits a cell takes two parts, or none.
            return []
        parts = [Words("\n".join(lines), self.style) for lines in (self.lines[:fit], self.lines[fit:])]
        return parts if fit > 0 else []

    def drawOn(self, canvas: Any, x: float, y: float, _sW: float = 0) -> None:
        style = self.style
        out = canvas.beginText(x, y + self.height - style.fontSize)
        out.setFont(style.fontName, style.fontSize, style.leading)
        out.setFillColor(style.textColor)
        for line in self.lines:
            *before, last = _SYMBOLS.split(line)
            for plain, symbol in zip(before[::2], before[1::2], strict=True):
                out.textOut(plain)
                out.setFont("Symbol", style.fontSize, style.leading)
                out.textOut(symbol)
                out.setFont(style.fontName, style.fontSize, style.leading)
            out.textLine(last)
        canvas.drawText(out)
