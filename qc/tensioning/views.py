from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from plant.stressing import drawings
from plant.stressing.checks import approved_sheet, standing
from plant.stressing.models import Sheet
from qc.tensioning.checks import Attempt, Stressing
from qc.tensioning.forms import ReadingForm, TemperaturesForm


@page(*STAFF)
def strands(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    sheet = approved_sheet(cast)
    # A reading belongs to the sheet whose targets were on the screen, even if another was signed meanwhile.
    if request.method == "POST" and request.GET.get("sheet", "").isdecimal():
        sheet = find(request, Sheet, int(request.GET["sheet"]))
    if sheet is None:
        return show(request, "tensioning/strands.html", cast, cast=cast)

    stressing = Stressing(sheet)
    if (sheet.worked.needs_temperatures and stressing.temperatures is None) or "temperatures" in request.GET:
        form = TemperaturesForm.of(request, sheet)
        action = f"?sheet={sheet.pk}&temperatures"
        return form.respond() or show(
            request, "tensioning/strands.html", cast, cast=cast, sheet=sheet, form=form, form_action=action
        )

    reading_form = ReadingForm.of(request, sheet)
    if response := reading_form.respond():
        return response
    just = next((one for one in stressing.attempts if str(one.reading.pk) == request.GET.get("after")), None)
    strand = _next_strand(stressing, request.POST.get("strand") or request.GET.get("strand"), just)
    if strand:
        reading_form.at_the_jack(strand, stressing.attempts[-1].reading.basis if stressing.attempts else "gross")
    states = {number: attempt.judgement.status for number, attempt in stressing.last.items()}
    return show(
        request,
        "tensioning/strands.html",
        cast,
        cast=cast,
        sheet=sheet,
        stale=None if cast.cleared_at or (check := standing(cast)).passed else check,
        stressing=stressing,
        just=just,
        strand=strand,
        target=stressing.target(strand, stressing.temperatures) if strand else None,
        states=[(number, states.get(number)) for number in sorted(sheet.worked.order)],
        diagram=drawings.strand_diagram(sheet, states, strand),
        form=reading_form,
        form_action=f"?sheet={sheet.pk}",
    )


def _next_strand(stressing: Stressing, asked: str | None, just: Attempt | None) -> int | None:
    for strand in stressing.worked.order:
        if str(strand) == asked:
            return strand
    if just and not just.judgement.ok:
        return just.reading.strand
    return next(iter(stressing.unread), None)
