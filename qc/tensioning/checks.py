"""Where a sheet's strands stand, from all of its readings."""

from dataclasses import dataclass, replace
from functools import cached_property

from core.checks import Check, Status
from core.people.models import Plant
from core.units import Measure
from plant.resources.checks import calibration_holds
from plant.stressing.calc import Target
from plant.stressing.models import Sheet
from qc.tensioning import calc
from qc.tensioning.models import StrandReading, Temperatures


@dataclass(frozen=True)
class Attempt:
    reading: StrandReading
    judgement: calc.Judgement

    @property
    def problems(self) -> list[Check]:
        """Named for their strand, to stand among the checks of the whole cast."""
        number = self.reading.strand
        return [
            replace(check, id=f"strand.{number}.{check.id.rpartition('.')[2]}", label=f"Strand {number}: {check.label}")
            for check in self.judgement.checks
            if not check.passed
        ]

    @property
    def overpull(self) -> list[Check]:
        return [check for check in self.problems if check.id.endswith(".limit")]


class Stressing:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.worked = sheet, sheet.worked
        self.entries = list(sheet.temperatures.all())
        self._targets: dict[tuple[int, int], Target] = {}

    @property
    def temperatures(self) -> Temperatures | None:
        """The last that were taken, as corrected."""
        taken = [entry for entry in self.entries if entry.corrects_id is None]
        return self._as_corrected(taken[-1].pk) if taken else None

    @property
    def needs_temperatures(self) -> bool:
        """None are taken, or strands are still to pull and the last are of an earlier day."""
        taken = [entry for entry in self.entries if entry.corrects_id is None]
        plant = Plant.current()
        fresh = bool(taken) and (plant.day(taken[-1].recorded_at) == plant.day() or not self.unread)
        return self.worked.needs_temperatures and not fresh

    def _as_corrected(self, pk: int | None) -> Temperatures | None:
        found = None
        for entry in self.entries:
            if entry.pk == pk or (found and entry.corrects_id == found.pk):
                found = entry
        return found

    def target(self, strand: int, temperatures: Temperatures | None) -> Target:
        key = (self.worked.group_of(strand).number, temperatures.pk if temperatures else 0)
        if key not in self._targets:
            self._targets[key] = self.worked.target(
                strand,
                strand_temperature=temperatures.strand if temperatures else None,
                concrete_temperature=temperatures.concrete if temperatures else None,
            )
        return self._targets[key]

    def judge(self, reading: StrandReading) -> Attempt:
        target = self.target(reading.strand, self._as_corrected(reading.temperatures_id))
        read = calc.Reading(
            strand=reading.strand,
            gauge=reading.gauge,
            elongation=reading.elongation,
            basis=calc.Basis(reading.basis),
            broken_wires=reading.broken_wires,
            dead_end_force=reading.dead_end_force,
        )
        return Attempt(reading, calc.judge_reading(self.worked, target, read))

    @cached_property
    def readings(self) -> list[StrandReading]:
        return list(self.sheet.readings.select_related("correction"))

    @cached_property
    def last(self) -> dict[int, Attempt]:
        """How each strand was left."""
        left = {reading.strand: reading for reading in self.readings if not reading.corrected}
        return {strand: self.judge(reading) for strand, reading in left.items()}

    @cached_property
    def attempts(self) -> list[Attempt]:
        """Every one, corrected ones too."""
        judged = {attempt.reading.pk: attempt for attempt in self.last.values()}
        return [judged.get(reading.pk) or self.judge(reading) for reading in self.readings]

    @property
    def unread(self) -> list[int]:
        return [strand for strand in self.worked.order if strand not in self.last]

    def force_share(self) -> float | None:
        """The force left in all the strands, as a share of the design's total. None while any is unknown."""
        left = 0.0
        for strand in self.worked.order:
            attempt = self.last.get(strand)
            if attempt is None or attempt.judgement.force_left is None:
                return None
            whole = 1 - attempt.reading.broken_wires / calc.WIRES
            left += attempt.judgement.force_left * whole
        return left / float(self.sheet.basis["force"])

    def wire_check(self) -> Check:
        broken = {strand: attempt.reading.broken_wires for strand, attempt in self.last.items()}
        return calc.broken_wire_checks(self.worked, broken)[1]

    def jack_check(self) -> Check:
        """On every day that a strand was pulled; before any is, today."""
        plant, sheet = Plant.current(), self.sheet
        days = sorted({plant.day(attempt.reading.read_at) for attempt in self.last.values()} or {plant.day()})
        label = "The jack was in calibration on the day of stressing"
        checks = [
            calibration_holds("jack.calibrated", label, sheet.calibration, day, sheet.cast.job.profile) for day in days
        ]
        return next((check for check in checks if not check.passed), checks[0])

    def checks(self) -> list[Check]:
        count = len(self.worked.order)
        again = sorted(
            {one.reading.strand for one in self.attempts if not one.judgement.ok and one not in self.last.values()}
        )
        note = f"Earlier attempts failed at strand {', '.join(map(str, again))}." if again else ""
        read = Check.at_least("strands.read", "Strands read", len(self.last), count, Measure.COUNT, note=note)
        if self.unread:
            read = replace(read, status=Status.MISSING)
        problems = [check for strand in sorted(self.last) for check in self.last[strand].problems]
        within = Check.that(
            "strands.accepted",
            "Every strand is within tolerance on force and elongation",
            None if self.unread else True,
            clause=self.worked.limits.elongation.clause,
        )
        return [read, *(problems or [within]), self.wire_check(), self.jack_check()]
