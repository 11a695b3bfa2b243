"""A cast's sets and tests as they stand. Each is read once, or not at all where the caller prefetched it."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import TypeVar

from django.db.models import Sum

from core.ledger.records import Fact
from core.people.models import Plant
from plant.casts.models import Cast
from qc.cylinders.models import CylinderSet, Purpose, Size, StrengthTest, Stripping
from qc.cylinders.models.kinds import DESIGN_AGE, NEAR
from qc.pours.models import Batch

F = TypeVar("F", bound=Fact)


def standing(facts: Iterable[F]) -> list[F]:
    """Given every version of some facts, those that were not corrected."""
    facts = list(facts)
    replaced = {one.serializable_value("corrects") for one in facts}
    return [one for one in facts if one.pk not in replaced]


class Records:
    def __init__(self, cast: Cast, plant: Plant | None = None) -> None:
        self.cast, self.spec, self._plant = cast, cast.job.profile, plant

    @cached_property
    def plant(self) -> Plant:
        return self._plant or Plant.current()

    @cached_property
    def tests(self) -> list[StrengthTest]:
        return standing(self.cast.strength_tests.all())

    @cached_property
    def sets(self) -> list[CylinderSet]:
        return [one for one in standing(self.cast.cylinder_sets.all()) if not one.discarded]

    @cached_property
    def stripping(self) -> Stripping | None:
        return next(iter(standing(self.cast.strippings.all())), None)

    @cached_property
    def _batch_versions(self) -> list[Batch]:
        return list(self.cast.batches.all())

    @property
    def batches(self) -> list[Batch]:
        return standing(self._batch_versions)

    def load_of(self, made: CylinderSet) -> Batch | None:
        """The batch that a set was made from, as it now stands. A pour of one batch leaves no doubt."""
        if made.batch_id is None:
            return self.batches[0] if len(self.batches) == 1 else None
        later = {one.corrects_id: one for one in self._batch_versions}
        batch = next(one for one in self._batch_versions if one.pk == made.batch_id)
        while batch.pk in later:
            batch = later[batch.pk]
        return batch

    @cached_property
    def by_label(self) -> dict[str, CylinderSet]:
        return {label: one for one in self.sets for label in one.labels}

    def unbroken(self, but_for: StrengthTest | None = None) -> list[str]:
        broken = {label for test in self.tests if test != but_for for label in test.labels}
        return [label for label in self.by_label if label not in broken]

    def left(self) -> dict[int, int]:
        """How many cylinders each set still has, by its number.

        A break with no label is put down to a set of its purpose, size and curing: the one due nearest to it.
        """
        free = self.unbroken()
        left = {one.number: sum(label in free for label in one.labels) for one in self.sets}
        for test in self.tests:
            sets = [
                one
                for one in sorted(self.sets, key=lambda one: abs(one.due_at - test.broken_at))
                if one.purpose == test.purpose
                and one.opens_at <= test.broken_at
                # A test with labels too has the curing of the least alike of its cylinders.
                and (test.labels or test.curing in ("", one.curing))
            ]
            for specimen, entry in zip(test.specimens, test.breaks, strict=True):
                alike = (one for one in sets if left[one.number] and (one.size == Size.SMALL) == specimen.small)
                if not entry.get("cylinder") and (made := next(alike, None)):
                    left[made.number] -= 1
        return left

    def of(self, purpose: str) -> list[StrengthTest]:
        """The tests that count for a purpose, the oldest first."""
        found = (one for one in self.tests if one.purpose == purpose)
        return [one for one in found if purpose != Purpose.RELEASE or one.precedes_release(self.cast)]

    def latest(self, purpose: str) -> StrengthTest | None:
        return next(reversed(self.of(purpose)), None)

    def at_design_age(self) -> StrengthTest | None:
        """The first, since a retest would flatter the mix."""
        return next((one for one in self.of(Purpose.DESIGN) if abs(one.age / DESIGN_AGE - 1) <= NEAR), None)

    @cached_property
    def made_that_day(self) -> int:
        """Cylinders of all this job's casts that were poured on the same day."""
        start = datetime.combine(self.plant.day(self.cast.poured_at), time(), self.plant.zone)
        day = {"cast__poured_at__gte": start, "cast__poured_at__lt": start + timedelta(days=1)}
        sets = CylinderSet.current(cast__job=self.cast.job_id, discarded=False, **day)
        return sets.aggregate(all=Sum("count"))["all"] or 0
