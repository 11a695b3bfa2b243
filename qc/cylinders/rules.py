"""What a profile asks of cylinders besides their strength: their curing, number, source and age."""

from collections.abc import Iterator

from core import clock
from core.checks import Check
from core.units import Measure
from plant.resources.checks import calibrated
from qc.cylinders import calc
from qc.cylinders.models import Broken, Curing, Purpose, StrengthTest
from qc.cylinders.models.kinds import DESIGN_AGE, NEAR
from qc.cylinders.records import Records


def machine(test: Broken, key: str, name: str, records: Records) -> Check:
    day, label = records.plant.day(test.broken_at), f"{name}: testing machine in calibration"
    return calibrated(f"{key}.machine", label, test.machine, day, records.spec)


def curing(test: StrengthTest, records: Records) -> Iterator[Check]:
    """Standard-cured cylinders show what the mix can do, and not what the piece has reached."""
    spec, alike = records.spec, test.curing != Curing.STANDARD if test.curing else None
    key = f"strength.{test.purpose}.curing"
    label = f"{test.get_purpose_display()}: the cylinders were cured as the piece was"
    if test.purpose in (Purpose.RELEASE, Purpose.STRIPPING):
        if alike is not None:
            yield Check.that(key, label, alike, clause="BDM 3.4.5.4")
    elif spec.flag("cylinders.early_with_piece") and test.age < age_limits(DESIGN_AGE, records)[0]:
        note = "They were broken before 28 days." + ("" if test.curing else " Their curing is not recorded.")
        yield Check.that(key, label, alike, clause=spec.clause("cylinders.early_with_piece"), note=note)


def age_limits(age: float, records: Records) -> tuple[float, float]:
    swing = age * records.spec.number("cylinders.age_tolerance") / 100
    return age - swing, age + swing


def retested(test: StrengthTest, specified: float, records: Records) -> list[StrengthTest]:
    """The earlier tests for the same purpose that fell short."""
    earlier = (one for one in records.of(test.purpose) if (one.broken_at, one.pk) < (test.broken_at, test.pk))
    return [
        one
        for one in earlier
        if any(check.failed for check in calc.judge(one.cylinders, specified, one.purpose, records.spec, one.ratios))
    ]


def low_at_design_age(test: StrengthTest, specified: float, records: Records) -> StrengthTest | None:
    """The low 28-day test that this one follows, where the profile rules such a retest."""
    if records.spec.optional("cylinders.retest_age") is None:
        return None
    low = (one for one in retested(test, specified, records) if one.strength < specified)
    return next((one for one in low if one.age >= (1 - NEAR) * DESIGN_AGE), None)


def retest_age(test: StrengthTest, records: Records) -> Check:
    rule, label = "cylinders.retest_age", "Design strength: age at the retest"
    least, clause = age_limits(records.spec.number(rule), records)[0], records.spec.clause(rule)
    return Check.at_least("strength.design.retest", label, test.age, least, Measure.DAYS, clause=clause)


def loads(test: StrengthTest, low: StrengthTest | None, records: Records) -> Iterator[Check]:
    rule, batches = "cylinders.different_loads", records.batches
    if not records.spec.flag(rule) or len(batches) < 2 or test.age < (1 - NEAR) * DESIGN_AGE:
        return
    taken, first = _loads(test, records), _loads(low, records) if low else None
    if first:
        words, holds = "from the loads of the low test", taken == first
    else:
        words, holds = (
            "from different loads, one of them the last",
            len(taken or ()) > 1 and batches[-1].pk in (taken or ()),
        )
    note = "" if taken else "Give each cylinder's label, and each set's batch."
    label, clause = f"Design strength: the cylinders are {words}", records.spec.clause(rule)
    yield Check.that("strength.design.loads", label, holds if taken else None, clause=clause, note=note)


def _loads(test: StrengthTest, records: Records) -> set[int] | None:
    sets = [records.by_label.get(one.get("cylinder", "")) for one in test.breaks if not one.get("set_aside")]
    batches = [records.load_of(one) if one else None for one in sets]
    return None if None in batches else {one.pk for one in batches if one}


def sampling(records: Records) -> Iterator[Check]:
    """None on record is missing; too few is a failure."""
    spec = records.spec

    def enough(rule: str, key: str, label: str, count: int) -> Check:
        return Check.at_least(key, label, count or None, spec.number(rule), Measure.COUNT, clause=spec.clause(rule))

    if spec.optional("cylinders.per_day") is not None:
        yield enough("cylinders.per_day", "strength.sampling.day", "Cylinders made on the day", records.made_that_day)
    for batch in records.batches if spec.optional("cylinders.per_load") is not None else ():
        made = sum(one.count for one in records.sets if records.load_of(one) == batch)
        yield enough("cylinders.per_load", f"strength.sampling.{batch.ticket}", f"{batch}: cylinders made", made)


def stripping(records: Records) -> list[Check]:
    """The strength shown by the last test made before the side forms came off."""
    spec, rule, key = records.spec, "cylinders.stripping", "strength.stripping"
    if (needed := spec.optional(rule)) is None:
        return []
    stripped, early = records.stripping, (Purpose.STRIPPING, Purpose.RELEASE)
    tests = [one for one in records.tests if one.purpose in early] if stripped else []
    test = next(
        (one for one in reversed(tests) if stripped and not clock.before(stripped.stripped_at, one.broken_at)), None
    )
    if test is None:
        note = (
            "No cylinders were broken before the forms were stripped." if stripped else "The stripping is not recorded."
        )
        return [
            Check.at_least(
                key, "Stripping strength", None, needed, Measure.STRENGTH, clause=spec.clause(rule), note=note
            )
        ]
    judged = calc.judge(test.cylinders, needed, Purpose.STRIPPING, spec, test.ratios, records.cast.job.system)
    return [*judged, machine(test, key, "Stripping strength", records), *curing(test, records)]
