"""Plots of strengths, in the reader's units."""

from collections.abc import Iterable, Sequence

from reportlab.graphics.shapes import Drawing

from core import charts
from core.charts import Point, Series
from core.units import Measure, System, convert
from qc.cylinders.calc.control import SIGNAL, Control
from qc.cylinders.calc.regression import Line
from qc.cylinders.calc.sizes import LARGE, SMALL, SizeRange

_TESTS = "Test, the oldest first"


class Plots:
    def __init__(self, system: System) -> None:
        self.system = system

    def of(self, strength: float) -> float:
        return convert(strength, Measure.STRENGTH, self.system)

    def axis(self, name: str) -> str:
        return f"{name}, {Measure.STRENGTH.unit(self.system)}"

    def run(self, strengths: Iterable[float], first: int = 1) -> list[Point]:
        return [(number, self.of(one)) for number, one in enumerate(strengths, first)]

    def control(self, chart: Control, specified: float | None) -> Drawing:
        def level(name: str, value: float | None, colour: object) -> Series:
            points = [] if value is None else [(1, self.of(value)), (len(chart.results), self.of(value))]
            return Series(name, points, colour, dashed=True)

        series = [
            Series("Test", self.run(chart.results), charts.BLUE, dots=True),
            Series("Mean of three", self.run(chart.moving_means, 3), charts.PALETTE[1]),
            level("Mean, and ± 3 s", chart.mean, charts.SOFT),
            *(level("", chart.mean + side * chart.deviation, charts.SOFT) for side in (-3, 3)),
            level("Required mean", chart.required(specified), charts.GOOD),
            level("Specified", specified, charts.BAD),
        ]
        return charts.plot(series, _TESTS, self.axis("Strength"), 240)

    def cusum(self, chart: Control) -> Drawing:
        signal = charts.limit_line(
            "Signal of a fall", self.of(-SIGNAL * chart.deviation or -0.1), 1, len(chart.results)
        )
        return charts.plot([Series("CUSUM", self.run(chart.cusum)), signal], _TESTS, self.axis("Shortfall"), 150)

    def fit(
        self, points: Sequence[Point], line: Line | None, x: str, y: str, *, strengths: bool, limit: float | None = None
    ) -> Drawing:
        """`strengths` says whether x is a strength too."""

        def placed(found: Iterable[Point]) -> list[Point]:
            return [(self.of(across) if strengths else across, self.of(up)) for across, up in found]

        series = [Series("Result", placed(points), charts.BLUE, dots=True)]
        if line:
            xs = [line.least + (line.greatest - line.least) * step / 16 for step in range(17)]
            series.append(Series("Fit", placed((one, line.at(one)) for one in xs), charts.PALETTE[1]))
            for name, band, colour in (
                ("95% limits of the line", line.confidence, charts.PALETTE[1]),
                ("95% limits of one result", line.prediction, charts.SOFT),
            ):
                edges = (placed((one, band(one)[side]) for one in xs) for side in (0, 1))
                series += [Series("" if side else name, edge, colour, dashed=True) for side, edge in enumerate(edges)]
            if limit:
                series.append(Series("Specified", placed([(xs[0], limit), (xs[-1], limit)]), charts.BAD, dashed=True))
        return charts.plot(series, self.axis(x) if strengths else x, self.axis(y))

    def sizes(self, pairs: Sequence[Point], ranges: Sequence[SizeRange]) -> Drawing:
        least, most = min(small for small, _ in pairs) - 0.2, max(small for small, _ in pairs) + 0.2
        series = [Series("Pair", [(self.of(small), small / large) for small, large in pairs], charts.BLUE, dots=True)]
        named: set[str] = set()
        for one in ranges:
            ends = self.of(max(one.start, least)), self.of(min(one.end or most, most))
            lines = [("Mean ratio", one.mean, False), ("95% limits", one.low, True), ("95% limits", one.high, True)]
            for name, ratio, dashed in [*lines, ("BDM's sample", one.sample, True)] if ends[0] < ends[1] else ():
                if ratio is not None:
                    colour = charts.SOFT if name == "BDM's sample" else charts.PALETTE[1]
                    series.append(Series("" if name in named else name, [(x, ratio) for x in ends], colour, dashed))
                    named.add(name)
        small, large = SMALL[self.system], LARGE[self.system]
        return charts.plot(series, self.axis(f"{small} strength"), f"{small} ÷ {large}")

    def dots(self, groups: dict[str, list[Point]], x: str) -> Drawing:
        """Strengths against anything, a colour for each group."""
        series = [Series(name, [(at, self.of(up)) for at, up in points], dots=True) for name, points in groups.items()]
        return charts.plot(series, x, self.axis("Strength"))
