from collections.abc import Iterable
from datetime import datetime

from core import clock
from core.checks import Check
from core.errors import BadInput
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from qc.nonconformance.services import flag_signed, raise_failed
from qc.pours.checks import batch_checks
from qc.pours.models import Batch


@service(*QC)
def log_batch(
    *,
    by: Person,
    cast: Cast,
    ticket: str,
    pieces: Iterable[Piece],
    placed_at: datetime | None = None,
    corrects: Batch | None = None,
    reason: str = "",
    **measured: float | None,
) -> Batch:
    casts.require_not_cancelled(cast)
    pieces = casts.own_pieces(cast, pieces)
    batch = Batch(cast=cast, ticket=ticket, placed_at=clock.past(placed_at, "placed_at"), **measured)
    if Batch.current(cast=cast, ticket__iexact=ticket).exclude(pk=corrects.pk if corrects else 0).exists():
        raise BadInput("This ticket is logged already. To change it, correct that batch.", field="ticket")
    if (batch.water is None) != (batch.cementitious is None):
        raise BadInput("Give both weights, or neither.", field="water" if batch.water is None else "cementitious")
    if batch.water_ratio and not 0.1 <= batch.water_ratio <= 1:
        raise BadInput(f"These weights give a w/cm of {batch.water_ratio:.2f}, which cannot be right.", field="water")
    record_fact(batch, by, corrects, reason, pieces=pieces)
    casts.note_poured(by, cast, min(one.placed_at for one in Batch.current(cast=cast)))

    raise_failed(by, batch_checks(batch), batch, pieces, Hold.SHIPPING, f"batch.{ticket}")
    in_order = cast.cleared_at is not None and not clock.before(batch.placed_at, cast.cleared_at)
    sequence = Check.that("pour.sequence", "Pre-pour was signed before the concrete was placed", in_order)
    raise_failed(by, [sequence], batch, cast.live_pieces(), Hold.SHIPPING, sequence.id)
    flag_signed(by, batch, cast.live_pieces(), Hold.RELEASE)
    return batch
