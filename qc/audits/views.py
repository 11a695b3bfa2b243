from collections import Counter
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import urlencode

from core.errors import BadInput
from core.pages.views import PAGE_SIZE, download_attachment, find, page, paged, show
from core.people.access import visible
from core.people.models import Credential, Person, Plant
from core.roles import EVERYONE, QC, STAFF
from qc.audits import readiness, standing
from qc.audits.forms import SampleForm, ScopeForm
from qc.audits.models import Audit, Occasion, PlantCertificate, Progress


@page(*STAFF)
def gaps(request: HttpRequest) -> HttpResponse:
    form, found, casts = ScopeForm(request.user, request.GET), None, 0
    if form.is_valid():
        try:
            found, casts = readiness.gaps(form.casts()), form.casts().count()
        except BadInput as error:
            form.add_error(None, error.message)
    counts = Counter(gap.topic for gap in found or ())
    return show(
        request,
        "audits/readiness.html",
        form=form,
        casts=casts,
        gaps=None if found is None else _listed(request, found),
        total=counts.total(),
        counts=[(topic, counts[topic]) for topic in readiness.TOPICS],
        reminders=list(standing.reminders(Plant.current().day())),
    )


def _listed(request: HttpRequest, found: list[readiness.Gap]) -> Page:
    """As `paged` does for rows: narrowed by `?q=`, and whole for an export."""
    for word in request.GET.get("q", "").lower().split()[:8]:
        found = [gap for gap in found if word in f"{gap.subject} {gap.topic} {gap.words} {gap.check.note}".lower()]
    return Paginator(found, len(found) + 1 if "export" in request.GET else PAGE_SIZE).get_page(request.GET.get("page"))


@page(*EVERYONE)
def sample(request: HttpRequest) -> HttpResponse:
    form = SampleForm(request.user, request.GET)
    if not request.GET.get("seed"):
        # With the seed in its address, the page reloads and exports as the same sample.
        return redirect(f"{request.path}?{urlencode({**request.GET.dict(), **form.data})}")
    drawn = form.is_valid() and readiness.sample(form.casts(), form.cleaned_data["size"], form.cleaned_data["seed"])
    return show(request, "audits/sample.html", form=form, drawn=drawn)


@page(*STAFF)
def audits(request: HttpRequest) -> HttpResponse:
    listed = visible(Audit, request.user)
    year = listed.filter(occasion=Occasion.REGULAR, held_on__gt=Plant.current().day() - timedelta(days=365))
    listed = listed.annotate(open_findings=Count("findings", filter=~Q(findings__status=Progress.CLOSED)))
    rows = paged(request, listed.order_by("-held_on", "-pk"), "auditor", "summary")
    return show(request, "audits/audits.html", audits=rows, in_a_year=year.count())


@page(*STAFF)
def audit(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Audit, pk)
    return show(request, "audits/audit.html", audit=found, findings=found.findings.select_related("answered_by"))


@page(*STAFF)
def plant_certificates(request: HttpRequest) -> HttpResponse:
    held, today = list(visible(PlantCertificate, request.user).reverse()), Plant.current().day()
    return show(request, "audits/plant.html", held=[(one, *standing.state(one, held, today)) for one in held])


@page(*STAFF)
def credentials(request: HttpRequest) -> HttpResponse:
    today, rows = Plant.current().day(), list[tuple[Person, Credential | None, str, str]]()
    people = visible(Person, request.user).filter(Q(role__in=QC, is_active=True) | Q(credentials__isnull=False))
    for person in people.distinct().prefetch_related("credentials"):
        held: list[Credential] = list(person.credentials.all())[::-1]
        lines = standing.lines_of(held)
        rows += [(person, one, *standing.state(one, lines[one.line], today)) for one in held]
        rows += [(person, None, "missing", "None recorded")] * (not held)
    return show(request, "audits/credentials.html", rows=rows)


def document_of(model: Any) -> Callable[..., HttpResponse]:
    @page(*STAFF)
    def document(request: HttpRequest, pk: int) -> HttpResponse:
        if attachment := find(request, model, pk).document:
            return download_attachment(attachment)
        raise Http404

    return document
