from core.checks import Check
from plant.casts.models import Cast, Hold
from qc.curing import checks as curing
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds import as_built
from qc.holds.evidence.need import Need, cast_page, signed_earlier
from qc.pours import checks as pours


def needs(cast: Cast) -> list[Need]:
    pieces = cast.live_pieces() or list(cast.pieces.all())
    test = cylinders.latest(cast, Purpose.RELEASE)
    strength = cylinders.strength_checks(test, Purpose.RELEASE, pieces)
    poured = Check.that("pour.logged", "The pour is logged", True if cast.poured_at else None)
    return [
        signed_earlier(cast, Hold.PRE_POUR, cast.cleared_at is not None),
        Need("Pour", cast_page(cast, "pour"), [poured, pours.filled(cast)], cast.batches.all(), firm=True),
        Need(
            "Cure",
            cast_page(cast, "cure"),
            curing.cure_checks(cast, test.broken_at if test else None),
            cast.cure_logs.all(),
        ),
        Need("Cylinders", cast_page(cast, "cylinders"), strength, cast.strength_tests.all()),
        Need("As built", "", as_built.at_release(cast, pieces, test)),
    ]
