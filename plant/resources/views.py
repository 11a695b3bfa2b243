from django.http import HttpRequest, HttpResponse

from core import charts
from core.checks import Check
from core.ledger.models import Attachment
from core.pages.display import system_of
from core.pages.views import download_attachment, find, page, paged, show
from core.people.access import visible
from core.people.models import Plant
from core.roles import STAFF
from core.units import Measure, System, convert
from design import specs
from plant.resources import checks, forms, services
from plant.resources.models import Bed, Calibration, Instrument, Mix, Pack


def _in_calibration(instrument: Instrument) -> Check:
    day = Plant.current().day()
    return checks.calibrated("calibration", "In calibration today", instrument, day, specs.load(specs.DEFAULT))


@page(*STAFF)
def resources(request: HttpRequest) -> HttpResponse:
    return show(
        request,
        "resources/resources.html",
        beds=visible(Bed, request.user),
        instruments=[(one, _in_calibration(one)) for one in visible(Instrument, request.user)],
        packs=paged(request, visible(Pack, request.user).order_by("-pk")),
        mixes=visible(Mix, request.user).filter(superseded=False),
    )


@page(*STAFF)
def bed(request: HttpRequest, pk: int) -> HttpResponse:
    return show(request, "resources/bed.html", bed=find(request, Bed, pk), names=" ".join(forms.BedForm.names[1:]))


@page(*STAFF)
def instrument(request: HttpRequest, pk: int) -> HttpResponse:
    found, system = find(request, Instrument, pk), system_of(None)
    calibrations = [(one, _curve_plot(one, system)) for one in found.calibrations.order_by("-calibrated_on", "-pk")]
    standing = [_in_calibration(found)]
    return show(request, "resources/instrument.html", instrument=found, calibrations=calibrations, standing=standing)


def _curve_plot(calibration: Calibration, system: System) -> object:
    if (curve := calibration.curve) is None:
        return None

    def point(gauge: float, force: float) -> charts.Point:
        return convert(gauge, Measure.GAUGE, system), convert(force, Measure.FORCE, system)

    line = [point(curve.lowest_gauge, curve.lowest_force), point(curve.highest_gauge, curve.highest_force)]
    series = [
        charts.Series("Fitted line", line),
        charts.Series("Calibration points", [point(**one) for one in calibration.points], dots=True),
    ]
    return charts.plot(series, f"Gauge, {Measure.GAUGE.unit(system)}", f"Force, {Measure.FORCE.unit(system)}", 170)


@page(*STAFF)
def pack(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Pack, pk)
    return show(request, "resources/pack.html", pack=found, standing=[checks.certified(found)])


@page(*STAFF)
def mix(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Mix, pk)
    form = forms.ApproveMixForm.of(request, found)
    revisions = visible(Mix, request.user).filter(name=found.name).order_by("-revision")
    return form.respond() or show(
        request, "resources/mix.html", mix=found, revisions=revisions, form=form.showing(services.mix_to_approve(found))
    )


@page(*STAFF)
def attachment(request: HttpRequest, pk: int) -> HttpResponse:
    return download_attachment(find(request, Attachment, pk))
