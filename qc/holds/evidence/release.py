from collections.abc import Iterator

from core.checks import Check
from plant.casts.models import Cast, Hold, Piece
from qc.curing import checks as curing
from qc.curing import release as maturity
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds import as_built
from qc.holds.evidence.need import Need, cast_page, signed_earlier
from qc.pours import checks as pours


def needs(cast: Cast) -> Iterator[Need]:
    yield signed_earlier(cast, Hold.PRE_POUR, cast.cleared_at is not None)
    poured = Check.that("pour.logged", "The pour is logged", True if cast.poured_at else None)
    yield Need("Pour", cast_page(cast, "pour"), [poured, pours.filled(cast)], cast.batches.all(), firm=True)
    logs = [*cast.cure_logs.all(), *cast.channel_assignments.all()]
    yield Need("Cure", cast_page(cast, "cure"), curing.cure_checks(cast, maturity.tested_at(cast)), logs)
    pieces = cast.live_pieces() or list(cast.pieces.all())
    strength, tested = _strength(cast, pieces)
    yield strength
    yield Need("As built", "", as_built.at_release(cast, pieces, tested))


def _strength(cast: Cast, pieces: list[Piece]) -> tuple[Need, as_built.Strength | None]:
    """The need, and what gives the strength for the as-built checks."""
    url = cast_page(cast, "cylinders")
    if stand_in := maturity.stand_in_of(cast):
        checks, estimate = maturity.conditions(cast, stand_in.curve, stand_in.at)
        evidence = [stand_in, stand_in.signature, stand_in.curve]
        return Need("Maturity in place of cylinders", url, checks, evidence, firm=True), estimate
    test = cylinders.latest(cast, Purpose.RELEASE)
    checks = cylinders.strength_checks(test, Purpose.RELEASE, pieces)
    # Cores speak for the line only where every piece has them.
    cored = {one.piece_id: one for one in cylinders.cores(pieces, Purpose.RELEASE)}
    results = [maturity.strength_of(one) for one in (test, *cored.values()) if one]
    weakest = maturity.Result(min(results)) if test or len(cored) == len(pieces) else None
    return Need("Cylinders", url, checks, cylinders.evidence(cast)), weakest
