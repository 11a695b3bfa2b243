from collections.abc import Callable
from typing import Any

from django.db.models import BooleanField, Count, ExpressionWrapper, Q
from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from plant.casts.models import Piece, Stage
from qc.recalls.forms import RecallForm
from qc.recalls.models import Recall, Suspect
from qc.recalls.tracing import touched


@page(*STAFF)
def recalls(request: HttpRequest) -> HttpResponse:
    listed = visible(Recall, request.user).select_related("instrument", "pack", "lot").order_by("-pk")
    counted = listed.annotate(still_holds_pieces=ExpressionWrapper(Q(pk__in=Recall.undecided()), BooleanField()))
    return show(request, "recalls/recalls.html", recalls=paged(request, counted, "reason"))


@page(*STAFF)
def recall(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Recall, pk)
    pieces = visible(Piece, request.user).filter(nonconformances__topic=found.topic).distinct()
    raised = found.nonconformances.select_related("cast__job__owner").prefetch_related("pieces")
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
        touches = {touch.piece.pk: touch for touch in touched(asked)}
        # Named by their casts, since the pieces may be more than a query can list.
        of_casts = visible(Piece, request.user).filter(cast__in={touch.piece.cast_id for touch in touches.values()})
        pieces = of_casts.exclude(pk__in=set(of_casts.values_list("pk", flat=True)) - touches.keys())
        search = ("serial", "revision__mark__name", "cast__job__number", "stage")
        listed = paged(request, pieces.order_by("cast", "place"), *search)
        return show(
            request,
            "recalls/trace.html",
            suspect=suspect,
            asked=asked,
            form=form,
            earlier=suspect.recalls.order_by("-pk"),
            listed=listed,
            touches=[touches[piece.pk] for piece in listed],
            count=len(touches),
            shipped=sum(touch.piece.stage == Stage.SHIPPED for touch in touches.values()),
        )

    return view
