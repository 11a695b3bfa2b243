from datetime import datetime
from typing import Any

from core.errors import BadInput
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from core.units import show
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from qc.nonconformance.services import flag_signed, raise_failed
from qc.tolerances.checks import checklist_checks, dimensions, inspection_checks
from qc.tolerances.models import CHECKLIST, Answer, Checklist, Inspection


def may_be_absent(cast: Cast) -> set[str]:
    """The checklist's items that this cast can lack."""
    debonded = any(row.debond for piece in cast.laid_pieces() for row in piece.design.rows)
    return {"inserts"} if debonded else {"inserts", "debonding"}


@service(*QC)
def record_checklist(*, by: Person, cast: Cast, notes: str = "", **answers: str) -> Checklist:
    casts.require_not_cancelled(cast)
    for key in CHECKLIST:
        if answers.get(key) not in Answer.values or (
            answers[key] == Answer.NONE_DRAWN and key not in may_be_absent(cast)
        ):
            raise BadInput("Answer yes or no.", field=key)
    if Answer.NO in answers.values() and not notes.strip():
        raise BadInput("Say what is wrong.", field="notes")
    checklist = record_fact(Checklist(cast=cast, answers={key: answers[key] for key in CHECKLIST}, notes=notes), by)
    raise_failed(by, checklist_checks(checklist), checklist, cast.live_pieces(), Hold.PRE_POUR, "checklist")
    flag_signed(by, checklist, cast.live_pieces(), Hold.PRE_POUR)
    return checklist


@service(*QC)
def inspect(
    *,
    by: Person,
    piece: Piece,
    measured_at: datetime | None = None,
    corrects: Inspection | None = None,
    reason: str = "",
    **found: Any,
) -> Inspection:
    inspection = Inspection(piece=piece, measured_at=casts.after_pour(piece.cast, measured_at, "measured_at"), **found)
    for one in dimensions(piece):
        value = getattr(inspection, one.name)
        if value is not None and not one.nominal / 2 < value < one.nominal * 2:
            nominal = show(one.nominal, one.measure, piece.job.system)
            raise BadInput(f"This cannot be right for a nominal {nominal}. Check the unit.", field=one.name)
    if inspection.surface == "defects" and not inspection.notes.strip():
        raise BadInput("Describe the defects.", field="notes")
    if not (checks := inspection_checks(inspection)):
        raise BadInput("Enter at least one measurement.")
    record_fact(inspection, by, corrects, reason)
    for check in checks:
        raise_failed(by, [check], inspection, [piece], Hold.SHIPPING, check.id)
    if corrects:
        flag_signed(by, inspection, [piece], Hold.SHIPPING)
    return inspection
