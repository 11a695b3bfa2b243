from collections.abc import Iterator

from castline.dashboard.todo.design import on_mix
from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core.people.access import visible
from core.people.models import Person
from core.roles import QC, STAFF, Role
from plant.casts.models import Cast, Hold, Piece, Stage
from plant.stressing.models import Status as SheetStatus
from qc.holds.points import HoldPoint, Part
from qc.nonconformance.models import NonConformance, State

_BY_PART = {
    "Design": ("Bring the cast up to the approved design", STAFF),
    "Mix": ("Get the mix approved and current", ENGINEER),
    "Strand pack": ("Record the mill certificate", STAFF),
    "Strand readings": ("Enter the strand readings", TECHNICIAN),
    "Checklist": ("Fill in the pre-pour checklist", TECHNICIAN),
    "Pour": ("Log the batches", TECHNICIAN),
    "Cure": ("Upload the cure log", TECHNICIAN),
    "Cylinders": ("Break the release cylinders", TECHNICIAN),
    "Concrete": ("Complete the fresh tests", TECHNICIAN),
    "Strength": ("Show design strength and age", TECHNICIAN),
    "Dimensions": ("Record the dimensions", TECHNICIAN),
    "Camber and sweep": ("Record camber and sweep", TECHNICIAN),
    "As built": ("Review the as-built checks", QC),
    "Owner's stamp": ("Stamp for shipment", (Role.OWNER,)),
}
_BY_STATE = {
    State.OPEN.value: ("Decide on", ENGINEER),
    State.REPAIR.value: ("Record the repair of", TECHNICIAN),
    State.REPAIRED.value: ("Re-inspect", TECHNICIAN),
}


def next_point(cast: Cast) -> HoldPoint:
    return HoldPoint(Hold.RELEASE if cast.cleared_at else Hold.PRE_POUR, cast)


def at_point(point: HoldPoint) -> Todo:
    """The first thing that an unsigned hold point waits for."""
    about = f"Piece {point.piece}" if point.piece else f"{point.cast} on {point.cast.bed}"
    if point.open_nonconformances:
        return on_nonconformance(point.open_nonconformances[0])
    if point.can_sign:
        return Todo(f"Sign {point.hold}", about, point.url, TECHNICIAN)
    part = point.waiting[0]
    if part.title == "Stressing sheet":
        return _on_sheet(point.cast, part, about)
    if part.title == "Mix" and not point.cast.mix.superseded:
        return on_mix(point.cast.mix)
    words, roles = _BY_PART.get(part.title, (f"See to: {part.title.lower()}", QC))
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
    for one in NonConformance.objects.exclude(status=State.CLOSED).order_by("pk")[:MOST]:
        yield on_nonconformance(one)


def progress(cast: Cast) -> list[tuple[str, str]]:
    """The steps of a cast, each `done`, `now` or still to come."""
    done = {
        "Layout": True,
        "Sheet": cast.sheets.filter(status=SheetStatus.APPROVED).exists(),
        "Pre-pour": cast.cleared_at is not None,
        "Pour": cast.poured_at is not None,
        "Release": cast.released_at is not None,
    }
    now = next((step for step, is_done in done.items() if not is_done), None)
    return [(step, "done" if is_done else "now" if step == now else "") for step, is_done in done.items()]


def for_owner(person: Person) -> Iterator[Todo]:
    in_yard = visible(Piece, person).filter(stage=Stage.RELEASED).select_related("cast__job", "revision__mark")
    steps = (at_point(HoldPoint(Hold.SHIPPING, piece)) for piece in in_yard.order_by("pk")[:MOST])
    return (step for step in steps if step.is_for(person))
