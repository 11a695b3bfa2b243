from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse

from core.pages.views import PAGE_SIZE, find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from plant.casts.models import Piece, Stage
from qc.nonconformance.models import State
from qc.recalls.forms import RecallForm
from qc.recalls.models import Recall, Suspect
from qc.recalls.tracing import touched


@page(*STAFF)
def recalls(request: HttpRequest) -> HttpResponse:
    listed = visible(Recall, request.user).select_related("instrument", "pack", "lot").order_by("-pk")
    undecided = ~Q(nonconformances__status=State.CLOSED)
    counted = listed.annotate(casts=Count("nonconformances"), still_open=Count("nonconformances", filter=undecided))
    return show(request, "recalls/recalls.html", recalls=paged(request, counted, "reason"))


@page(*STAFF)
def recall(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Recall, pk)
    pieces = visible(Piece, request.user).filter(nonconformances__recalls=found).distinct()
    raised = found.nonconformances.select_related("cast__job__owner").prefetch_related("pieces").order_by("pk")
    return show(
        request,
        "recalls/recall.html",
        recall=found,
        raised=paged(request, raised, "cast__job__number", "status"),
        count=pieces.count(),
        shipped=pieces.exclude(shipped_at=None)
        .values_list("cast__job__owner__name", "cast__job__number")
        .annotate(Count("pk", distinct=True))
        .order_by("cast__job__number"),
    )


def trace(model: type[Suspect]) -> Callable[..., HttpResponse]:
    """Every piece that the thing touched, with the form that recalls it."""

    @page(*STAFF)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        suspect: Any = find(request, model, pk)
        form = RecallForm.of(request, suspect)
        if response := form.respond():
            return response
        asked = form.as_asked()
        touches = touched(asked)
        return show(
            request,
            "recalls/trace.html",
            suspect=suspect,
            asked=asked,
            form=form,
            earlier=suspect.recalls.order_by("-pk"),
            touches=Paginator(touches, PAGE_SIZE).get_page(request.GET.get("page")),
            shipped=sum(touch.piece.stage == Stage.SHIPPED for touch in touches),
        )

    return view
