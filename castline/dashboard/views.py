from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from castline.dashboard import owner
from castline.dashboard.day import Day
from castline.dashboard.standing import Standing
from castline.dashboard.todo import holds
from castline.dashboard.todo.setup import setting_up
from core.pages.views import find, page, show
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from design.marks import panels as mark_panels
from plant.casts import panels as cast_panels
from plant.casts.models import ON_BED, Cast, Piece, Stage
from qc.camber import panels as camber_panels
from qc.certification import panels as certificate_panels
from qc.holds import panels as hold_panels
from qc.tolerances import panels as inspection_panels


@page(*EVERYONE)
def home(request: HttpRequest) -> HttpResponse:
    person: Any = request.user
    if not person.at_plant:
        return owner.home(request)
    day = Day(person)
    lists = {"alerts": day.alerts, "setup": setting_up(), "mine": day.mine, "beds": day.beds, "yard": day.yard}
    return show(request, "dashboard/home.html", in_yard=day.in_yard.count(), **lists)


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
    standing = Standing.of_each([found])[0] if found.stage in ON_BED else None
    panels = _panels(request, found, cast_panels.of_cast, hold_panels.of_cast)
    return show(request, "dashboard/cast.html", found, cast=found, standing=standing, **panels)


@page(*EVERYONE)
def piece(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Piece, pk)
    parts = (cast_panels, hold_panels, camber_panels, inspection_panels, certificate_panels)
    panels = _panels(request, found, *(part.of_piece for part in parts))
    step = holds.at_point(panels["holds"][-1]) if found.stage == Stage.RELEASED else None
    return show(request, "dashboard/piece.html", found, piece=found, step=step, **panels)
