from collections.abc import Callable
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse

from castline.dashboard import owner
from castline.dashboard.todo import audit, concrete, curing, design, holds, stressing, yard
from castline.dashboard.todo.item import MOST
from castline.dashboard.todo.setup import setting_up
from core.pages.views import find, page, show
from core.people.access import visible
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from design.marks import panels as mark_panels
from plant.casts import panels as cast_panels
from plant.casts.models import GIVEN_UP, ON_BED, Cast, Hold, Piece, Stage
from plant.resources.models import Bed
from qc.camber import panels as camber_panels
from qc.certification import panels as certificate_panels
from qc.holds import panels as hold_panels
from qc.holds import points
from qc.tolerances import panels as inspection_panels


@page(*EVERYONE)
def home(request: HttpRequest) -> HttpResponse:
    person: Any = request.user
    if not person.at_plant:
        return owner.home(request)
    in_yard = visible(Piece, person).filter(stage=Stage.RELEASED).prefetch_related("cast__job", "revision__mark")
    at_shipping = [points.HoldPoint(Hold.SHIPPING, piece) for piece in in_yard.order_by("pk")[:MOST]]
    pieces = [(point, holds.at_point(point)) for point in at_shipping]
    beds = _beds(person)
    setup = setting_up()
    steps = [
        *(one["step"] for _, casts in beds for one in casts),
        *(step for part in (holds, design, stressing, concrete, curing, yard, audit) for step in part.due()),
        *(step for _, step in pieces),
    ]
    mine = [step for step in dict.fromkeys(steps) if step.is_for(person) and not step.alert]
    return show(
        request,
        "dashboard/home.html",
        beds=beds,
        setup=setup,
        mine=mine,
        yard=pieces,
        in_yard=in_yard.count(),
        alerts=[step for step in steps if step.alert],
    )


def _beds(person: Any) -> list[tuple[Bed, list[dict[str, Any]]]]:
    """Each bed with the cast that is on it, and the next one."""
    casts = visible(Cast, person).filter(stage__in=ON_BED).prefetch_related("job", "mix", "bed").order_by("pour_date")
    waiting = list(casts.annotate(live=Count("pieces", filter=~Q(pieces__stage__in=GIVEN_UP))))
    return [
        (bed, [_standing(cast) for cast in [one for one in waiting if one.bed_id == bed.pk][:2]])
        for bed in visible(Bed, person)
    ]


def _standing(cast: Cast) -> dict[str, Any]:
    point = holds.next_point(cast)
    return {"cast": cast, "point": point, "step": holds.at_point(point), "progress": holds.progress(cast)}


def _panels(request: HttpRequest, subject: Any, *parts: Callable[[HttpRequest, Any], dict[str, Any]]) -> dict[str, Any]:
    return {name: value for part in parts for name, value in part(request, subject).items()}


@page(*EVERYONE)
def job(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Job, pk)
    panels = _panels(
        request, found, mark_panels.of_job, cast_panels.of_job, camber_panels.of_job, certificate_panels.of_job
    )
    return show(request, "dashboard/job.html", found, job=found, **panels)


@page(*STAFF)
def cast(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Cast, pk)
    standing = _standing(found) if found.stage in ON_BED else {"cast": found}
    panels = _panels(request, found, cast_panels.of_cast, hold_panels.of_cast)
    return show(request, "dashboard/cast.html", found, **standing, **panels)


@page(*EVERYONE)
def piece(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Piece, pk)
    parts = (cast_panels, hold_panels, camber_panels, inspection_panels, certificate_panels)
    panels = _panels(request, found, *(part.of_piece for part in parts))
    step = holds.at_point(panels["holds"][-1]) if found.stage == Stage.RELEASED else None
    return show(request, "dashboard/piece.html", found, piece=found, step=step, **panels)
