from collections.abc import Iterable
from datetime import datetime

from core import clock
from core.checks import Check
from core.doubts import Doubt
from core.errors import BadInput
from core.ledger.writing import record_fact, service
from core.people.models import Person, Plant
from core.roles import QC
from core.units import Measure, parse, show
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from plant.resources.models import Instrument, Lot
from qc.nonconformance.services import flag_signed, raise_failed
from qc.pours import checks
from qc.pours.models import AGGREGATES, Batch

_LONGEST_HOURS = 24
_HEAVIEST = parse("250 pcf", Measure.UNIT_WEIGHT)


@service(*QC)
def log_batch(
    *,
    by: Person,
    cast: Cast,
    ticket: str,
    pieces: Iterable[Piece],
    placed_at: datetime | None = None,
    batched_at: datetime | None = None,
    finished_at: datetime | None = None,
    lots: Iterable[Lot] = (),
    instruments: Iterable[Instrument] = (),
    corrects: Batch | None = None,
    reason: str = "",
    question: bool = False,
    **measured: float | None,
) -> Batch:
    """With `question`, a batch placed before pre-pour was signed raises `Doubt`."""
    casts.require_not_cancelled(cast)
    pieces, instruments = casts.own_pieces(cast, pieces), list(instruments)
    times = {"placed_at": clock.past(placed_at, "placed_at"), "batched_at": batched_at, "finished_at": finished_at}
    batch = Batch(cast=cast, ticket=ticket, **times, **measured)
    if Batch.current(cast=cast, ticket__iexact=ticket).exclude(pk=corrects.pk if corrects else 0).exists():
        raise BadInput("This ticket is logged already. To change it, correct that batch.", field="ticket")
    require_possible(batch)
    if stray := [one for one in instruments if one.kind not in checks.MEASURED_WITH]:
        raise BadInput(f"{stray[0]} is not used on fresh concrete.", field="instruments")
    in_order = cast.cleared_at is not None and not clock.before(batch.placed_at, cast.cleared_at)
    when = Plant.current().time_text
    signed = f"signed on {when(cast.cleared_at)}" if cast.cleared_at else "not signed"
    if question and not in_order:
        fault = f"This is before pre-pour was {signed}" if cast.cleared_at else "Pre-pour is not signed"
        raise Doubt(f"{fault}, so saving this raises a non-conformance.", field="placed_at")
    record_fact(batch, by, corrects, reason, pieces=pieces, lots=lots, instruments=instruments)
    batches = checks.of_cast(cast)
    began = min(one.placed_at for one in batches)
    casts.note_poured(by, cast, began)

    raise_failed(by, checks.batch_checks(batch), batch, pieces, Hold.SHIPPING, f"batch.{ticket}")
    live = cast.live_pieces()
    for piece in live:
        broken = checks.continuity(piece, batches, cast.job.profile)
        raise_failed(by, broken, batch, [piece], Hold.SHIPPING, "pour.break")
    note = f"The pour began on {when(began)}. Pre-pour was {signed}."
    sequence = Check.that("pour.sequence", "Pre-pour was signed before the concrete was placed", in_order, note=note)
    raise_failed(by, [sequence], batch, live, Hold.SHIPPING, sequence.id)
    flag_signed(by, batch, live, Hold.RELEASE)
    return batch


def require_possible(batch: Batch) -> None:
    """Refuse times and weights that cannot be true together."""
    for name, words in (("batched_at", "after"), ("finished_at", "before")):
        if (moment := getattr(batch, name)) is None:
            continue
        clock.past(moment, name)
        first, second = (moment, batch.placed_at) if name == "batched_at" else (batch.placed_at, moment)
        if clock.before(second, first):
            raise BadInput(f"This is {words} the batch was placed.", field=name)
        if clock.hours(first, second) > _LONGEST_HOURS:
            raise BadInput("This is more than a day from the time of placing. Check the date.", field=name)
    if (batch.water is None) != (batch.cementitious is None):
        raise BadInput("Give both weights, or neither.", field="water" if batch.water is None else "cementitious")
    for name in AGGREGATES:
        weight, moisture = getattr(batch, name), getattr(batch, f"{name}_moisture")
        if weight is not None and moisture is None:
            raise BadInput("Give the free moisture, or 0 if the water includes it.", field=f"{name}_moisture")
        if weight is None and moisture is not None:
            raise BadInput("Give the weight that this moisture is in.", field=name)
    if batch.water_ratio is not None and not 0.1 <= batch.water_ratio <= 1:
        raise BadInput(f"These weights give a w/cm of {batch.water_ratio:.2f}, which cannot be right.", field="water")
    weighed = sum(weight or 0 for weight in (batch.cementitious, batch.water, batch.fine, batch.coarse))
    if batch.volume and weighed > _HEAVIEST * batch.volume:
        dense = show(weighed / batch.volume, Measure.UNIT_WEIGHT, batch.cast.job.system)
        raise BadInput(f"In this volume the weights come to {dense}, which cannot be right.", field="volume")
