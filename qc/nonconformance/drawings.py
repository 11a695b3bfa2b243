"""Bar charts of non-conformances."""

from collections.abc import Sequence
from typing import Any

from reportlab.graphics.charts.barcharts import HorizontalBarChart, VerticalBarChart
from reportlab.graphics.shapes import Drawing

from core.charts import BLUE, FONT, INK, SOFT, WIDTH
from qc.nonconformance.tally import Bar

MOST_BARS = 12


def ranked(bars: Sequence[Bar]) -> Drawing:
    """The first at the top."""
    bars = bars[:MOST_BARS][::-1]
    chart, drawing = HorizontalBarChart(), Drawing(WIDTH, 24 * len(bars) + 8)
    chart.x, chart.y, chart.width, chart.height = 170, 4, WIDTH - 210, 24 * len(bars)
    chart.barLabels.boxAnchor, chart.barLabels.dx = "w", 5
    names = ["".join(filter(str.isprintable, bar.label))[:28] for bar in bars]
    return _finish(drawing, chart, bars, names)


def monthly(bars: Sequence[Bar]) -> Drawing:
    chart, drawing, step = VerticalBarChart(), Drawing(WIDTH, 170), -(-len(bars) // 6)
    chart.x, chart.y, chart.width, chart.height = 24, 24, WIDTH - 48, 126
    chart.barLabels.nudge = 8
    names = [bar.label if (len(bars) - number) % step == 0 else "" for number, bar in enumerate(bars, 1)]
    return _finish(drawing, chart, bars, names)


def _finish(drawing: Drawing, chart: Any, bars: Sequence[Bar], names: list[str]) -> Drawing:
    chart.data, chart.categoryAxis.categoryNames = [[bar.count for bar in bars]], names
    chart.valueAxis.visible, chart.valueAxis.valueMin = False, 0
    chart.valueAxis.valueMax = max(1, *chart.data[0])
    chart.categoryAxis.strokeColor, chart.categoryAxis.visibleTicks = SOFT, False
    chart.bars[0].fillColor, chart.bars.strokeColor, chart.barLabelFormat = BLUE, None, "%d"
    for labels in (chart.barLabels, chart.categoryAxis.labels):
        labels.fontName, labels.fontSize, labels.fillColor = FONT, 11, INK
    drawing.add(chart)
    return drawing
