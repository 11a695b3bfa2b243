from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse

from core.pages.display import system_of
from core.pages.fields import QuantityField
from core.pages.views import find, page, paged, show
from core.roles import STAFF
from core.units import Measure
from plant.resources.models import Mix
from qc.cylinders import history
from qc.cylinders.calc.control import few_tests_factor
from qc.cylinders.calc.sizes import FEWEST_PAIRS, LARGE, SMALL
from qc.cylinders.drawings import Plots
from qc.cylinders.forms import ApproveSizesForm
from qc.cylinders.models import MixFact, PastResult, Rebound, SizePair, size_names


def _listed(request: HttpRequest, model: type[MixFact], mix: Mix) -> Any:
    return paged(request, model.current(mix=mix).order_by("-made_on", "-pk"), "sample")


@page(*STAFF)
def strength(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    record, system = history.Strength(mix), system_of(mix)
    samples, chart, gain, plots = record.samples, record.control, record.gain, Plots(system)
    points, past = history.gain_points(samples), _listed(request, PastResult, mix)
    for one in past:
        one.cylinder_size = size_names(system)[one.size]
    axes = ("Release strength", "28-day strength")
    return show(
        request,
        "cylinders/mix_strength.html",
        mix,
        mix=mix,
        record=record,
        chart=chart,
        large=LARGE[system],
        factor=few_tests_factor(len(samples)),
        control_plot=chart and plots.control(chart, mix.strength),
        cusum_plot=chart and plots.cusum(chart),
        gain=gain,
        gain_plot=gain and plots.fit(points, gain, *axes, strengths=True, limit=mix.strength),
        fewest=history.FEWEST_FOR_FORECAST,
        pairs=len(points),
        of_casts=[(nth, one) for nth, one in enumerate(samples, 1) if one.cast][::-1],
        past=past,
    )


@page(*STAFF)
def sizes(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    form = ApproveSizesForm.of(request, mix)
    if response := form.respond():
        return response
    found, system = history.Sizes(mix), system_of(mix)
    return show(
        request,
        "cylinders/mix_sizes.html",
        mix,
        mix=mix,
        sizes=found,
        small=SMALL[system],
        large=LARGE[system],
        plot=Plots(system).sizes(found.points, found.ranges) if found.points else None,
        fewest=FEWEST_PAIRS,
        form=form.showing(found.to_sign()),
        pairs=_listed(request, SizePair, mix),
    )


def asked_number(request: HttpRequest) -> float | None:
    number: float | None = QuantityField(Measure.FACTOR, "10", "100", required=False).clean(request.GET.get("number"))
    return number


@page(*STAFF)
def rebound(request: HttpRequest, pk: int) -> HttpResponse:
    mix, number, mistake = find(request, Mix, pk), None, ""
    try:
        number = asked_number(request)
    except ValidationError as error:
        mistake = error.messages[0]
    plots, axes = Plots(system_of(mix)), ("Rebound number", "Cylinder strength")
    readings = _listed(request, Rebound, mix)
    readings.object_list = readings.object_list.select_related("hammer")
    return show(
        request,
        "cylinders/mix_rebound.html",
        mix,
        mix=mix,
        curves=[
            (one, plots.fit(one.points, one.line, *axes, strengths=False)) for one in history.rebounds(mix, number)
        ],
        number=number,
        mistake=mistake,
        readings=readings,
    )
