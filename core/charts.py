"""Drawings and plots. One reportlab `Drawing` serves both a page (as SVG) and a PDF."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from font_roboto import Roboto, RobotoBold
from reportlab.graphics import renderSVG
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Drawing, Group, Line, String
from reportlab.graphics.widgets.markers import makeMarker
from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

# reportlab's own fonts lack Polish and Vietnamese letters.
FONT, BOLD = "Roboto", "Roboto-Bold"
pdfmetrics.registerFont(TTFont(FONT, Roboto))
pdfmetrics.registerFont(TTFont(BOLD, RobotoBold))
pdfmetrics.registerFontFamily(FONT, normal=FONT, bold=BOLD)

INK, SOFT, RULE, CONCRETE = (HexColor(code) for code in ("#14212e", "#44525f", "#c5cdd5", "#e4e8ec"))
BLUE, GOOD, BAD, WAIT, ACCENT = (HexColor(code) for code in ("#0b4f9e", "#0c5c2e", "#a31515", "#8a5a00", "#ffc72c"))
PALETTE = (BLUE, HexColor("#c25400"), GOOD, HexColor("#6b3fa0"), HexColor("#00727a"), SOFT)

WIDTH = 540
Point = tuple[float, float]


@dataclass(frozen=True)
class Series:
    name: str
    """Empty to leave it out of the legend."""
    points: Sequence[Point]
    colour: Any = None
    dashed: bool = False
    dots: bool = False


def limit_line(name: str, value: float, start: float, end: float) -> Series:
    return Series(name, [(start, value), (end, value)], BAD, dashed=True)


def text(x: float, y: float, words: str, size: float = 10, anchor: str = "middle", colour: Any = INK) -> String:
    printable = "".join(letter for letter in words if letter.isprintable())
    return String(x, y, printable, fontName=FONT, fontSize=size, textAnchor=anchor, fillColor=colour)


def plot(series: Sequence[Series], x_label: str, y_label: str, height: float = 220, width: float = WIDTH) -> Drawing:
    """Points are in the units that the labels name."""
    series = [one for one in series if len(one.points)]
    colours = [one.colour or PALETTE[index % len(PALETTE)] for index, one in enumerate(series)]
    legend, legend_height = _legend(series, colours, width)
    drawing = Drawing(width, height + legend_height)
    if not series:
        return drawing
    chart = LinePlot()
    chart.x, chart.y, chart.width, chart.height = 56, 34, width - 70, height - 42
    chart.data = [[(float(x), float(y)) for x, y in one.points] for one in series]
    for index, (one, colour) in enumerate(zip(series, colours, strict=True)):
        line = chart.lines[index]
        line.strokeColor, line.strokeWidth = (None if one.dots else colour), 1.1 if one.dashed else 1.8
        line.strokeDashArray = (5, 3) if one.dashed else None
        if one.dots:
            line.symbol = makeMarker("FilledCircle", size=6, fillColor=colour, strokeColor=colour)
    for axis in (chart.xValueAxis, chart.yValueAxis):
        axis.labels.fontName, axis.labels.fontSize, axis.labels.fillColor = FONT, 9, SOFT
        axis.strokeColor, axis.visibleGrid, axis.gridStrokeColor, axis.gridStrokeWidth = SOFT, True, RULE, 0.4
        axis.labelTextFormat = lambda value: f"{round(value, 9):z,g}"
        axis.maximumTicks = 9
    chart.yValueAxis.rangeRound = "both"
    drawing.add(chart)
    drawing.add(text(chart.x + chart.width / 2, 4, x_label))
    drawing.add(Group(text(0, 0, y_label), transform=(0, 1, -1, 0, 11, chart.y + chart.height / 2)))
    legend.translate(0, height + legend_height)
    drawing.add(legend)
    return drawing


def _legend(series: Sequence[Series], colours: Sequence[Any], width: float) -> tuple[Group, float]:
    group, x, y = Group(), 56.0, -10.0
    for one, colour in zip(series, colours, strict=True):
        if not (name := one.name[:40]):
            continue
        length = 34 + 1.12 * pdfmetrics.stringWidth(name, FONT, 9)
        if x + length > width and x > 56:
            x, y = 56, y - 13
        dashes = (4, 2) if one.dashed else None
        start, end, weight = (x + 9, x + 14, 5) if one.dots else (x, x + 16, 2)
        group.add(Line(start, y + 3, end, y + 3, strokeColor=colour, strokeWidth=weight, strokeDashArray=dashes))
        group.add(text(x + 20, y, name, 9, "start"))
        x += length
    return group, 4 - y


def as_svg(drawing: Drawing) -> str:
    svg = renderSVG.drawToString(drawing)
    # An image cannot load the PDF's font, so it takes the tablet's own.
    return re.sub(r"font-family: [^;\"]*", "font-family: Roboto, Arial, sans-serif", svg)
