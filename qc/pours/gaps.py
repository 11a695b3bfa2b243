"""What an auditor would find lacking in the records of pours."""

from collections.abc import Iterator

from django.db.models import Prefetch, QuerySet

from core.checks import Check, Status
from core.people.models import Plant
from plant.casts.models import GIVEN_UP, Cast
from qc.pours import checks
from qc.pours.models import Batch


def gaps(casts: QuerySet[Cast]) -> Iterator[tuple[Cast, Check]]:
    """Each fresh test that was not made, and each instrument not named or out of date on the day of its use."""
    plant = Plant.current()
    batches = Prefetch("batches", Batch.current().prefetch_related(*checks.RELATED), to_attr="standing_batches")
    for cast in casts.prefetch_related("job", "mix", "pieces", batches).iterator(chunk_size=500):
        if cast.poured_at:
            found = _checks(cast, cast.standing_batches, plant)
            yield from ((cast, check) for check in found if not check.passed)


def _checks(cast: Cast, batches: list[Batch], plant: Plant) -> Iterator[Check]:
    spec, pieces = cast.job.profile, [piece for piece in cast.pieces.all() if piece.stage not in GIVEN_UP]
    yield checks.traced(pieces, batches)
    yield checks.fresh_tests(batches, spec)
    timed = (checks.continuity(piece, batches, spec) for piece in pieces)
    yield from dict.fromkeys(check for found in timed for check in found if check.status == Status.MISSING)
    for batch in batches:
        yield from (check for check in checks.result_checks(batch) if check.status == Status.MISSING)
        yield from checks.instrument_checks(batch, plant)
    for kind, result in checks.MEASURED_WITH.items():
        unnamed = [
            batch.ticket
            for batch in batches
            if getattr(batch, result) is not None and all(one.kind != kind for one in batch.instruments.all())
        ]
        if unnamed:
            label, note = f"The {kind.label.lower()} used is on record", f"None is named for {', '.join(unnamed)}."
            yield Check.that(f"pour.instrument.{kind}", label, None, note=note)
