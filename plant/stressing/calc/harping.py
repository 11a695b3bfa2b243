"""Harped strands along the whole bed: their path, the force on every device, and uplift (BDM 3.3.2.2, 3.3.2.8.4)."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise

from core.checks import Check
from core.units import Measure, show
from design.specs import Profile
from plant.stressing.calc.order import pairs
from plant.stressing.calc.plan import TOUCHING, Piece, SheetPlan
from plant.stressing.calc.pull import Leg
from plant.stressing.calc.pull_checks import slope_check


class DeviceKind(StrEnum):
    HOLD_DOWN = "hold-down"
    HOLD_UP = "hold-up"


@dataclass(frozen=True, slots=True, kw_only=True)
class Device:
    kind: DeviceKind
    piece: str
    x: float
    """Where it is set along the bed: on an anchor, if one is near enough to the harp point."""
    planned_x: float
    vertical: float = 0.0
    per_strand: float = 0.0
    """The greatest vertical force of any one strand."""
    horizontal: float = 0.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Uplift:
    piece: str
    force: float
    weight: float
    cut_first: tuple[int, ...]
    """The strands that must be cut before the hold-downs are freed; none if the piece's weight holds it down."""

    @property
    def release_first(self) -> float:
        """The least share of the force to let down first, in percent, where all strands are let down together."""
        return 100 * max(0.0, 1 - self.weight / self.force)


def place_devices(plan: SheetPlan, spec: Profile) -> list[Device]:
    """In order along the bed, with no forces yet. Devices that fall in one place are one device."""
    if not any(strand.rise for strand in plan.strands):
        return []
    reach = spec.number("stressing.harp_point_tolerance")
    devices: list[Device] = []
    for piece in sorted(plan.pieces, key=lambda piece: piece.start):
        first, second = _harp_points(piece)
        for kind, planned in (
            (DeviceKind.HOLD_UP, piece.start),
            (DeviceKind.HOLD_DOWN, first),
            (DeviceKind.HOLD_DOWN, second),
            (DeviceKind.HOLD_UP, piece.end),
        ):
            x = planned
            if kind == DeviceKind.HOLD_DOWN:
                anchor = _nearest_anchor(plan, piece, planned)
                if anchor is not None and abs(anchor - planned) <= reach + TOUCHING:
                    x = anchor
            if not devices or devices[-1].kind != kind or abs(x - devices[-1].x) > 2 * TOUCHING:
                devices.append(Device(kind=kind, piece=piece.label, x=x, planned_x=planned))
    return devices


def legs_of(devices: Sequence[Device], rise: float) -> tuple[Leg, ...]:
    runs = Counter(round(other.x - one.x, 8) for one, other in pairwise(devices) if one.kind != other.kind)
    return tuple(Leg(count, run, rise) for run, count in runs.items()) if rise else ()


def load_devices(
    plan: SheetPlan, devices: Sequence[Device], forces: Mapping[int, float], spec: Profile
) -> tuple[Device, ...]:
    """`forces` gives the most that each strand ever carries, by its number."""
    friction = spec.number("harping.friction")
    by_rise = defaultdict(list)
    for strand in plan.strands:
        if strand.rise:
            by_rise[strand.rise].append(forces[strand.number])
    loaded = []
    for index, device in enumerate(devices):
        vertical = horizontal = per_strand = 0.0
        for rise, pulls in by_rise.items():
            before, after = _slope(devices, index - 1, rise), _slope(devices, index, rise)
            turn = friction * abs(math.sin(before) - math.sin(after))
            vertical += turn * sum(pulls)
            per_strand = max(per_strand, turn * max(pulls))
            horizontal += abs(math.cos(before) - math.cos(after)) * sum(pulls)
        loaded.append(replace(device, vertical=vertical, per_strand=per_strand, horizontal=horizontal))
    return tuple(loaded)


