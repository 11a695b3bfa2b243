from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from core import clock
from core.errors import CastlineError
from core.pages.display import system_of
from core.pages.views import PAGE_SIZE, find, page, paged, show
from core.people.access import visible
from core.people.models import Plant
from core.roles import QC, STAFF
from plant.casts.models import Piece
from plant.resources.models import Mix
from qc.camber import checks, drawings, erection, gaps, services, upkeep
from qc.camber.forms import CamberForm, RefitForm
from qc.camber.models import CamberReading, Fit, Span

_PREDICTIONS = {
    "designed": "As designed",
    "built": "As built",
    "learned": "Learned",
    "updated": "Learned, after the piece's first reading",
}


@page(*STAFF)
def yard(request: HttpRequest) -> HttpResponse:
    today, words = Plant.current().day(), request.GET.get("q", "").casefold().split()[:8]
    duties = [one for one in gaps.due() if all(word in _named(one).casefold() for word in words)]
    shown = max(len(duties), 1) if "export" in request.GET else PAGE_SIZE
    coming = visible(Span, request.user).filter(erection_date__gte=today).select_related("job", "outlook")
    coming = coming.defer("job__frozen_spec")
    fits = Fit.objects.filter(report__readings__gt=0).order_by("-fitted_at")
    return show(
        request,
        "camber/yard.html",
        duties=Paginator(duties, shown).get_page(request.GET.get("page")),
        spans=coming[:10],
        warned=coming.filter(outlook__warning__gt="")[:10],
        fits=fits.values_list("mix", "mix__name", "mix__revision", "report__pieces")[:20],
    )


def _named(duty: gaps.Duty) -> str:
    return f"{duty.piece} {duty.piece.revision.mark} {duty.piece.job.number} {duty.piece.location} {duty.why}"


@page(*STAFF)
def spans(request: HttpRequest) -> HttpResponse:
    listed = visible(Span, request.user).select_related("job", "outlook").defer("job__frozen_spec")
    listed = listed.order_by("-erection_date", "pk")
    return show(request, "camber/spans.html", spans=paged(request, listed, "name", "job__number"))


@page(*STAFF)
def span(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Span, pk)
    erected = erection.of_span(found)
    drawing = drawings.span_view(erected, found.job.system) if erected.seats else None
    advice = [seat.advice for seat in erected.seats if seat.advice]
    return show(request, "camber/span.html", found, span=found, erection=erected, drawing=drawing, advice=advice)


def reading(model: type[Piece | CamberReading]) -> Callable[..., HttpResponse]:
    @page(*QC)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        subject = find(request, model, pk)
        form = CamberForm.of(request, subject)
        if saved := form.respond():
            return saved
        piece, at = form.parent, form.corrects.measured_at if form.corrects else clock.now()
        about: dict[str, Any] = {"dunnage": form.initial.get("dunnage", 0)}
        if margin := checks.allowed(piece, "camber"):
            design = checks.predicted(piece, at, about["dunnage"])
            about |= {"design": design, "ends": (design - margin[0], design + margin[1])}
        return show(request, "camber/reading.html", subject, form=form, **about)

    return view


@page(*QC)
def verdict(request: HttpRequest, pk: int) -> HttpResponse:
    """What the reading that is being typed would come to."""
    piece = find(request, Piece, pk)
    form = CamberForm(request, piece, request.GET)
    form.is_valid()
    found = {name: value for name, value in form.cleaned_data.items() if name in form.names and value is not None}
    swept = "sweep" in found or {"top_sweep", "bottom_sweep"} <= found.keys()
    if not swept:
        found = {name: value for name, value in found.items() if not name.endswith("_sweep")} | {"sweep": 0}
    try:
        results = checks.reading_checks(services.worked_out(piece, found.pop("measured_at", None), found))
    except CastlineError:
        results = []
    return show(request, "pages/checks.html", piece, checks=[one for one in results if swept or one.id != "sweep"])


@page(*STAFF)
def mix_camber(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    form = RefitForm.of(request, mix)
    if saved := form.respond():
        return saved
    report = upkeep.report_of(mix)
    errors = report.get("errors", {})
    return show(
        request,
        "camber/mix.html",
        mix=mix,
        form=form,
        report=report,
        errors=[(name, errors[key]) for key, name in _PREDICTIONS.items() if errors.get(key)],
        unfit=[(count, upkeep.UNFIT[reason]) for reason, count in report.get("unfit", {}).items()],
        plot=drawings.error_plot(report["points"], system_of(mix)) if report["readings"] else None,
    )
