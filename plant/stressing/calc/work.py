"""Working out the whole sheet of a cast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.checks import Check
from core.units import Measure, System, show
from core.working import Step
from design.specs import Profile
from plant.resources.calc import accuracy_check
from plant.stressing.calc import harping
from plant.stressing.calc.corrections import work_pull
from plant.stressing.calc.grouping import Member, sort_into_groups
from plant.stressing.calc.harping import Device, Uplift
from plant.stressing.calc.order import detensioning_order, pulling_order
from plant.stressing.calc.plan import TOUCHING, Method, SheetPlan, refuse_impossible
from plant.stressing.calc.pull import PullResult, jack_limit
from plant.stressing.calc.pull_checks import jack_checks, pull_instructions, strand_checks
from plant.stressing.calc.sheet import Sheet
from plant.stressing.calc.targets import Group, Limit, Limits, gauge_checks, strokes

_TABLE = {System.US: [degrees * 5 / 9 for degrees in range(5, 65, 5)], System.SI: [5.0, 10, 15, 20, 25, 30, 35]}


def work_sheet(plan: SheetPlan, spec: Profile) -> Sheet:
    """Raises `BadInput` for a plan that cannot be true. An unsafe one gives a sheet with failed checks."""
    refuse_impossible(plan)
    order = pulling_order(plan.strands)
    placed = harping.place_devices(plan, spec)
    groups: list[Group] = []
    checks: list[Check] = []
    instructions: list[str] = []
    peaks: dict[int, float] = {}
    for number, member in enumerate(sort_into_groups(plan, order, placed, spec), 1):
        result = work_pull(member.pull, spec)
        groups.append(_group(number, member, result, spec))
        prefix, name = f"stressing.group_{number}", f", group {number}"
        checks += jack_checks(prefix, name, member.pull, result, spec, plan.system)
        checks += strand_checks(prefix, name, member.pull, result, spec)
        instructions += pull_instructions(f"group {number}", member.pull, result, plan.system)
        peaks |= dict.fromkeys(groups[-1].strands, max(result.jack_force, result.held_force))
    checks.append(accuracy_check(plan.curve, spec))
    for stroke in strokes(groups):
        checks += gauge_checks(stroke, plan.curve, 0.0)

    devices = harping.load_devices(plan, placed, peaks, spec)
    uplifts = harping.uplifts(plan, devices, peaks, spec)
    force, moment = _bed_loads(plan, peaks)
    equipment = [*harping.capacity_checks(plan, devices), *_bed_checks(plan, force.value, moment.value)]
    sheet = Sheet(
        groups=tuple(groups),
        order=tuple(strand.number for strand in order),
        table=(),
        devices=devices,
        uplifts=uplifts,
        total_force=force.value,
        overturning_moment=moment.value,
        detensioning=detensioning_order(plan.strands),
        instructions=(*_before_pulling(plan, groups, devices, spec), *instructions, *_at_release(plan, uplifts)),
        steps=(force, moment, *_device_steps(devices, spec)),
        checks=(*checks, *harping.geometry_checks(plan, devices, spec), *equipment),
        curve=plan.curve,
        limits=_limits(len(plan.strands), spec),
        greatest_difference=_greatest_difference(groups, peaks, equipment),
    )
    return replace(sheet, table=tuple(sheet.row(difference) for difference in _differences(sheet, plan.system)))


def _group(number: int, member: Member, result: PullResult, spec: Profile) -> Group:
    pull, first = member.pull, member.strands[0]
    return Group(
        number=number,
        strands=tuple(strand.number for strand in member.strands),
        pack=first.pack,
        area=first.area,
        rise=first.rise,
        gang=member.gang,
        design_force=pull.force,
        initial_force=pull.tensioning.initial_force,
        jack_force=result.jack_force,
        jack_limit=Limit(jack_limit(pull, spec), spec.clause("strand.jack_limit")),
        basic_elongation=result.basic_elongation,
        gross_elongation=result.gross_elongation,
        net_elongation=result.net_elongation,
        forces_left=result.forces_left,
        deflected_force=result.held_force if pull.deflected_after else None,
        dead_end_force=result.dead_end_force,
        stiffness=pull.stiffness,
        force_per_degree=member.force_per_degree,
        steps=result.steps,
    )


def _limits(strands: int, spec: Profile) -> Limits:
    def limit(name: str) -> Limit:
        return Limit(spec.number(f"stressing.{name}"), spec.clause(f"stressing.{name}"))

    many = spec.optional("stressing.many_strands")
    return Limits(
        force=limit("force_tolerance"),
        elongation=limit("tolerance"),
        agreement=limit("agreement"),
        broken_wires_per_strand=limit("broken_wires_per_strand"),
        broken_wire_area=limit("broken_wire_area_many" if many is not None and strands > many else "broken_wire_area"),
        thermal_threshold=limit("thermal_threshold"),
    )


def _bed_loads(plan: SheetPlan, peaks: Mapping[int, float]) -> tuple[Step, Step]:
    """Every strand reaches the abutment at its end height."""
    force = sum(peaks.values())
    moment = sum(peaks[strand.number] * (plan.bed.soffit_height + strand.end_height) for strand in plan.strands)
    count = ("strands", len(peaks), Measure.COUNT)
    terms = (("F", force, Measure.FORCE), ("h", moment / force, Measure.LENGTH))
    return (
        Step("F", "Force on the bed, each strand at its greatest", force, Measure.FORCE, "ΣP", (count,)),
        Step("M", "Overturning moment", abs(moment), Measure.MOMENT, "F·h", terms, "BDM 3.3.2.1.1"),
    )


def _bed_checks(plan: SheetPlan, force: float, moment: float) -> list[Check]:
    return [
        Check.at_most(
            f"stressing.bed.{key}",
            label,
            value,
            limit,
            measure,
            clause="BDM 3.3.2.1.1",
            note="The bed's record does not give this capacity." if limit is None else "",
        )
        for key, label, value, limit, measure in (
            ("force", "Force on the bed", force, plan.bed.force_capacity, Measure.FORCE),
            ("overturning", "Overturning moment on the bed", moment, plan.bed.overturning_capacity, Measure.MOMENT),
        )
    ]


def _device_steps(devices: Sequence[Device], spec: Profile) -> list[Step]:
    steps = []
    for kind in harping.DeviceKind if devices else ():
        worst = max((device for device in devices if device.kind == kind), key=lambda device: device.vertical)
        terms = (("f", spec.number("harping.friction"), Measure.FACTOR), ("x", worst.x, Measure.SPAN))
        formula, clause = "Σ f·P·|sin ψ1 − sin ψ2|", spec.clause("harping.friction")
        steps.append(
            Step("V", f"Force on the most loaded {kind}", worst.vertical, Measure.FORCE, formula, terms, clause)
        )
    return steps


def _greatest_difference(
    groups: Sequence[Group], peaks: Mapping[int, float], equipment: Sequence[Check]
) -> float | None:
    """Every load on the equipment grows no faster than the force of the fastest-growing strand."""
    growth = max(group.force_per_degree / peaks[group.strands[0]] for group in groups)
    spare = [check.high / check.value - 1 for check in equipment if check.value and check.high is not None]
    return max(0.0, min(spare) / growth) if growth and spare else None


def _differences(sheet: Sheet, system: System) -> list[float]:
    if not sheet.needs_temperatures:
        return [0.0]
    threshold = sheet.limits.thermal_threshold.value
    warmer = [step for step in _TABLE[system] if step > threshold + 1e-9]
    return sorted({0.0, *(sign * step for step in (threshold, *warmer) for sign in (1, -1))})


def _before_pulling(plan: SheetPlan, groups: Sequence[Group], devices: Sequence[Device], spec: Profile) -> list[str]:
    system, lines = plan.system, []
    for device in devices:
        if abs(shift := device.x - device.planned_x) > max(TOUCHING, 1 / 32):
            lines.append(
                f"Set the hold-down of {device.piece} on the anchor at {show(device.x, Measure.SPAN, system)}, "
                f"{show(abs(shift), Measure.LENGTH, system)} {'past' if shift > 0 else 'before'} its harp point."
            )
    low, high = (spec.optional(f"stressing.usual_initial_force_{end}") for end in ("low", "high"))
    if low is not None and high is not None and not low <= plan.tensioning.initial_force <= high:
        lines.append(
            f"The owner expects an initial force of about {show(low, Measure.FORCE, system)} to "
            f"{show(high, Measure.FORCE, system)} ({spec.clause('stressing.usual_initial_force_low')}). "
            "Agree this sheet's with the inspector."
        )
    if not spec.flag("stressing.overstress"):
        lines.append(
            "Never pass the jack limit, even briefly: strand may not be overstressed to make up seating or relaxation "
            f"({spec.clause('stressing.overstress')})."
        )
    if plan.tensioning.method == Method.GANG:
        lines.append("Preload every strand alike, one at a time, before the gang is pulled (BDM 3.3.2.5.2).")
        if len(strokes(groups)) > 1:
            lines.append("Pull the straight strands as gang 1, then the harped strands by themselves as gang 2.")
    elif plan.bed.shortening:
        lines.append("Pull in the sheet's order: the overpull for the bed's shortening depends on it.")
    return lines


def _at_release(plan: SheetPlan, uplifts: Sequence[Uplift]) -> list[str]:
    lines = [
        f"{uplift.piece} would lift off the bed: its hold-downs carry {show(uplift.force, Measure.FORCE, plan.system)} "
        f"and it weighs {show(uplift.weight, Measure.FORCE, plan.system)}. Before they are freed, cut at least strands "
        f"{', '.join(map(str, uplift.cut_first))}, or let down more than {int(uplift.release_first) + 1}% of the "
        "force, at both ends alike (BDM 3.3.2.8.4)."
        for uplift in uplifts
        if uplift.cut_first
    ]
    return [*lines, "Detension in the sheet's order, cutting each strand at both ends at once (BDM 3.3.2.8.2)."]
