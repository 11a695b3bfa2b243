from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse

from castline.dashboard import todo
from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from design.marks.models import Mark
from plant.casts import drawings
from plant.casts.models import ON_BED, Cast, Hold, Piece, Stage
from plant.resources.models import Bed
from qc.camber import checks as camber
from qc.camber.drawings import camber_plot
from qc.certification.models import Certificate
from qc.holds import points
from qc.nonconformance.models import NonConformance
from qc.tolerances import checks as tolerances


@page(*EVERYONE)
def home(request: HttpRequest) -> HttpResponse:
    person: Any = request.user
    yard = visible(Piece, person).filter(stage=Stage.RELEASED).select_related("cast__job", "revision__mark")
    at_shipping = [points.HoldPoint(Hold.SHIPPING, piece) for piece in yard.order_by("pk")[: todo.MOST]]
    pieces = [(point, todo.at_point(point)) for point in at_shipping]
    if not person.at_plant:
        jobs = visible(Job, person).order_by("-pk")
        jobs = jobs.annotate(shipped=Count("casts__pieces", filter=Q(casts__pieces__stage=Stage.SHIPPED)))
        certificates = visible(Certificate, person).select_related("piece").order_by("-pk")[: todo.MOST]
        mine = [step for _, step in pieces if step.is_for(person)]
        return show(request, "dashboard/owner.html", jobs=jobs, certificates=certificates, mine=mine)

    beds = [(bed, _on_bed(request, bed)) for bed in visible(Bed, person)]
    setup = todo.setting_up()
    steps = [
        *(one["step"] for _, casts in beds for one in casts),
        *todo.in_the_office(),
        *(step for _, step in pieces),
    ]
    mine = [step for step in dict.fromkeys(steps) if step.is_for(person)]
    return show(request, "dashboard/home.html", beds=beds, setup=setup, mine=mine, yard=pieces, in_yard=yard.count())


def _on_bed(request: HttpRequest, bed: Bed) -> list[dict[str, Any]]:
    """The cast that is on the bed, and the next one."""
    casts = visible(Cast, request.user).filter(bed=bed, stage__in=ON_BED).select_related("job", "mix", "bed")
    return [_standing(cast) for cast in casts.order_by("pour_date")[:2]]


def _standing(cast: Cast) -> dict[str, Any]:
    point = todo.next_point(cast)
    return {"cast": cast, "point": point, "step": todo.at_point(point), "progress": todo.progress(cast)}


@page(*EVERYONE)
def job(request: HttpRequest, pk: int) -> HttpResponse:
    found, person = find(request, Job, pk), request.user
    pieces = visible(Piece, person).filter(cast__job=found).select_related("cast", "revision__mark")
    return show(
        request,
        "dashboard/job.html",
        found,
        job=found,
        marks=[mark.latest() for mark in visible(Mark, person).filter(job=found).order_by("name")],
        casts=visible(Cast, person).filter(job=found).select_related("bed").order_by("-pour_date")[:20],
        pieces=paged(request, pieces.prefetch_related("certificates", "nonconformances").order_by("cast_id", "place")),
    )


@page(*STAFF)
def cast(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Cast, pk)
    pieces = list(found.pieces.select_related("revision__mark").order_by("place"))
    outdated = [check for revision in {piece.revision for piece in pieces} if not (check := revision.standing()).passed]
    return show(
        request,
        "dashboard/cast.html",
        found,
        **(_standing(found) if found.stage in ON_BED else {"cast": found}),
        pieces=pieces,
        outdated=outdated,
        layout=drawings.bed_plan(found),
        nonconformances=visible(NonConformance, request.user).filter(cast=found).order_by("pk"),
    )


@page(*EVERYONE)
def piece(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Piece, pk)
    holds = points.of_piece(found)
    return show(
        request,
        "dashboard/piece.html",
        found,
        piece=found,
        holds=holds,
        held=holds[-1].open_nonconformances,
        step=todo.at_point(holds[-1]) if found.stage == Stage.RELEASED else None,
        certificate=found.certificates.order_by("pk").last(),
        readings=[(one, camber.reading_checks(one)) for one in found.camber_readings.all()],
        camber_plot=camber_plot(found),
        inspections=[(one, tolerances.inspection_checks(one)) for one in found.inspections.all()],
        nonconformances=visible(NonConformance, request.user).filter(pieces=found).order_by("pk"),
    )
