"""The errors of a bed's or a jack's casts over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean, median
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch
from reportlab.graphics.shapes import Drawing

from core import charts
from core.people.models import Plant
from plant.stressing.models import Sheet
from qc.tensioning.checks import Stressing
from qc.tensioning.models import StrandReading

CASTS, RECENT = 60, 5


@dataclass(frozen=True)
class Point:
    """The medians of one sheet's readings, in percent, so that one snagged strand does not look like drift."""

    sheet: Sheet
    day: date
    force: float
    elongation: float
    gap: float
    """Elongation less force. The crew pulls to the gauge, so this is where a gauge's drift shows."""
    readings: int
    failed: int


def history(**filters: Any) -> list[Point]:
    """Of the latest sheets that were pulled, oldest first."""
    readings = StrandReading.current()
    pulled = Sheet.objects.filter(Exists(StrandReading.objects.filter(sheet=OuterRef("pk"))), **filters).order_by("-pk")
    sheets = pulled.select_related("cast__bed", "calibration__instrument").defer("plan")
    plant, points = Plant.current(), []
    for sheet in sheets.prefetch_related("temperatures", Prefetch("readings", readings))[:CASTS]:
        stressing = Stressing(sheet)
        judged = [stressing.judge(reading).judgement for reading in sheet.readings.all()]
        errors = [
            (one.force_error, one.elongation_error)
            for one in judged
            if one.force_error is not None and one.elongation_error is not None
        ]
        if errors:
            force, elongation = (median(column) for column in zip(*errors, strict=True))
            day, gap = plant.day(sheet.readings.all()[0].read_at), median(tape - gauge for gauge, tape in errors)
            points.append(Point(sheet, day, force, elongation, gap, len(judged), sum(not one.ok for one in judged)))
    return sorted(points, key=lambda point: (point.day, point.sheet.pk))


def warning(points: Sequence[Point]) -> str:
    """The last few casts have, on average, used up half of the allowed disagreement in one direction."""
    recent = [point.gap for point in points[-RECENT:]]
    if len(recent) < 3 or abs(gap := fmean(recent)) < points[-1].sheet.worked.limits.agreement.value / 2:
        return ""
    words = "short for their force: look for a gauge that reads high, or for friction"
    if gap > 0:
        words = "long for their force: look for a gauge that reads low, or for more seating than the bed's record gives"
    return f"Over the last {len(recent)} casts, elongations run {abs(gap):.1f}% {words}."


def plot(points: Sequence[Point]) -> Drawing:
    first, limit = points[0].day, points[-1].sheet.worked.limits.agreement.value
    days = [(point.day - first).days for point in points]

    def series(name: str, field: str, *, dots: bool) -> charts.Series:
        return charts.Series(name, [(x, getattr(one, field)) for x, one in zip(days, points, strict=True)], dots=dots)

    end = max(days[-1], 1)
    lines = [
        series("Elongation less force", "gap", dots=len(points) == 1),
        series("Elongation", "elongation", dots=True),
        series("Force", "force", dots=True),
        charts.limit_line("Allowed difference", limit, 0, end),
        charts.limit_line("", -limit, 0, end),
    ]
    return charts.plot(lines, f"Days from {first}", "Error from target, %")
