"""Batches against the mix and the specification."""

from core.checks import Check
from core.units import Measure
from plant.casts.models import Cast, Piece
from qc.pours.models import Batch

_TESTS = {"slump": "slump", "air": "air content", "temperature": "temperature", "water_ratio": "w/cm"}


def batch_checks(batch: Batch) -> list[Check]:
    """One for each fresh test that was made. Not every batch is tested; `tested` sees to it that each piece is."""
    mix, spec = batch.cast.mix, batch.cast.job.profile
    swing, of_mix = spec.number("pour.air"), f"mix {mix}"
    limits = {
        "slump": (mix.least_slump, mix.greatest_slump, Measure.LENGTH, of_mix),
        "air": (max(mix.air - swing, 0), mix.air + swing, Measure.PERCENT, spec.clause("pour.air")),
        "temperature": (
            spec.number("pour.coldest"),
            spec.number("pour.warmest"),
            Measure.TEMPERATURE,
            spec.clause("pour.coldest"),
        ),
        "water_ratio": (None, mix.water_ratio, Measure.RATIO, of_mix),
    }
    return [
        Check.within(
            f"batch.{batch.ticket}.{test}", f"{batch}: {_TESTS[test]}", value, low, high, measure, clause=clause
        )
        for test, (low, high, measure, clause) in limits.items()
        if (value := getattr(batch, test)) is not None
    ]


def filled(cast: Cast) -> Check:
    reached = set(Batch.current(cast=cast).values_list("pieces", flat=True))
    empty = [piece.serial for piece in cast.live_pieces() if piece.pk not in reached]
    note = f"No batch is logged for {', '.join(empty)}." if empty else ""
    return Check.that("pour.filled", "Every piece is traced to its batches", None if empty else True, note=note)


def tested(piece: Piece) -> list[Check]:
    """The checks of the batches in a piece, and that each fresh test was made on at least one batch of its pour."""
    batches = list(Batch.current(cast=piece.cast).prefetch_related("pieces"))
    lacking = [name for test, name in _TESTS.items() if all(getattr(batch, test) is None for batch in batches)]
    note = f"No batch has a result for {', '.join(lacking)}." if lacking else ""
    made = Check.that("pour.tested", "Fresh tests were made on this pour", None if lacking else True, note=note)
    for batch in batches:
        batch.cast = piece.cast
    return [made, *(check for batch in batches if piece in batch.pieces.all() for check in batch_checks(batch))]
