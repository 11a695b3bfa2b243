from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from core.errors import BadInput
from core.fields import out_of_range
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from core.units import Measure, show
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from plant.resources.models import Instrument, Kind
from qc.cylinders.checks import specified, strength_checks
from qc.cylinders.models import Purpose, StrengthTest
from qc.nonconformance.services import flag_signed, raise_failed

_HOLDS = {Purpose.RELEASE.value: Hold.RELEASE, Purpose.DESIGN.value: Hold.SHIPPING}


@service(*QC)
def record_breaks(
    *,
    by: Person,
    cast: Cast,
    purpose: str,
    breaks: Sequence[Mapping[str, Any]],
    machine: Instrument | None = None,
    broken_at: datetime | None = None,
    corrects: StrengthTest | None = None,
    reason: str = "",
) -> StrengthTest:
    broken_at = casts.after_pour(cast, broken_at, "broken_at")
    if machine and machine.kind != Kind.TESTING_MACHINE:
        raise BadInput(f"{machine} is not a testing machine.", field="machine")
    test = StrengthTest(cast=cast, purpose=purpose, broken_at=broken_at, machine=machine, breaks=list(breaks))
    for number, cylinder in enumerate(test.cylinders, 1):
        if out_of_range(cylinder.strength, Measure.STRENGTH, "50 psi", "25,000 psi"):
            words = f"This gives {show(cylinder.strength, Measure.STRENGTH, cast.job.system)}, which cannot be right."
            raise BadInput(words, field=f"breaks[{number}].load")
    record_fact(test, by, corrects, reason)

    pieces = cast.live_pieces()
    for group in _judged_together(pieces, purpose):
        raise_failed(by, strength_checks(test, purpose, group), test, group, _HOLDS[purpose], f"strength.{purpose}")
    if corrects:
        for hold in {_HOLDS[purpose], _HOLDS[corrects.purpose]}:
            flag_signed(by, test, pieces, hold)
    return test


def _judged_together(pieces: list[Piece], purpose: str) -> list[list[Piece]]:
    """A line is released as one. Each piece ships on its own strength."""
    if purpose == Purpose.RELEASE:
        return [pieces] if pieces else []
    needs = {specified(piece, purpose) for piece in pieces}
    return [[piece for piece in pieces if specified(piece, purpose) == need] for need in sorted(needs)]
