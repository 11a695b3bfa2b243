from typing import Any

from django.http import HttpRequest, HttpResponse

from core.ledger.models import Attachment
from core.pages.display import system_of
from core.pages.views import download_attachment, find, page, paged, show
from core.people.access import visible
from core.people.models import Plant
from core.roles import STAFF
from core.units import System
from core.units import show as show_value
from design import specs
from plant.resources import checks, drawings, forms, services
from plant.resources.due import standings
from plant.resources.models import Bed, Calibration, Instrument, Lot, Mix, Pack

NEWEST = 8


@page(*STAFF)
def resources(request: HttpRequest) -> HttpResponse:
    return show(
        request,
        "resources/resources.html",
        beds=visible(Bed, request.user),
        instruments=standings(visible(Instrument, request.user).order_by("retired", "name")),
        packs=Pack.usable().order_by("-pk")[:NEWEST],
        lots=visible(Lot, request.user).filter(in_stock=True).order_by("-pk")[:NEWEST],
        mixes=visible(Mix, request.user).filter(superseded=False),
    )


@page(*STAFF)
def bed(request: HttpRequest, pk: int) -> HttpResponse:
    return show(request, "resources/bed.html", bed=find(request, Bed, pk), names=" ".join(forms.BedForm.names[1:]))


@page(*STAFF)
def instrument(request: HttpRequest, pk: int) -> HttpResponse:
    found, spec = find(request, Instrument, pk), specs.load(specs.DEFAULT)
    listed, system = found.calibrations.select_related("certificate").order_by("-calibrated_on", "-pk"), system_of(None)
    return show(
        request,
        "resources/instrument.html",
        instrument=found,
        calibrations=[_calibration(one, spec, system) for one in listed],
        standing=[checks.calibrated("calibration", "In calibration today", found, Plant.current().day(), spec)],
    )


def _calibration(calibration: Calibration, spec: specs.Profile, system: System) -> dict[str, Any]:
    across, up = drawings.measures(calibration)
    error = checks.accuracy(calibration, spec)
    return {
        "record": calibration,
        "expiry": checks.expiry(calibration, spec),
        "accuracy": [error] if error else [],
        "plot": drawings.curve_plot(calibration, system),
        "points": [(show_value(x, across, system), show_value(y, up, system)) for x, y in drawings.pairs(calibration)],
    }


@page(*STAFF)
def packs(request: HttpRequest) -> HttpResponse:
    listed = paged(request, visible(Pack, request.user).order_by("-pk"), "number", "heat", "supplier")
    return show(request, "resources/packs.html", packs=listed)


@page(*STAFF)
def pack(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Pack, pk)
    return show(
        request,
        "resources/pack.html",
        pack=found,
        standing=[checks.certified(found), checks.fit_to_use(found)],
        same_heat=found.of_its_heat().exclude(pk=pk).order_by("number"),
    )


@page(*STAFF)
def lots(request: HttpRequest) -> HttpResponse:
    listed = paged(request, visible(Lot, request.user).order_by("-pk"), "number", "material", "supplier")
    return show(request, "resources/lots.html", lots=listed)


@page(*STAFF)
def lot(request: HttpRequest, pk: int) -> HttpResponse:
    return show(request, "resources/lot.html", lot=find(request, Lot, pk))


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
