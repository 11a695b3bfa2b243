from datetime import datetime
from typing import Any

from core import clock
from core.checks import Check
from core.errors import BadInput
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from plant.casts import services as casts
from plant.casts.models import Hold, Piece
from qc.camber.checks import reading_checks
from qc.camber.models import CamberReading
from qc.nonconformance.services import flag_signed, raise_failed


@service(*QC)
def record_camber(
    *,
    by: Person,
    piece: Piece,
    measured_at: datetime | None = None,
    corrects: CamberReading | None = None,
    reason: str = "",
    **found: Any,
) -> CamberReading:
    cast = piece.cast
    reading = CamberReading(piece=piece, measured_at=casts.after_pour(cast, measured_at, "measured_at"), **found)
    if reading.dunnage > 0.3 * piece.design.length:
        raise BadInput("This is too far in to be right for a piece of this length.", field="dunnage")
    record_fact(reading, by, corrects, reason)
    for check in reading_checks(reading):
        raise_failed(by, [check], reading, [piece], Hold.SHIPPING, check.id)
    # A piece has no camber until its strands are cut.
    in_order = cast.released_at is not None and not clock.before(reading.measured_at, cast.released_at)
    sequence = Check.that("release.sequence", "Release was signed before camber was read", in_order)
    raise_failed(by, [sequence], reading, cast.live_pieces(), Hold.SHIPPING, sequence.id)
    if corrects:
        flag_signed(by, reading, [piece], Hold.SHIPPING)
    return reading
