from collections.abc import Iterator, Sequence

from django.db.models import Exists, F, OuterRef
from django.urls import reverse

from castline.dashboard.todo import curing
from castline.dashboard.todo.design import on_mix
from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core.people.access import visible
from core.people.models import Person
from core.roles import STAFF, Role
from design.jobs.models import Job
from plant.casts.models import Hold, Piece, Stage
from qc.holds.evidence.shipping import OF_THE_TRUCK
from qc.holds.points import HoldPoint
from qc.nonconformance.models import UNSETTLED, NonConformance, State

_BY_STATE = {
    State.OPEN.value: ("Decide on", ENGINEER),
    State.SUBMITTED.value: ("Answer the disposition of", (Role.OWNER,)),
    State.REPAIR.value: ("Record the repair of", TECHNICIAN),
    State.REPAIRED.value: ("Re-inspect", TECHNICIAN),
}
_FORMS = {"Pour": "batch-new", "Cure": "log-new", "Cylinders": "breaks-new"}


def at_point(point: HoldPoint) -> Todo:
    """The first thing that an unsigned hold point waits for."""
    about = f"Piece {point.piece}" if point.piece else f"{point.cast} on {point.cast.bed}"
    glance = point.glance
    if glance.held_by:
        return on_nonconformance(glance.held_by)
    if (part := glance.waits_for) is None:
        return Todo(f"Sign {point.hold}", about, point.url, TECHNICIAN)
    if part.title == "Mix" and not point.cast.mix.superseded:
        return on_mix(point.cast.mix)
    if part.title == "Cylinders" and (forecast := curing.forecasts().filter(cast=point.cast).first()):
        return curing.on_forecast(forecast)
    words, roles = part.advice
    url = reverse(_FORMS[part.title], args=[point.cast.pk]) if part.title in _FORMS else part.url or point.url
    return Todo(words, about, url, roles)


def on_nonconformance(one: NonConformance) -> Todo:
    words, roles = _BY_STATE[one.status]
    return Todo(f"{words} {one}", one.title, one.get_absolute_url(), roles)


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    for state, (_, who) in _BY_STATE.items():
        if set(who) & set(roles):
            yield from map(on_nonconformance, NonConformance.objects.filter(status=state).order_by("pk")[:MOST])
    # Asked by the stage, the database would start from every piece ever shipped.
    shipped = (
        Piece.objects.filter(nonconformances=OuterRef("pk")).exclude(shipped_at=None).exclude(stage=Stage.REJECTED)
    )
    gone = NonConformance.objects.filter(Exists(shipped), status__in=UNSETTLED)
    for one in gone.order_by("pk")[:MOST]:
        yield Todo(
            f"{one} is on a piece that has shipped", f"{one.title}.", one.get_absolute_url(), ENGINEER, alert=True
        )


def for_owner(person: Person) -> Iterator[Todo]:
    yield from map(on_nonconformance, visible(NonConformance, person).filter(status=State.SUBMITTED).order_by("pk"))
    in_yard = Piece.objects.filter(stage=Stage.RELEASED)
    in_hand = visible(Job, person).filter(pk__in=in_yard.values("cast__job"))
    stamping = [job for job in in_hand if job.profile.flag("shipping.owner_stamp")]
    in_yard = in_yard.filter(cast__job__in=stamping).prefetch_related("cast__job", "revision__mark")
    # Those with a truck booked come first.
    for piece in in_yard.order_by(F("load__ships_on").asc(nulls_last=True), "pk")[: 3 * MOST]:
        point = HoldPoint(Hold.SHIPPING, piece)
        first = point.glance.waits_for
        if first and first.title in (*OF_THE_TRUCK, "Owner's stamp") and point.can_stamp:
            yield Todo("Stamp for shipment", f"Piece {piece}", point.url, (Role.OWNER,))
