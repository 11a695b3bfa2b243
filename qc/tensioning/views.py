from contextlib import suppress

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.errors import BadInput
from core.pages.views import find, page, show
from core.roles import STAFF
from core.units import Measure, System, inward, parse
from plant.casts.models import Cast
from plant.resources.models import Bed, Instrument
from plant.stressing.calc import Target
from plant.stressing.calc.numbers import spell_numbers
from plant.stressing.checks import approved_sheet, why_not_pull
from plant.stressing.models import Sheet
from qc.tensioning import drift
from qc.tensioning.checks import Attempt, Stressing
from qc.tensioning.diagram import diagram
from qc.tensioning.forms import ReadingForm, TemperaturesForm
from qc.tensioning.models import StrandReading

_BAR = parse("1 bar", Measure.GAUGE)


@page(*STAFF)
def strands(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    posted, named = request.method == "POST", request.GET.get("sheet", "")
    # A reading belongs to the sheet whose targets were on the screen, even if another was signed meanwhile.
    sheet = get_object_or_404(cast.sheets, pk=int(named[:12])) if posted and named.isdecimal() else approved_sheet(cast)
    if sheet is None:
        return show(request, "tensioning/strands.html", cast, cast=cast)
    if "temperatures" in request.GET:
        return _temperatures(request, sheet)
    form = ReadingForm.of(request, sheet)
    if response := form.respond():
        return response
    stressing = Stressing(sheet)
    if not posted and stressing.needs_temperatures and "strand" not in request.GET:
        return _temperatures(request, sheet)
    return _at_the_jack(request, stressing, form)


def _temperatures(request: HttpRequest, sheet: Sheet) -> HttpResponse:
    form, action = TemperaturesForm.of(request, sheet), f"?sheet={sheet.pk}&temperatures"
    return form.respond() or show(
        request, "tensioning/strands.html", sheet.cast, cast=sheet.cast, sheet=sheet, form=form, form_action=action
    )


def _at_the_jack(request: HttpRequest, stressing: Stressing, form: ReadingForm) -> HttpResponse:
    sheet, cast = stressing.sheet, stressing.sheet.cast
    just = next((one for one in stressing.attempts if str(one.reading.pk) == request.GET.get("after")), None)
    strand = _next_strand(stressing, request.POST.get("strand") or request.GET.get("strand"), just)
    if strand is None and form.errors:
        strand = sheet.worked.order[0]
    if strand:
        basis = stressing.attempts[-1].reading.basis if stressing.attempts else "gross"
        form.at_the_jack(strand, basis, unread=strand in stressing.unread)
    states = {number: attempt.judgement.status for number, attempt in stressing.last.items()}
    targets = [(group, stressing.target(group.strands[0], stressing.temperatures)) for group in sheet.worked.groups]
    return show(
        request,
        "tensioning/strands.html",
        cast,
        cast=cast,
        sheet=sheet,
        reasons=why_not_pull(sheet),
        just=just,
        failed=spell_numbers(number for number, attempt in stressing.last.items() if not attempt.judgement.ok),
        targets=[(group, spell_numbers(group.strands), one, _in_bar(one, cast.job.system)) for group, one in targets],
        diagram=diagram(sheet, states, strand),
        form=form,
        form_action=f"?sheet={sheet.pk}",
        stressing=stressing,
        strand=strand,
    )


def _in_bar(target: Target, system: System) -> dict[str, str]:
    """Many metric gauges are marked in bar."""
    if system != System.SI or target.initial_gauge is None or target.gauge is None or target.gauge_range is None:
        return {}
    pressures = (target.initial_gauge, target.gauge, *inward(*target.gauge_range, Measure.GAUGE, system))
    initial, final, least, most = (f"{one / _BAR:,.1f} bar" for one in pressures)
    return {"initial": initial, "final": final, "range": f"{least} to {most}"}


@page(*STAFF)
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """The verdict on what is typed so far. It saves nothing."""
    sheet = find(request, Sheet, pk)
    stressing, form = Stressing(sheet), ReadingForm(request, sheet, request.GET)
    typed = None
    if form.is_valid():
        values = {name: form.cleaned_data.get(name) for name in form.names}
        with suppress(BadInput):
            typed = stressing.judge(StrandReading(sheet=sheet, temperatures=stressing.temperatures, **values))
    return show(request, "tensioning/verdict.html", sheet, typed=typed)


def _next_strand(stressing: Stressing, asked: str | None, just: Attempt | None) -> int | None:
    for strand in stressing.worked.order:
        if str(strand) == asked:
            return strand
    if just and not just.judgement.ok:
        return just.reading.strand
    return next(iter(stressing.unread), None)


@page(*STAFF)
def bed_drift(request: HttpRequest, pk: int) -> HttpResponse:
    return _drift(request, find(request, Bed, pk), drift.history(cast__bed=pk))


@page(*STAFF)
def jack_drift(request: HttpRequest, pk: int) -> HttpResponse:
    return _drift(request, find(request, Instrument, pk), drift.history(calibration__instrument=pk))


def _drift(request: HttpRequest, subject: Bed | Instrument, points: list[drift.Point]) -> HttpResponse:
    plot, warning = drift.plot(points) if points else None, drift.warning(points)
    return show(
        request, "tensioning/drift.html", of=subject, points=points, plot=plot, warning=warning, most=drift.CASTS
    )
