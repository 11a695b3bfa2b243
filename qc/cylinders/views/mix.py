from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse

from core.checks import Check
from core.pages.display import system_of
from core.pages.fields import QuantityField
from core.pages.views import find, page, paged, show
from core.roles import STAFF
from core.units import Measure
from plant.resources.models import Mix
from qc.cylinders import history
from qc.cylinders.calc.control import control, few_tests_factor
from qc.cylinders.calc.regression import Point, fit_line
from qc.cylinders.calc.sizes import FEWEST_PAIRS
from qc.cylinders.drawings import Plots
from qc.cylinders.forms import ApproveSizesForm
from qc.cylinders.models import MixFact, PastResult, Rebound, SizePair

_REBOUND_TESTS = 30


def _listed(request: HttpRequest, model: type[MixFact], mix: Mix) -> Any:
    return paged(request, model.current(mix=mix).order_by("-made_on", "-pk"), "sample")


@page(*STAFF)
def strength(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    samples, plots = history.samples(mix), Plots(system_of(mix))
    chart, gain, points = (
        control([one.strengths for one in samples]),
        history.gain(samples),
        history.gain_points(samples),
    )
    context: dict[str, Any] = {"gain": gain, "fewest": history.FEWEST_FOR_FORECAST, "pairs": len(points)}
    if chart:
        context |= {
            "chart": chart,
            "required": chart.required(mix.strength),
            "factor": few_tests_factor(len(samples)),
            "results": chart.checks(mix.strength),
            "control_plot": plots.control(chart, mix.strength),
            "cusum_plot": plots.cusum(chart),
        }
    if gain:
        axes = ("Release strength", "28-day strength")
        context["gain_plot"] = plots.fit(points, gain, *axes, strengths=True, limit=mix.strength)
    return show(
        request,
        "cylinders/mix_strength.html",
        mix,
        mix=mix,
        of_casts=[(nth, one) for nth, one in enumerate(samples, 1) if not isinstance(one.source, PastResult)][::-1],
        past=_listed(request, PastResult, mix),
        **context,
    )


@page(*STAFF)
def sizes(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    form = ApproveSizesForm.of(request, mix)
    if response := form.respond():
        return response
    found, last = history.Sizes(mix), mix.size_correlations.order_by("pk").last()
    approved = last if last and not last.lapsed else None
    in_force = [ratio for _, ratio in approved.ratios] if approved else [one.sample for one in found.ranges]
    return show(
        request,
        "cylinders/mix_sizes.html",
        mix,
        mix=mix,
        ranges=list(zip(found.ranges, in_force, strict=True)),
        plot=Plots(system_of(mix)).sizes(found.points, found.ranges) if found.points else None,
        of_tests=len(found.tests),
        approved=approved,
        lapsed=last and not approved,
        to_approve=found.enough and not (approved and approved.ratios == found.ratios),
        fewest=FEWEST_PAIRS,
        form=form.showing(found.to_sign()),
        pairs=_listed(request, SizePair, mix),
    )


@page(*STAFF)
def rebound(request: HttpRequest, pk: int) -> HttpResponse:
    mix, number, mistake = find(request, Mix, pk), None, ""
    try:
        number = QuantityField(Measure.FACTOR, "10", "100", required=False).clean(request.GET.get("number"))
    except ValidationError as error:
        mistake = error.messages[0]
    plots = Plots(system_of(mix))
    curves = [
        {"hammer": hammer, "age": age, **_curve(points, number, plots)}
        for (hammer, age), points in history.rebounds(mix).items()
    ]
    readings = _listed(request, Rebound, mix)
    readings.object_list = readings.object_list.select_related("hammer")
    return show(
        request,
        "cylinders/mix_rebound.html",
        mix,
        mix=mix,
        curves=curves,
        number=number,
        mistake=mistake,
        readings=readings,
    )


def _curve(points: list[Point], number: float | None, plots: Plots) -> dict[str, Any]:
    line, label = fit_line(points), "Tests behind the correlation"
    curve: dict[str, Any] = {
        "line": line,
        "plot": plots.fit(points, line, "Rebound number", "Cylinder strength", strengths=False),
        "results": [
            Check.at_least("rebound.count", label, len(points), _REBOUND_TESTS, Measure.COUNT, clause="BDM 3.4.5.6")
        ],
    }
    if line:
        curve["outside"] = sum(not line.prediction(x)[0] <= y <= line.prediction(x)[1] for x, y in points)
        if number and line.covers(number):
            curve |= {"estimate": line.at(number), "band": line.prediction(number)}
    return curve
