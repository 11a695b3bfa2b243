"""Sorting a cast's strands into groups that share their targets."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from design.specs import Profile
from plant.stressing.calc.corrections import work_pull
from plant.stressing.calc.harping import Device, legs_of
from plant.stressing.calc.plan import Harped, Method, SheetPlan, Strand
from plant.stressing.calc.pull import Pull, thermal_force_per_degree


@dataclass(frozen=True, slots=True)
class Member:
    """A group before its pull is worked out."""

    strands: Sequence[Strand]
    pull: Pull
    force_per_degree: float
    gang: int | None = None


def sort_into_groups(
    plan: SheetPlan, order: Sequence[Strand], devices: Sequence[Device], spec: Profile
) -> list[Member]:
    # Each strand shortens the bed in proportion to its force.
    per_force = plan.bed.shortening / sum(strand.force for strand in order)
    gang = plan.tensioning.method == Method.GANG
    strokes = _gangs(plan, order) if gang else [[strand] for strand in order]
    own, later, to_come = {}, {}, 0.0
    for stroke in reversed(strokes):
        shortening = per_force * sum(strand.force for strand in stroke)
        for strand in stroke:
            own[strand.number], later[strand.number] = shortening, to_come
        to_come += shortening

    members = []
    for number, strands in enumerate(strokes if gang else [order], 1):
        found = []
        for like in _alike(strands):
            pull = _pull(plan, like[0], devices, own[like[0].number])
            allowed = spec.number("stressing.spread") / 100 * pull.force / pull.stiffness
            for run in _sequences(like, later, allowed):
                ours = replace(pull, later_shortening=tuple(later[strand.number] for strand in run))
                found.append(Member(run, ours, thermal_force_per_degree(ours, spec), number if gang else None))
        members += _share_stroke(found, spec) if gang else found
    place = {strand.number: index for index, strand in enumerate(order)}
    return sorted(members, key=lambda member: place[member.strands[0].number])


def _gangs(plan: SheetPlan, order: Sequence[Strand]) -> list[list[Strand]]:
    """Strands to be deflected afterwards need a far shorter stroke than straight ones, so they are a second pull."""
    after = plan.tensioning.harped == Harped.AFTER
    gangs = [[strand for strand in order if bool(after and strand.rise) == second] for second in (False, True)]
    return [gang for gang in gangs if gang]


def _alike(strands: Sequence[Strand]) -> list[list[Strand]]:
    kinds = defaultdict(list)
    for strand in strands:
        kinds[strand.pack, strand.area, strand.modulus, strand.grade, strand.force, strand.rise].append(strand)
    return list(kinds.values())


def _pull(plan: SheetPlan, strand: Strand, devices: Sequence[Device], own_shortening: float) -> Pull:
    return Pull(
        bed_kind=plan.bed.kind,
        bed_length=plan.bed.length,
        seating=plan.bed.seating,
        tensioning=plan.tensioning,
        force=strand.force,
        area=strand.area,
        modulus=strand.modulus,
        grade=strand.grade,
        legs=legs_of(devices, strand.rise),
        own_shortening=own_shortening,
        bed_in_use=sum(piece.length for piece in plan.pieces) / plan.bed.length,
    )


def _sequences(strands: list[Strand], later: Mapping[int, float], allowed: float) -> list[list[Strand]]:
    """The fewest runs of near equal size in which no strand's later shortening is too far from its run's mean."""

    def holds(run: list[Strand]) -> bool:
        losses = [later[strand.number] for strand in run]
        mean = fmean(losses)
        return max(losses[0] - mean, mean - losses[-1]) <= allowed

    count = len(strands)
    for parts in range(1, count):
        runs = [strands[count * part // parts : count * (part + 1) // parts] for part in range(parts)]
        if all(map(holds, runs)):
            return runs
    return [[strand] for strand in strands]


def _share_stroke(members: list[Member], spec: Profile) -> list[Member]:
    """One crosshead moves every strand alike. The stroke gives the right total; each takes force by its stiffness."""
    if len(members) == 1:
        return members
    needs = [work_pull(m.pull, spec).jack_force - m.pull.tensioning.initial_force for m in members]
    stiffness = sum(len(m.strands) * m.pull.stiffness for m in members)
    stroke = sum(len(m.strands) * need for m, need in zip(members, needs, strict=True)) / stiffness
    per_degree = sum(len(m.strands) * m.force_per_degree for m in members) / stiffness
    return [
        replace(
            m,
            pull=replace(m.pull, shared_stroke=round(m.pull.stiffness * stroke - need, 12)),
            force_per_degree=m.pull.stiffness * per_degree,
        )
        for m, need in zip(members, needs, strict=True)
    ]
