"""Services for what is kept about marks, casts and pieces besides their layout and stage."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from core.errors import BadInput, Refused
from core.ledger import canonical
from core.ledger.writing import Stale, put, record, service
from core.people.models import Person
from core.roles import STAFF, Role
from design.jobs.models import Job
from plant.casts.models import BuiltIn, Cast, Order, Piece, Stage
from plant.casts.schedule import recount
from plant.casts.services import require_not_cancelled
from plant.resources.models import Lot


def orders_version(job: Job) -> str:
    return canonical.digest([order.version for order in Order.objects.filter(mark__job=job).order_by("pk")])


@service(Role.ENGINEER, Role.MANAGER)
def set_orders(*, by: Person, job: Job, orders: Sequence[Mapping[str, Any]], version: str) -> Job:
    """Each row has a `mark`, its `quantity`, and optionally `needed_by`. Marks that are left out stay as they are."""
    if version != orders_version(job):
        raise Stale("Someone changed these quantities while you were working on them. Open them again.")
    marks = [row["mark"] for row in orders]
    for number, row in enumerate(orders, 1):
        mark = row["mark"]
        if mark.job_id != job.pk or marks.index(mark) < number - 1:
            raise BadInput(f"Mark {mark} is named twice, or is of another job.", field=f"orders[{number}].mark")
        order = Order.objects.filter(mark=mark).first()
        fields = {"quantity": row["quantity"], "needed_by": row.get("needed_by")}
        if order or any(value is not None for value in fields.values()):
            put(Order, order, by, order.version if order else "", {"mark": mark, **fields})
    recount(mark.pk for mark in marks)
    return job


@service(*STAFF)
def locate(*, by: Person, piece: Piece, location: str) -> Piece:
    """Empty takes the piece off the yard's list of places."""
    if piece.stage == Stage.SHIPPED or piece.cast.released_at is None:
        raise Refused(f"Piece {piece} is not in the yard: it is {'shipped' if piece.shipped_at else 'not released'}.")
    location = " ".join(location.split())
    if location != piece.location:
        piece.location = location
        record(piece, "piece.moved", by)
    return piece


@service(*STAFF)
def build_in(*, by: Person, cast: Cast, lots: Iterable[Lot]) -> Cast:
    """A lot stays on the cast once it is named, so that a recall errs toward holding too much."""
    require_not_cancelled(cast)
    for lot in lots:
        if not cast.built_in.filter(lot=lot).exists():
            if lot.recalled and cast.poured_at is None:
                raise BadInput(f"{lot} is recalled. Take it out of the forms.", field="lots")
            record(BuiltIn(cast=cast, lot=lot), "lot.built_in", by)
    return cast
