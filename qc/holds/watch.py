"""Failures that no single entry shows, raised as non-conformances.

The apps that take the readings lie below the as-built checks and cannot run them, and opening a page writes nothing.
So they are raised by the clock, when a load is planned, and when someone tries to sign.
"""

import logging
from collections.abc import Iterator

from core.checks import Check
from core.ledger.models import Chain
from core.ledger.writing import writing
from core.people.models import Person, Plant
from design.jobs.models import Job
from plant.casts.models import GIVEN_UP, Cast, Hold, Piece, Stage
from qc.holds.as_built import PREFIX, AsBuilt
from qc.holds.points import HoldPoint
from qc.nonconformance.models import NonConformance
from qc.nonconformance.services import raise_failed

log = logging.getLogger(__name__)
_looked_at: dict[str, str] = {}
"""The head of each job's chain when this process last went through that job."""


def raise_as_built(by: Person, point: HoldPoint) -> NonConformance | None:
    """Inside a service, or inside `writing()`."""
    if point.signed or point.subject.stage in GIVEN_UP:
        return None
    failed = [line.check for line in point.lines if line.check.id.startswith(PREFIX) and not line.holds]
    return raise_failed(by, failed, point.subject, point.pieces, point.hold, "as_built")


def look_round() -> None:
    """Go through the work in hand of each job that has been written to since the last round."""
    chains = dict(Chain.objects.values_list("name", "head"))
    # Rigs are the plant's, and a tilt test can find one softer.
    heads = {name: head + chains.get("plant", "") for name, head in chains.items()}
    for job in Job.objects.filter(casts__pieces__stage__in=(Stage.CLEARED, Stage.POURED, Stage.RELEASED)).distinct():
        name = job.chain_name()
        if name in heads and _looked_at.get(name) != heads[name]:
            went_well = [_look_at(subject) for subject in _in_hand(job)]
            if all(went_well):
                _looked_at[name] = heads[name]


def _in_hand(job: Job) -> Iterator[Cast | Piece]:
    yield from job.casts.filter(stage__in=(Stage.CLEARED, Stage.POURED)).order_by("pk")
    in_yard = Piece.objects.filter(cast__job=job, stage=Stage.RELEASED).select_related("cast", "revision__mark")
    for piece in in_yard.order_by("pk"):
        piece.cast.job = job
        yield piece


def _look_at(subject: Cast | Piece) -> bool:
    try:
        # The writers' lock is taken only where there is something to raise, and then all is read again under it.
        if _unraised(subject)[1]:
            with writing():
                subject.refresh_from_db()
                point, failed = _unraised(subject)
                topic = "design" if point.hold == Hold.PRE_POUR else "as_built"
                raise_failed(Person(username="(automatic)"), failed, subject, point.pieces, point.hold, topic)
    except Exception:
        log.exception("The as-built checks of %s could not be run.", subject)
        return False
    return True


def _unraised(subject: Cast | Piece) -> tuple[HoldPoint, list[Check]]:
    checks: list[Check] = []
    if isinstance(subject, Piece):
        point, built = HoldPoint(Hold.SHIPPING, subject), AsBuilt(subject)
        if subject.stage == Stage.RELEASED:
            # A late load's numbers creep from day to day. It is raised when it is planned again, or tried for signing.
            on_time = built.load is not None and built.load.ships_on >= Plant.current().day()
            checks = [*built.lifting(), *(built.hauling() if on_time else ())]
    elif subject.stage == Stage.CLEARED:
        # Stop the pour of a line whose design was revised after pre-pour was signed.
        point = HoldPoint(Hold.PRE_POUR, subject)
        checks = [revision.standing() for revision in dict.fromkeys(piece.revision for piece in point.pieces)]
    else:
        point = HoldPoint(Hold.RELEASE, subject)
        if subject.stage == Stage.POURED:
            checks = [line.check for line in point.lines if line.check.id.startswith(PREFIX)]
    return point, [one for one in checks if one.failed and not any(nc.names(one) for nc in point.nonconformances)]
