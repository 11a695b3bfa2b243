"""Judging what was read at the jack against an approved sheet (BDM 3.3.2.5). No Django and no clock."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from core.checks import Check, Status, verdict
from core.errors import BadInput
from core.units import Measure
from plant.stressing.calc import Sheet, Target

WIRES = 7
"""In a strand. Each counts as a seventh of its area."""


class Basis(StrEnum):
    GROSS = "gross"
    """Measured with the jack still holding, before seating."""
    NET = "net"
    """Measured after seating."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """One attempt at one strand. A value that is None gives a missing check."""

    strand: int
    gauge: float | None
    """At the full jack force; for a gang, the whole gang's."""
    elongation: float | None
    """From the mark made at the initial force."""
    basis: Basis
    broken_wires: int | None = 0
    dead_end_force: float | None = None
    """By a load cell, with the jack holding. It is judged only where it was read."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Judgement:
    checks: tuple[Check, ...]
    force: float | None
    """In this strand, by the gauge. None outside the calibration."""
    force_error: float | None
    """Signed, in percent of the target."""
    elongation_error: float | None
    force_left: float | None
    """An estimate of what the strand holds once the concrete is in."""
    cause: str
    """The likely cause of a failure, in plain words. Empty for a pass."""

    @property
    def status(self) -> Status:
        return verdict(self.checks)

    @property
    def ok(self) -> bool:
        return self.status == Status.PASS


def judge_reading(sheet: Sheet, target: Target, reading: Reading) -> Judgement:
    """`target` is the strand's, from `sheet.target`. A pull that the sheet refused can never pass."""
    group, limits = sheet.group_of(reading.strand), sheet.limits
    if target.group != group.number:
        raise BadInput(f"This is not the target of strand {reading.strand}.", field="strand")
    _refuse_impossible(reading)
    gross = reading.basis == Basis.GROSS
    expected, allowed = (
        (target.gross_elongation, target.gross_range) if gross else (target.net_elongation, target.net_range)
    )
    on_jack = sheet.curve.force(reading.gauge) if sheet.curve and reading.gauge is not None else None
    force_error, elongation_error = _error(on_jack, target.gauge_force), _error(reading.elongation, expected)
    force = gap = left = None
    if force_error is not None:
        force = target.jack_force * (1 + force_error / 100)
    if force is not None and force_error is not None and elongation_error is not None:
        gap = abs(force_error - elongation_error)
        # The gauge and the tape each measure how far the pull was from its target; neither is trusted over the other.
        by_gauge, by_tape = force - target.jack_force, group.stiffness * expected * elongation_error / 100
        left = group.forces_left[group.strands.index(reading.strand)] + (by_gauge + by_tape) / 2

    margin = abs(target.jack_force) * limits.force.value / 100
    prefix = f"tensioning.strand_{reading.strand}"
    checks = {
        "gauge": Check.within(
            f"{prefix}.gauge",
            "Gauge reading within the calibration",
            reading.gauge,
            sheet.curve.lowest_gauge if sheet.curve else None,
            sheet.curve.highest_gauge if sheet.curve else None,
            Measure.GAUGE,
        ),
        "force": Check.within(
            f"{prefix}.force",
            "Force by the gauge",
            force,
            target.jack_force - margin,
            target.jack_force + margin,
            Measure.FORCE,
            clause=limits.force.clause,
        ),
        "elongation": Check.within(
            f"{prefix}.elongation",
            "Gross elongation, before seating" if gross else "Net elongation, after seating",
            reading.elongation,
            *allowed,
            Measure.LENGTH,
            clause=limits.elongation.clause,
        ),
        "agreement": Check.at_most(
            f"{prefix}.agreement",
            "Difference between the errors in force and elongation",
            gap,
            limits.agreement.value,
            Measure.PERCENT,
            clause=limits.agreement.clause,
        ),
        "broken_wires": Check.at_most(
            f"{prefix}.broken_wires",
            "Broken wires",
            reading.broken_wires,
            limits.broken_wires_per_strand.value,
            Measure.COUNT,
            clause=limits.broken_wires_per_strand.clause,
        ),
    }
    if force is not None and target.jack_force <= group.jack_limit.value < max(force, target.jack_force + margin):
        limit = group.jack_limit
        label = "Force against the jack limit"
        checks["limit"] = Check.at_most(
            f"{prefix}.limit", label, force, limit.value, Measure.FORCE, clause=limit.clause
        )
    if reading.dead_end_force is not None:
        ends, label = (target.jack_force - margin, target.jack_force + margin), "Force at the dead end"
        checks["dead_end"] = Check.within(
            f"{prefix}.dead_end", label, reading.dead_end_force, *ends, Measure.FORCE, clause=limits.force.clause
        )
    return Judgement(
        checks=(*target.refusals, *checks.values()),
        force=force,
        force_error=force_error,
        elongation_error=elongation_error,
        force_left=left,
        cause=_cause(target, checks, force_error, elongation_error),
    )


