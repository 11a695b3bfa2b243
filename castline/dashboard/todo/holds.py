from collections.abc import Iterator

from django.db.models import Exists, F, OuterRef

from castline.dashboard.todo.design import on_mix
from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core.people.access import visible
from core.people.models import Person
from core.roles import Role
from design.jobs.models import Job
from plant.casts.models import Cast, Hold, Piece, Stage
from plant.stressing.models import Status as SheetStatus
from qc.holds.evidence.shipping import OF_THE_TRUCK
from qc.holds.points import HoldPoint, Part
from qc.nonconformance.models import UNSETTLED, NonConformance, State

_BY_STATE = {
    State.OPEN.value: ("Decide on", ENGINEER),
    State.SUBMITTED.value: ("Answer the disposition of", (Role.OWNER,)),
    State.REPAIR.value: ("Record the repair of", TECHNICIAN),
    State.REPAIRED.value: ("Re-inspect", TECHNICIAN),
}


def next_point(cast: Cast) -> HoldPoint:
    return HoldPoint(Hold.RELEASE if cast.cleared_at else Hold.PRE_POUR, cast)


def at_point(point: HoldPoint) -> Todo:
    """The first thing that an unsigned hold point waits for."""
    about = f"Piece {point.piece}" if point.piece else f"{point.cast} on {point.cast.bed}"
    glance = point.glance
    if glance.held_by:
        return on_nonconformance(glance.held_by)
    if (part := glance.waits_for) is None:
        return Todo(f"Sign {point.hold}", about, point.url, TECHNICIAN)
    if part.title == "Stressing sheet":
        return _on_sheet(point.cast, part, about)
    if part.title == "Mix" and not point.cast.mix.superseded:
        return on_mix(point.cast.mix)
    words, roles = part.advice
    return Todo(words, about, part.url or point.url, roles)


def _on_sheet(cast: Cast, part: Part, about: str) -> Todo:
    sheet = cast.sheets.filter(status=SheetStatus.SUBMITTED).first()
    if sheet:
        return Todo("Review the stressing sheet", about, sheet.get_absolute_url(), ENGINEER, sheet.prepared_by_id)
    return Todo("Prepare the stressing sheet", about, part.url, (Role.TECHNICIAN, Role.MANAGER))


def on_nonconformance(one: NonConformance) -> Todo:
    words, roles = _BY_STATE[one.status]
    return Todo(f"{words} {one}", one.title, one.get_absolute_url(), roles)


def due() -> Iterator[Todo]:
    for state in (State.OPEN, State.REPAIR, State.REPAIRED):
        yield from map(on_nonconformance, NonConformance.objects.filter(status=state).order_by("pk")[:MOST])
    # Asked by the stage, the database would start from every piece ever shipped.
    shipped = (
        Piece.objects.filter(nonconformances=OuterRef("pk")).exclude(shipped_at=None).exclude(stage=Stage.REJECTED)
    )
    gone = NonConformance.objects.filter(Exists(shipped), status__in=UNSETTLED)
    for one in gone.order_by("pk")[:MOST]:
        yield Todo(f"{one} is on a piece that has shipped", one.title, one.get_absolute_url(), ENGINEER, alert=True)


def progress(cast: Cast) -> list[tuple[str, str]]:
    """The steps of a cast, each `done`, `now` or still to come."""
    done = {
        "Layout": True,
        "Sheet": cast.cleared_at is not None or cast.sheets.filter(status=SheetStatus.APPROVED).exists(),
        "Pre-pour": cast.cleared_at is not None,
        "Pour": cast.poured_at is not None,
        "Release": cast.released_at is not None,
    }
    if not cast.pretensioned:
        del done["Sheet"]
    now = next((step for step, is_done in done.items() if not is_done), None)
    return [(step, "done" if is_done else "now" if step == now else "") for step, is_done in done.items()]


def for_owner(person: Person) -> Iterator[Todo]:
    yield from map(on_nonconformance, visible(NonConformance, person).filter(status=State.SUBMITTED).order_by("pk"))
    jobs = [job for job in visible(Job, person) if job.profile.flag("shipping.owner_stamp")]
    in_yard = Piece.objects.filter(cast__job__in=jobs, stage=Stage.RELEASED).select_related(
        "cast__job", "revision__mark"
    )
    # Those with a truck booked come first.
    for piece in in_yard.order_by(F("load__ships_on").asc(nulls_last=True), "pk")[: 3 * MOST]:
        point = HoldPoint(Hold.SHIPPING, piece)
        first = point.glance.waits_for
        if first and first.title in (*OF_THE_TRUCK, "Owner's stamp") and point.can_stamp:
            yield Todo("Stamp for shipment", f"Piece {piece}", point.url, (Role.OWNER,))
