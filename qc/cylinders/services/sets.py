from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.db.models import Max

from core.errors import BadInput, Refused
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from design.specs import Profile
from plant.casts import services as casts
from plant.casts.models import Cast, Hold
from qc.cylinders.models import CylinderSet, SetKind
from qc.cylinders.models.kinds import DESIGN_AGE, NEAR
from qc.cylinders.records import Records
from qc.nonconformance.services import flag_signed

MOST_IN_SET = 12
MOST_SETS = 200
_FIXED = {SetKind.DAYS_28: DESIGN_AGE, SetKind.DAYS_56: 2 * DESIGN_AGE}


def usual_age(kind: str, spec: Profile) -> float | None:
    """In hours. Before 28 days it is only a reminder: the cure says when the concrete is ready."""
    ages = {
        SetKind.STRIPPING: 12,
        SetKind.RELEASE: 16,
        SetKind.SHIPPING: spec.optional("shipping.age") or 7 * 24,
        SetKind.RESERVE: spec.optional("cylinders.retest_age") or 2 * DESIGN_AGE,
    }
    return (ages | _FIXED).get(SetKind(kind))


@service(*QC)
def make_sets(*, by: Person, cast: Cast, sets: Sequence[Mapping[str, Any]]) -> CylinderSet:
    """Each has a `kind`, `count`, `size` and `curing`, and may have a `batch` and an `age`. Gives the last."""
    casts.after_pour(cast, None, "sets")
    last = cast.cylinder_sets.aggregate(last=Max("number"))["last"] or 0
    if not sets or last + len(sets) > MOST_SETS:
        raise BadInput(f"A cast has from 1 to {MOST_SETS} sets.", field="sets")
    for nth, given in enumerate(sets, 1):
        try:
            made = record_fact(_planned(CylinderSet(cast=cast, number=last + nth, **given)), by)
        except BadInput as error:
            raise BadInput(error.message, field=f"sets[{nth}].{error.field}") from None
    return made


@service(*QC)
def correct_set(*, by: Person, cast: Cast, corrects: CylinderSet, reason: str, **given: Any) -> CylinderSet:
    made = _planned(CylinderSet(cast=cast, number=corrects.number, **given))
    broken = set(corrects.labels) & {label for test in Records(cast).tests for label in test.labels}
    changed = made.discarded or (made.size, made.curing) != (corrects.size, corrects.curing)
    if broken and (changed or broken - set(made.labels)):
        raise Refused(f"A test rests on {', '.join(sorted(broken))} as they were made. Correct that test first.")
    record_fact(made, by, corrects, reason)
    if broken and made.batch != corrects.batch:
        flag_signed(by, made, cast.live_pieces(), Hold.SHIPPING)
    return made


def _planned(made: CylinderSet) -> CylinderSet:
    cast = made.cast
    assert cast.poured_at is not None
    if made.kind not in SetKind.values:
        raise BadInput("Choose what the set is for.", field="kind")
    if not 0 < made.count <= MOST_IN_SET:
        raise BadInput(f"A set has from 1 to {MOST_IN_SET} cylinders.", field="count")
    if made.batch and made.batch.cast_id != cast.pk:
        raise BadInput(f"Choose a batch of {cast}.", field="batch")
    kind = SetKind(made.kind)
    if kind == SetKind.STRIPPING and cast.job.profile.optional("cylinders.stripping") is None:
        raise BadInput("This job's specification sets no strength for stripping.", field="kind")
    if (age := made.age or usual_age(kind, cast.job.profile)) is None:
        raise BadInput("Give the age at which to break them.", field="age")
    if age != _FIXED.get(kind, age):
        raise BadInput(f"This set is broken at {kind.label}. Leave the age empty.", field="age")
    made.age, made.purpose, made.due_at = age, kind.purpose, cast.poured_at + timedelta(hours=age)
    # Any test answers a set with no fixed age, even if the time of the pour is later put back.
    made.opens_at = cast.poured_at + timedelta(hours=(1 - NEAR) * age if kind.timed else -DESIGN_AGE)
    return made
