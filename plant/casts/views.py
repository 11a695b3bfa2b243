from django.db.models import Q
from django.http import HttpRequest, HttpResponse

from core.pages.views import page, paged, show
from core.people.access import visible
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from design.marks.models import Status
from plant.casts.models import Cast, Piece


@page(*STAFF)
def casts(request: HttpRequest) -> HttpResponse:
    listed = visible(Cast, request.user).select_related("job", "bed").prefetch_related("pieces")
    ready = visible(Job, request.user).filter(marks__revisions__status=Status.APPROVED).only("number", "name")
    jobs = ready.distinct().order_by("-pk")[:8]
    return show(request, "casts/casts.html", casts=paged(request, listed.order_by("-pour_date", "-pk")), jobs=jobs)


@page(*EVERYONE)
def pieces(request: HttpRequest) -> HttpResponse:
    listed = visible(Piece, request.user).select_related("cast__job", "revision__mark").order_by("-cast_id", "place")
    if words := request.GET.get("q", "").strip():
        listed = listed.filter(
            Q(serial__icontains=words) | Q(revision__mark__name__iexact=words) | Q(cast__job__number__iexact=words)
        )
    return show(request, "casts/pieces.html", pieces=paged(request, listed), words=words)