def uplifts(
    plan: SheetPlan, devices: Sequence[Device], forces: Mapping[int, float], spec: Profile
) -> tuple[Uplift, ...]:
    friction = spec.number("harping.friction")
    harped = pairs(strand for strand in plan.strands if strand.rise)
    found = []
    for piece in sorted(plan.pieces, key=lambda piece: piece.start) if devices else ():
        held = [d.x for d in devices if d.kind == DeviceKind.HOLD_DOWN and piece.start < d.x < piece.end]
        runs = held[0] - piece.start, piece.end - held[-1]
        lifts = [
            sum(friction * forces[s.number] * s.rise / math.hypot(run, s.rise) for s in pair for run in runs)
            for pair in harped
        ]
        remaining, cut = sum(lifts), []
        for pair, lift in zip(harped, lifts, strict=True):
            if remaining > piece.weight:
                cut += [strand.number for strand in pair]
                remaining -= lift
        found.append(Uplift(piece=piece.label, force=sum(lifts), weight=piece.weight, cut_first=tuple(cut)))
    return tuple(found)


def geometry_checks(plan: SheetPlan, devices: Sequence[Device], spec: Profile) -> list[Check]:
    if not devices:
        return []
    checks = [slope_check(legs_of(devices, max(strand.rise for strand in plan.strands)), spec)]
    if plan.bed.anchor_spacing is None:
        return checks
    key, label = "stressing.harp_point_tolerance", "Farthest harp point from an anchor"
    gaps = []
    for piece in plan.pieces:
        for x in _harp_points(piece):
            anchor = _nearest_anchor(plan, piece, x)
            if anchor is None:
                note = f"No anchor lies under {piece.label}. Move it along the bed."
                return [*checks, Check.that("stressing.anchors", label, False, clause=spec.clause(key), note=note)]
            gaps.append((abs(anchor - x), piece.label))
    gap, worst = max(gaps)
    note = f"In {worst}." + (" Move the piece along the bed." if gap > spec.number(key) + TOUCHING else "")
    check = Check.at_most(
        "stressing.anchors", label, gap, spec.number(key), Measure.LENGTH, clause=spec.clause(key), note=note
    )
    return [*checks, check]


def capacity_checks(plan: SheetPlan, devices: Sequence[Device]) -> list[Check]:
    """The most loaded device of each kind speaks for them all."""
    checks = []
    for kind, capacity in ((DeviceKind.HOLD_DOWN, plan.bed.hold_down), (DeviceKind.HOLD_UP, plan.bed.hold_up)):
        ours = [device for device in devices if device.kind == kind]
        for key, words, limit, loads in (
            ("per_strand", "from one strand", capacity.per_strand, [device.per_strand for device in ours]),
            ("total", "from all strands", capacity.total, [device.vertical for device in ours]),
        ):
            if not ours:
                continue
            load = max(loads)
            note = f"At {show(ours[loads.index(load)].x, Measure.SPAN, plan.system)}."
            if limit is None:
                note += " The bed's record does not give this capacity."
            elif limit and load > limit:
                note += f" Split it between {math.ceil(load / limit)} devices that straddle the point."
            id = f"stressing.{kind.name.lower()}.{key}"
            label = f"Greatest {kind} force {words}"
            checks.append(Check.at_most(id, label, load, limit, Measure.FORCE, clause="BDM 3.3.2.2.4", note=note))
    return checks


def _harp_points(piece: Piece) -> tuple[float, float]:
    inward = piece.harp_point or piece.length / 2
    return piece.start + inward, piece.end - inward


def _nearest_anchor(plan: SheetPlan, piece: Piece, x: float) -> float | None:
    """Of those under the piece. None if there are none."""
    spacing, first = plan.bed.anchor_spacing, plan.bed.first_anchor
    if spacing is None:
        return x
    below = max(0, math.floor((x - first) / spacing))
    anchors = (first + below * spacing, first + (below + 1) * spacing)
    inside = [anchor for anchor in anchors if piece.start + TOUCHING < anchor < piece.end - TOUCHING]
    return min(inside, key=lambda anchor: abs(anchor - x), default=None)


def _slope(devices: Sequence[Device], index: int, rise: float) -> float:
    """From this device to the next, upward positive. Strand runs level to the abutments."""
    if not 0 <= index < len(devices) - 1 or devices[index].kind == devices[index + 1].kind:
        return 0.0
    slope = math.atan2(rise, devices[index + 1].x - devices[index].x)
    return slope if devices[index].kind == DeviceKind.HOLD_DOWN else -slope
