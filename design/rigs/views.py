from typing import Any

from django.http import HttpRequest, HttpResponse

from core import charts
from core.pages.display import system_of
from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from core.units import Measure, System, convert
from design.rigs.models import Rig, TiltTest, Vehicle

_TESTS_SHOWN = 20


@page(*STAFF)
def rigs(request: HttpRequest) -> HttpResponse:
    return show(request, "rigs/rigs.html", rigs=paged(request, visible(Rig, request.user), "name"))


@page(*STAFF)
def rig(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Rig, pk)
    latest = found.latest_tests()
    tests = found.tilt_tests.select_related("recorded_by", "correction").order_by("-tested_on", "-pk")
    return show(
        request,
        "rigs/rig.html",
        found,
        rig=found,
        latest=latest,
        untested=[vehicle for vehicle in Vehicle.values if all(test.vehicle != vehicle for test in latest)],
        plot=latest and _plot(latest, system_of(found)),
        tests=tests[:_TESTS_SHOWN],
    )


def _plot(tests: list[TiltTest], system: System) -> Any:
    series = []
    for test, colour in zip(tests, charts.PALETTE, strict=False):
        points = sorted((tilt.angle, convert(tilt.moment, Measure.MOMENT, system)) for tilt in test.tilts)
        slope = convert(test.roll_stiffness, Measure.MOMENT, system)
        series.append(charts.Series(test.get_vehicle_display(), points, colour, dots=True))
        series.append(charts.Series("", [(x, slope * x) for x, _ in points], colour, dashed=True))
    return charts.plot(series, "Tilt, rad", f"Moment, {Measure.MOMENT.unit(system)}")
