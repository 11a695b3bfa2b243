"""What the technician pulls to. A target comes from a sheet's stored figures alone, so an approved one never drifts."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.checks import Check
from core.units import Measure
from plant.resources.calc import Curve
from plant.stressing.calc.frozen import StoredCheck, StoredStep
from plant.stressing.calc.pull_checks import above_initial, deflected_force


@dataclass(frozen=True, slots=True)
class Limit:
    value: float
    clause: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """The profile's rules for readings, as they stood when the sheet was worked. Shares are in percent."""

    force: Limit
    elongation: Limit
    agreement: Limit
    broken_wires_per_strand: Limit
    broken_wire_area: Limit
    thermal_threshold: Limit


@dataclass(frozen=True, slots=True, kw_only=True)
class Group:
    """Like strands with the same targets. Forces are for one strand, with no thermal correction."""

    number: int
    strands: tuple[int, ...]
    """In the order of pulling."""
    pack: str
    area: float
    rise: float
    """Zero for straight strand."""
    gang: int | None
    """Groups with the same number here are pulled in one stroke. None for one strand at a time."""
    design_force: float
    initial_force: float
    jack_force: float
    jack_limit: Limit
    basic_elongation: float
    gross_elongation: float
    net_elongation: float
    forces_left: tuple[float, ...]
    """One for each of `strands`."""
    deflected_force: float | None
    """The most that a strand holds after it is deflected, where that follows the pull."""
    dead_end_force: float | None
    """An estimate, where the strand is pulled through harping devices."""
    stiffness: float
    force_per_degree: float
    steps: tuple[StoredStep, ...]

    @property
    def first_left(self) -> float:
        return self.forces_left[0]

    @property
    def last_left(self) -> float:
        return self.forces_left[-1]


@dataclass(frozen=True, slots=True, kw_only=True)
class Target:
    """One group's pull at one temperature difference. With any refusal it has no gauge reading: do not pull it."""

    group: int
    thermal_force: float
    jack_force: float
    """In one strand."""
    gauge_force: float
    """What the jack carries: one strand, or the whole gang."""
    initial_gauge: float | None
    gauge: float | None
    gauge_range: tuple[float, float] | None
    gross_elongation: float
    gross_range: tuple[float, float]
    net_elongation: float
    net_range: tuple[float, float]
    refusals: tuple[StoredCheck, ...]

    @property
    def ok(self) -> bool:
        return not self.refusals


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """Every group's target at one difference, concrete less strand. Zero stands for any below the threshold."""

    difference: float
    targets: tuple[Target, ...]

    @property
    def ok(self) -> bool:
        return all(target.ok for target in self.targets)


def work_row(
    groups: Sequence[Group], curve: Curve | None, limits: Limits, difference: float, refusals: Sequence[Check] = ()
) -> Row:
    """`refusals` are reasons not to pull any group."""
    targets = []
    for stroke in strokes(groups):
        initial, final = gauge_forces(stroke, difference)
        checks = list(refusals)
        if curve is None or curve.gauge(initial) is None or curve.gauge(final) is None:
            checks += gauge_checks(stroke, curve, difference)
        for group in stroke:
            checks += _force_checks(group, difference)
        refused = tuple(check for check in checks if not check.passed)
        usable = None if refused else curve
        most = final * min(group.jack_limit.value / max(_jack_force(group, difference), 1e-9) for group in stroke)
        for group in stroke:
            thermal = group.force_per_degree * difference
            gross, net = (each + thermal / group.stiffness for each in (group.gross_elongation, group.net_elongation))
            target = Target(
                group=group.number,
                thermal_force=thermal,
                jack_force=group.jack_force + thermal,
                gauge_force=final,
                initial_gauge=usable.gauge(initial) if usable else None,
                gauge=usable.gauge(final) if usable else None,
                gauge_range=_gauge_range(usable, final, most, limits) if usable else None,
                gross_elongation=gross,
                gross_range=_around(gross, limits.elongation),
                net_elongation=net,
                net_range=_around(net, limits.elongation),
                refusals=refused,
            )
            targets.append(target)
    return Row(difference=difference, targets=tuple(sorted(targets, key=lambda target: target.group)))


def strokes(groups: Sequence[Group]) -> list[list[Group]]:
    """The groups that share a gauge reading."""
    found: dict[int, list[Group]] = {}
    for group in groups:
        found.setdefault(group.gang or group.number, []).append(group)
    return list(found.values())


def gauge_forces(stroke: Sequence[Group], difference: float) -> tuple[float, float]:
    """The force on the jack at the initial mark and at the end."""
    counted = [(len(group.strands) if group.gang else 1, group) for group in stroke]
    return (
        sum(count * group.initial_force for count, group in counted),
        sum(count * _jack_force(group, difference) for count, group in counted),
    )


def gauge_checks(stroke: Sequence[Group], curve: Curve | None, difference: float) -> list[Check]:
    kind, number = ("gang", stroke[0].gang) if stroke[0].gang else ("group", stroke[0].number)
    low, high = (curve.lowest_force, curve.highest_force) if curve else (None, None)
    checks = []
    for which, force in zip(("initial", "final"), gauge_forces(stroke, difference), strict=True):
        if curve is None:
            note = "The jack has no calibration."
        elif curve.gauge(force) is None:
            note = "Calibrate the jack at this force, or use another jack."
        else:
            note = ""
        id, label = f"stressing.{kind}_{number}.{which}_gauge", f"Calibration covers the {which} force, {kind} {number}"
        checks.append(Check.within(id, label, force, low, high, Measure.FORCE, note=note))
    return checks


def _force_checks(group: Group, difference: float) -> list[Check]:
    prefix, name = f"stressing.group_{group.number}", f", group {group.number}"
    thermal, limit = group.force_per_degree * difference, group.jack_limit
    jack = group.jack_force + thermal
    note = "Do not pull. Bring the strand and the concrete closer in temperature." if thermal > 0 else "Do not pull."
    checks = [
        Check.at_most(
            f"{prefix}.jack_force",
            f"Jack force{name}",
            jack,
            limit.value,
            Measure.FORCE,
            clause=limit.clause,
            note=note,
        )
    ]
    if jack < group.initial_force:
        checks.append(above_initial(prefix, name, jack, group.initial_force))
    if group.deflected_force is not None:
        checks.append(deflected_force(prefix, name, group.deflected_force + thermal, limit.value, limit.clause))
    return checks


def _around(value: float, tolerance: Limit) -> tuple[float, float]:
    return value * (1 - tolerance.value / 100), value * (1 + tolerance.value / 100)


def _jack_force(group: Group, difference: float) -> float:
    return group.jack_force + group.force_per_degree * difference


def _gauge_range(curve: Curve, force: float, most: float, limits: Limits) -> tuple[float, float]:
    """Within the tolerance, and cut short at the jack limit and where the calibration ends."""
    low, high = ((min(end, most) - curve.intercept) / curve.slope for end in _around(force, limits.force))
    return max(low, curve.lowest_gauge), min(high, curve.highest_gauge)
