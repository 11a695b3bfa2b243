"""A cast's cylinders as they stand, for its page and for the API."""

from dataclasses import dataclass

from core import clock
from core.checks import Check
from plant.casts.models import Cast
from qc.cylinders import calc, checks, due, rules
from qc.cylinders.models import Broken, CoreTest, CylinderSet, Purpose, StrengthTest
from qc.cylinders.records import Records
from qc.pours.models import Batch


@dataclass(frozen=True)
class Need:
    purpose: Purpose
    strength: float
    last: StrengthTest | None


@dataclass(frozen=True)
class Made:
    set: CylinderSet
    batch: Batch | None
    labels: list[str]
    """Those that no break names. There are more of them than `left` once a break was entered with no label."""
    left: int
    due: bool


@dataclass(frozen=True)
class Specimen:
    entry: dict[str, object]
    cylinder: calc.Cylinder
    factor: float
    counted: float


@dataclass(frozen=True)
class Judged:
    test: Broken
    specimens: list[Specimen]
    checks: list[Check]
    retest: bool = False

    @property
    def short(self) -> bool:
        return any(one.factor < 1 for one in self.specimens)


class Overview:
    def __init__(self, cast: Cast) -> None:
        self.cast, self.records = cast, Records(cast)
        self.pieces = cast.live_pieces() or list(cast.pieces.all())
        strips = self.records.spec.optional("cylinders.stripping") is not None
        purposes = [*([Purpose.STRIPPING] if strips else []), Purpose.RELEASE, Purpose.DESIGN]
        self._needed = {one.value: max(checks.specified(piece, one) for piece in self.pieces) for one in purposes}

    def needs(self) -> list[Need]:
        return [Need(Purpose(one), strength, self.records.latest(one)) for one, strength in self._needed.items()]

    def sets(self) -> list[Made]:
        records, waiting = self.records, set(due.waiting().filter(cast=self.cast).values_list("pk", flat=True))
        free, left = records.unbroken(), records.left()
        return [
            Made(
                one,
                records.load_of(one),
                [label for label in one.labels if label in free] if left.get(one.number) else [],
                left.get(one.number, 0),
                one.pk in waiting and one.due_at <= clock.now(),
            )
            for one in self.cast.cylinder_sets.filter(correction=None)
        ]

    def sampling(self) -> list[Check]:
        return list(rules.sampling(self.records)) if self.cast.poured_at else []

    def stripping(self) -> list[Check]:
        return rules.stripping(self.records)

    def tests(self) -> list[Judged]:
        """The newest first, corrected ones too. So are `cores`."""
        tests = self.cast.strength_tests.select_related("recorded_by", "machine", "correction", "signature")
        return [self.judged(test) for test in reversed(tests.prefetch_related("machine__calibrations"))]

    def judged(self, test: StrengthTest) -> Judged:
        records, needed = self.records, self._needed.get(test.purpose)
        counted = calc.strengths(test.specimens, records.spec, test.ratios or calc.SAMPLE_RATIOS)
        retest = needed is not None and bool(rules.retested(test, needed, records))
        return Judged(
            test, self._specimens(test, counted), checks.judged(test, test.purpose, self.pieces, records), retest
        )

    def cores(self) -> list[Judged]:
        related = ("recorded_by", "machine", "correction", "piece__revision")
        return [
            Judged(
                test,
                self._specimens(test, [one.corrected(self.records.spec) for one in test.specimens]),
                checks.core_checks(test, self.records),
            )
            for test in reversed(CoreTest.objects.filter(piece__cast=self.cast).select_related(*related))
        ]

    def _specimens(self, test: Broken, counted: list[float]) -> list[Specimen]:
        rows = zip(test.breaks, test.specimens, counted, strict=True)
        return [Specimen(entry, one, one.factor(self.records.spec), strength) for entry, one, strength in rows]
