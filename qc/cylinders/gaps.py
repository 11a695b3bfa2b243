"""What an auditor would find lacking in the records of cylinders."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet

from core import clock
from core.checks import Check, Status
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import GIVEN_UP, Cast
from qc.cylinders import rules
from qc.cylinders.models import CylinderSet, Purpose, SetKind
from qc.cylinders.models.kinds import DESIGN_AGE, NEAR
from qc.cylinders.records import Records, standing

_RELATED = (
    *("job", "batches", "cylinder_sets", "strippings", "nonconformances"),
    *("strength_tests__machine__calibrations", "strength_tests__corrects", "pieces__core_tests__machine__calibrations"),
)


def gaps(casts: QuerySet[Cast]) -> Iterator[tuple[Cast, Check]]:
    """Each test that is missing, early or late, and each made on a machine that was out of date on the day."""
    plant, made = Plant.current(), dict[int, Counter[date]]()
    for cast in casts.prefetch_related(*_RELATED).iterator(chunk_size=500):
        if cast.poured_at is None:
            continue
        records = Records(cast, plant)
        if records.spec.optional("cylinders.per_day") is not None:
            if cast.job_id not in made:
                made[cast.job_id] = _made_each_day(cast.job_id, plant)
            records.made_that_day = made[cast.job_id][plant.day(cast.poured_at)]
        yield from ((cast, check) for check in _checks(records) if not check.passed)


def _made_each_day(job: int, plant: Plant) -> Counter[date]:
    made = Counter[date]()
    for poured_at, count in CylinderSet.current(cast__job=job, discarded=False).values_list("cast__poured_at", "count"):
        made[plant.day(poured_at)] += count
    return made


def _checks(records: Records) -> Iterator[Check]:
    cast = records.cast
    cores = [one for piece in cast.pieces.all() for one in standing(piece.core_tests.all())]
    for test in [*records.tests, *cores]:
        name = f"{test} of {records.plant.day(test.broken_at)}"
        yield rules.machine(test, f"{test._meta.model_name}.{test.pk}", name, records)
    if cast.released_at:
        cored = any(one.purpose == Purpose.RELEASE and one.precedes_release(cast) for one in cores)
        shown = cored or records.latest(Purpose.RELEASE) is not None
        note = "None is on record. The release signature shows what stood in for it."
        yield Check.that(
            "strength.release.made", "A release test was made before the release", shown or None, note=note
        )
        yield from (check for check in rules.stripping(records)[:1] if check.status == Status.MISSING)
    if cast.stage not in GIVEN_UP:
        yield from rules.sampling(records)
        yield from _ages(records)


def _ages(records: Records) -> Iterator[Check]:
    """The design strength is due at 28 days, unless the cast's sets were made for 56."""
    cast, tests = records.cast, records.of(Purpose.DESIGN)
    assert cast.poured_at is not None
    ages = {one.age for one in records.sets if one.kind in (SetKind.DAYS_28, SetKind.DAYS_56)} or {DESIGN_AGE}
    if any(one.topic == "strength.design" for one in cast.nonconformances.all()):
        ages |= {one.age for one in records.sets if one.kind == SetKind.RESERVE}
    for age in sorted(ages):
        least, most = rules.age_limits(age, records)
        if clock.hours(cast.poured_at, clock.now()) <= most:
            continue
        nearest = min(
            (one.age for one in tests if one.age >= (1 - NEAR) * age), key=lambda at: abs(at - age), default=None
        )
        yield Check.within(
            f"strength.age.{age / 24:g}",
            f"Age at the {age / 24:g}-day test",
            nearest,
            least,
            most,
            Measure.DAYS,
            clause=records.spec.clause("cylinders.age_tolerance"),
            note="" if nearest else "No such test is on record.",
        )