def broken_wire_checks(sheet: Sheet, broken: Mapping[int, int]) -> tuple[Check, Check]:
    """For the whole cast. `broken` gives the wires of each strand read so far; until all are, nothing passes."""
    for strand, wires in broken.items():
        sheet.group_of(strand)
        _refuse_wires(wires)
    steel = sum(group.area * len(group.strands) for group in sheet.groups)
    lost = sum(group.area / WIRES * broken.get(strand, 0) for group in sheet.groups for strand in group.strands)
    each, area = sheet.limits.broken_wires_per_strand, sheet.limits.broken_wire_area
    unread = len(sheet.order) - len(broken)

    def check(key: str, label: str, value: float, limit: float, measure: Measure, clause: str) -> Check:
        found = Check.at_most(f"tensioning.{key}", label, value, limit, measure, clause=clause)
        if found.passed and unread:
            return replace(found, status=Status.MISSING, note=f"Strands with no reading yet: {unread}.")
        return found

    most = max(broken.values(), default=0)
    return (
        check("broken_wires", "Most broken wires in one strand", most, each.value, Measure.COUNT, each.clause),
        check("broken_wire_area", "Steel area broken", 100 * lost / steel, area.value, Measure.PERCENT, area.clause),
    )


def _error(measured: float | None, target: float) -> float | None:
    if measured is None or not math.isfinite(measured) or target <= 0:
        return None
    return 100 * (measured - target) / target


def _refuse_impossible(reading: Reading) -> None:
    if reading.basis not in tuple(Basis):
        raise BadInput("Say whether the elongation is gross or net.", field="basis")
    for field, value in (
        ("gauge", reading.gauge),
        ("elongation", reading.elongation),
        ("dead_end_force", reading.dead_end_force),
    ):
        if value is not None and value < 0:
            raise BadInput("This cannot be below zero.", field=field)
    if reading.broken_wires is not None:
        _refuse_wires(reading.broken_wires)


def _refuse_wires(wires: int) -> None:
    if wires not in range(WIRES + 1):
        raise BadInput(f"This must be a whole number from 0 to {WIRES}.", field="broken_wires")


def _cause(target: Target, checks: Mapping[str, Check], force: float | None, elongation: float | None) -> str:
    causes = []
    if any(check.failed for check in target.refusals):
        causes.append("The sheet does not allow this pull. Tell the engineer.")
    elif target.refusals:
        causes.append("The target is not known: enter the temperatures, and see that the jack has a calibration.")
    if checks["gauge"].failed:
        causes.append("The gauge reading is outside the jack's calibration, so the force is not known. Read it again.")
    elif force is None or elongation is None:
        causes.append("Both the gauge reading and the elongation are needed.")
    elif not all(checks[key].passed for key in ("force", "elongation", "agreement")):
        causes.append(_mismatch(checks, force, elongation))
    if "limit" in checks and checks["limit"].failed:
        causes.append("The strand was pulled past the jack limit. Tell the engineer.")
    if "dead_end" in checks and checks["dead_end"].failed:
        causes.append("The dead end does not carry the jack force: free the harping devices, or pull from there too.")
    if checks["broken_wires"].failed:
        causes.append("Too many wires are broken: replace the strand, and look for a worn chuck or a nick.")
    return " ".join(causes)


def _mismatch(checks: Mapping[str, Check], force: float, elongation: float) -> str:
    # Both off the same way, and agreeing: the measurements are sound and the pull itself was wrong.
    if checks["agreement"].passed and min(abs(force), abs(elongation)) >= abs(force - elongation):
        if force < 0:
            return "Force and elongation are both low: the strand was not pulled far enough."
        return "Force and elongation are both high: the strand was pulled too far."
    if elongation < force:
        return (
            "The elongation is short for this force: look for friction or a snagged strand, a gauge reading high, "
            "or a mark made above the initial force."
        )
    return (
        "The elongation is long for this force: look for a slipping chuck or splice, strand from the wrong pack, "
        "or a gauge reading low."
    )
