"""Building blocks for PDF reports. Everything passed in is plain text, and is printed as it is."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import zip_longest
from typing import Any

from reportlab import rl_config
from reportlab.graphics.shapes import Drawing
from reportlab.lib.pagesizes import A4, letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, SimpleDocTemplate, Spacer, Table

from core.charts import ACCENT, BAD, BOLD, CONCRETE, FONT, GOOD, INK, RULE, SOFT, WAIT
from core.checks import Check, Status
from core.pdf_words import Words, printable
from core.units import System
from core.working import Step

_MARGIN = 46
_BODY = ParagraphStyle("body", fontName=FONT, fontSize=9, leading=11.5, textColor=INK)
_SMALL = ParagraphStyle("small", _BODY, fontSize=7.5, leading=9.5, textColor=SOFT)
_STRONG = ParagraphStyle("strong", _BODY, fontName=BOLD)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=20, leading=24, spaceAfter=2)
_HEADING = ParagraphStyle("heading", _STRONG, fontSize=11.5, leading=14, spaceBefore=11, spaceAfter=4)
_STATUS = {
    status: ParagraphStyle(status, _STRONG, textColor=colour)
    for status, colour in ((Status.PASS, GOOD), (Status.FAIL, BAD), (Status.MISSING, WAIT))
}
_REMARK = ParagraphStyle("remark", _STRONG, textColor=WAIT)
_MOST_LEFT_EMPTY = 400
# Spelling a PDF's streams out in ASCII makes it larger, and is slow in Python.
rl_config.useA85 = 0


def _words(text: object, style: ParagraphStyle = _BODY) -> Words:
    return Words(text, style)


def with_note(text: str, *notes: str) -> list[Words]:
    return [_words(text), *(_words(note, _SMALL) for note in notes if note)]


class _Table(Table):
    def split(self, width: float, height: float) -> Any:
        # What is left after a split is offered the same page, where a split row would repeat the header.
        self.splitInRow = int(height > _MOST_LEFT_EMPTY)
        return super().split(width, height)


class Report:
    def __init__(self, title: str, subtitle: str, footer: str, system: System) -> None:
        self.title, self.footer, self.system = title, footer, system
        self.size = letter if system == System.US else A4
        self.width = self.size[0] - 2 * _MARGIN - 12
        self.story: list[Any] = [_words(title, _TITLE), _words(subtitle), Spacer(0, 6)]

    def heading(self, text: str, room: float = 80) -> None:
        """`room` is the height that must be left on the page for the heading to stay on it."""
        self.story += [CondPageBreak(room), _words(text, _HEADING)]

    def paragraph(self, text: str, *, small: bool = False, strong: bool = False, room: float = 0) -> None:
        if room:
            self.story.append(CondPageBreak(room))
        self.story += [_words(text, _SMALL if small else _STRONG if strong else _BODY), Spacer(0, 4)]

    def facts(self, pairs: Iterable[Sequence[str]], columns: int = 4) -> None:
        cells: list[Any] = [[_words(label, _SMALL), _words(value, _STRONG)] for label, value in pairs]
        cells += [""] * (-len(cells) % columns)
        if rows := [cells[start : start + columns] for start in range(0, len(cells), columns)]:
            self._add(rows, [1] * columns, [])

    def table(self, labels: Sequence[str], rows: Iterable[Sequence[Any]], shares: Sequence[float] = ()) -> None:
        """A cell is text, or a list of flowables."""
        body = [[cell if isinstance(cell, list) else _words(cell) for cell in row] for row in rows]
        style = [("BACKGROUND", (0, 0), (-1, 0), CONCRETE), ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE)]
        self._add([[_words(label, _SMALL) for label in labels], *body], shares or [1] * len(labels), style, repeat=1)

    def checks(self, checks: Iterable[Check], remarks: Iterable[str] = ()) -> None:
        """Each remark stands out under the check in the same place."""
        rows = (
            (
                with_note(check.label, " · ".join(filter(None, (check.note, check.clause))))
                + ([_words(remark, _REMARK)] if remark else []),
                check.value_text(self.system),
                check.limit_text(self.system),
                [_words(check.status.capitalize(), _STATUS[check.status])],
            )
            for check, remark in zip_longest(checks, remarks)
        )
        self.table(("Check", "Value", "Limit", "Result"), rows, (9, 2.4, 4.2, 1.7))

    def working(self, steps: Iterable[Step]) -> None:
        rows = (
            (
                with_note(step.label, step.clause),
                with_note(" = ".join(filter(None, (step.symbol, step.formula))), step.terms_text(self.system)),
                step.value_text(self.system),
            )
            for step in steps
        )
        self.table(("Quantity", "Formula and numbers", "Result"), rows, (5, 8, 2.6))

    def drawing(self, drawing: Drawing) -> None:
        drawing.renderScale = min(1, self.width / drawing.width)
        drawing.hAlign = "CENTER"
        self.story += [drawing, Spacer(0, 4)]

    def render(self) -> bytes:
        file = BytesIO()
        margins = {f"{side}Margin": _MARGIN for side in ("left", "right", "top", "bottom")}
        document = SimpleDocTemplate(
            file, pagesize=self.size, title=self.title, author="", creator="Castline", **margins
        )
        # The space under the last table must not get a page of its own.
        story = self.story[:-1] if isinstance(self.story[-1], Spacer) else self.story
        document.build(list(story), onFirstPage=self._frame, onLaterPages=self._frame)
        return file.getvalue()

    def _add(self, rows: list[Any], shares: Sequence[float], style: list[Any], repeat: int = 0) -> None:
        widths = [self.width * share / sum(shares) for share in shares]
        padding = [(f"{side}PADDING", (0, 0), (-1, -1), 2.5) for side in ("TOP", "BOTTOM", "LEFT")]
        style = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONTNAME", (0, 0), (-1, -1), FONT), *padding, *style]
        self.story += [_Table(rows, widths, style=style, repeatRows=repeat), Spacer(0, 4)]

    def _frame(self, canvas: Any, document: Any) -> None:
        width, height = self.size
        canvas.saveState()
        canvas.setFillColor(ACCENT)
        canvas.rect(_MARGIN + 6, height - 38, self.width, 4, stroke=0, fill=1)
        canvas.setFillColor(SOFT)
        canvas.setFont(FONT, 7.5)
        canvas.drawString(_MARGIN + 6, 28, " ".join(printable(self.footer).split())[:130])
        canvas.drawRightString(width - _MARGIN - 6, 28, f"Page {document.page}")
        canvas.restoreState()
