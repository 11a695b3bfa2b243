"""A piece on a truck's springs: Mast's method, with impact, wind and turns."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check
from core.units import Measure
from core.working import Step
from design.engine import beam, concrete, limits, losses, stability
from design.engine.camber import Camber, in_storage, sag
from design.engine.layout import SAME
from design.engine.mark import Hauling, Mark, given
from design.engine.prestress import Prestress
from design.engine.sections import Family, Section
from design.engine.stability import METHOD, STEEPEST, StabilityResult, Supported
from design.specs import Profile

_GRAVITY = 386.0886


class Rig(NamedTuple):
    roll_stiffness: float
    roll_center_height: float
    soffit_height: float
    track: float


class Riding(NamedTuple):
    """One load case. Wind and turn both push down the slope."""

    name: str
    impact: float
    slope: float
    share: float
    """Lateral load ÷ weight."""
    per_radian: float
    """The overturning moment of the uncracked piece is `standing` + `per_radian`·tilt."""
    standing: float
    tilt: float
    failure_angle: float
    fs_failure: float
    rollover_angle: float
    fs_rollover: float
    overturning: float
    """From the turn and the wind."""


@dataclass(frozen=True, slots=True, kw_only=True)
class HaulingResult(StabilityResult):
    rig: Rig
    age: float
    mass_height: float
    """Of the centre of mass above the roll centre."""
    fs_rollover: float = 0.0
    cases: tuple[Riding, ...] = ()

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        size, tilt, rig = Measure.FINE_LENGTH, Measure.TILT, self.rig
        k, hr = ("K", rig.roll_stiffness, Measure.ROLL_STIFFNESS), ("hr", rig.roll_center_height, size)
        heights = (("soffit", rig.soffit_height, size), hr, ("yb", mark.section.y_bottom, size))
        steps = [
            Step("t", "Age at hauling, for losses and camber", self.age, Measure.DAYS),
            *self.piece.steps(mark, spec),
            Step("y", "Centre of mass above the roll centre", self.mass_height, size, "soffit − hr + yb + F·camber",
                 (*heights, ("camber", self.piece.camber, size)), METHOD),
        ]  # fmt: skip
        if not self.cracking or not self.stresses:
            return steps
        case = self.cases[self.cracking.case]
        failing, rolling = min(self.cases, key=lambda c: c.fs_failure), min(self.cases, key=lambda c: c.fs_rollover)
        loads, failure_loads, rollover_loads = (
            (k, ("α", c.slope, tilt), ("W", c.impact * mark.weight, Measure.FORCE), ("c", c.share, Measure.RATIO),
             ("y", self.mass_height, size), ("ei", self.piece.eccentricity, size),
             ("z0", c.impact * self.piece.lateral_sag, size), ("zt", c.share * c.impact * self.piece.lateral_sag, size),
             ("Mo", c.overturning, Measure.MOMENT))
            for c in (case, failing, rolling)
        )  # fmt: skip
        cracked = "K·(θ − α)/(W·((z0·θ + zt)·(1 + 2.5·θ) + y·θ + ei) + Mo)"
        return [
            *steps,
            Step("θ", f"Tilt, {case.name}", case.tilt, tilt, "(K·α + W·(ei + zt) + Mo)/(K − W·(y + z0))",
                 loads, METHOD),
            self.cracking.step(mark, self.piece, "(fr + ft)·Iy/(b/2)/|i·M| − c",
                               ("i", case.impact, Measure.FACTOR), ("c", case.share, Measure.RATIO)),
            Step("FS", "Factor of safety against cracking", self.fs_cracking, Measure.FACTOR,
                 "K·(θc − α)/(W·((z0 + y)·θc + zt + ei) + Mo)", (*loads, ("θc", self.cracking.angle, tilt)), METHOD),
            Step("FS", f"Factor of safety against failure, {failing.name}", self.fs_failure, Measure.FACTOR,
                 f"the greatest {cracked}", (*failure_loads, ("θ", failing.failure_angle, tilt)), METHOD),
            Step("θr", f"Tilt at rollover, {rolling.name}", rolling.rollover_angle, tilt,
                 "α + (W·(track/2 − hr·α) − c·W·(hr + α·track/2))/K",
                 (*rollover_loads, hr, ("track", rig.track, size)), METHOD),
            Step("FS", "Factor of safety against rollover", self.fs_rollover, Measure.FACTOR, cracked,
                 (*rollover_loads, ("θ", rolling.rollover_angle, tilt)), METHOD),
            *self.stresses.corner_steps(mark),
            *self.stresses.steps(mark, spec),
        ]  # fmt: skip


def check_hauling(mark: Mark, spec: Profile, haul: Hauling, prestress: Prestress, camber: Camber) -> HaulingResult:
    section, age = mark.section, given(haul.age, spec.number("hauling.age"))
    piece = _supported(mark, spec, haul, prestress, camber, age)
    rig = Rig(*(given(getattr(haul, name), spec.number(f"hauling.{name}")) for name in Rig._fields))
    x, moment, fibres = stability.along(mark, prestress, (haul.overhangs[0], mark.length - haul.overhangs[1]))
    # No credit is taken for a centre of mass below the roll centre.
    y = max(rig.soffit_height - rig.roll_center_height + section.y_bottom + piece.offset_factor * piece.camber, 0.0)
    route = _route_checks(mark, spec, haul, rig, piece)

    crown = given(haul.crown_slope, spec.number("hauling.crown_slope"))
    turn = haul.speed**2 / (_GRAVITY * haul.turn_radius) if haul.turn_radius else 0.0
    impacts = stability.impacts(given(haul.impact, spec.number("hauling.impact")))
    roads = [(f"crown slope, {name}", factor, crown, 0.0) for factor, name in impacts]
    roads.append(("superelevation", 1.0, given(haul.superelevation, spec.number("hauling.superelevation")), turn))
    cases = [case for road in roads if (case := _riding(mark, piece, rig, y, *road))]
    if len(cases) < len(roads):
        why = "the rig's springs cannot hold the piece upright. Use a stiffer or lower rig, or move the supports in"
        stations, checks = stability.unstable(spec, "hauling", x, why, ("cracking", "failure", "rollover"))
        return HaulingResult(piece=piece, stations=stations, checks=(*checks, *route), rig=rig, age=age, mass_height=y)

    i, slope, share, per_radian, standing, tilt = np.array([case[1:7] for case in cases]).T[..., None]
    bending = abs(i * moment)
    direct = fibres.stress(prestress.applied(piece.strand_stress), (i * moment)[:, None])
    across = bending * (tilt + share) / section.iy
    planes = limits.Stresses(x, [case.name for case in cases], direct[:, 0], direct[:, 1], across)
    angles = stability.cracking_angles(mark, piece, limits.corner_stresses(mark, planes)[0], bending, share * bending)
    first = angles.min(axis=-1)
    factors = rig.roll_stiffness * np.maximum(first - slope, 0) / np.maximum(standing + per_radian * first, 1e-9)
    cracking, stations = stability.governing(mark, planes, moment, angles, factors, share * bending)

    failing, rolling = min(cases, key=lambda case: case.fs_failure), min(cases, key=lambda case: case.fs_rollover)
    stresses = limits.judge(mark, spec, "hauling", piece.strength, planes)
    factor_note = beam.where(mark, cracking.factor.x, cracking.factor.case)
    return HaulingResult(
        piece=piece,
        stations=stations,
        checks=(
            stability.equilibrium_check("hauling"),
            stability.factor_check(spec, "hauling", "cracking", cracking.factor.value, factor_note),
            stability.factor_check(spec, "hauling", "failure", failing.fs_failure, f"With {failing.name}."),
            stability.factor_check(spec, "hauling", "rollover", rolling.fs_rollover, f"With {rolling.name}."),
            *stresses.checks,
            *route,
        ),
        tilt=float(tilt.max()),
        fs_failure=failing.fs_failure,
        fs_rollover=rolling.fs_rollover,
        cracking=cracking,
        stresses=stresses,
        rig=rig,
        age=age,
        mass_height=y,
        cases=tuple(cases),
    )


def _supported(mark: Mark, spec: Profile, haul: Hauling, prestress: Prestress, camber: Camber, age: float) -> Supported:
    strength = stability.counted_strength(mark, spec, given(haul.strength, mark.concrete.design_strength))
    modulus = concrete.later_modulus(mark.concrete, strength, spec)
    stored = in_storage(mark, spec, prestress, camber, age - losses.RELEASE_AGE)
    if not prestress.area:
        stress = 0.0
    elif haul.prestress is not None:
        stress = haul.prestress / prestress.area
    elif spec.choice("losses.hauling_method") == "lump-sum":
        stress = prestress.anchored - losses.lump_sum(spec, age)
    else:
        stress = prestress.after_release - stored.losses.total
    # Moving from the dunnage to the truck's supports changes the camber at once.
    moved = stored.self_weight * prestress.modulus / modulus - sag(mark, modulus, haul.overhangs)
    sweep = spec.number("hauling.sweep") * mark.length / 120 + spec.number("hauling.sweep_growth")
    return stability.supported(
        mark,
        spec,
        haul.overhangs,
        strength=strength,
        modulus=modulus,
        strand_stress=stress,
        camber=given(haul.camber, stored.camber + moved),
        sweep=given(haul.sweep, sweep),
        placement=given(haul.placement, spec.number("hauling.placement")),
        wind=haul.wind,
    )


def _riding(
    mark: Mark, piece: Supported, rig: Rig, y: float, name: str, i: float, slope: float, turn: float
) -> Riding | None:
    """None where there is no stable equilibrium."""
    k, hr, half_track = rig.roll_stiffness, rig.roll_center_height, rig.track / 2
    weight, z0 = i * mark.weight, i * piece.lateral_sag
    share = turn + piece.wind_force / weight
    zt = share * z0
    wind_height = max(y - mark.section.y_bottom + mark.section.depth / 2, 0.0)
    per_radian = weight * (y + z0)
    overturning = weight * turn * y + piece.wind_force * wind_height
    standing = weight * (piece.eccentricity + zt) + overturning
    if k <= per_radian:
        return None

    # Once cracked, the overturning moment is a·θ² + b·θ + standing.
    a, b = 2.5 * weight * z0, per_radian + 2.5 * weight * zt

    def factor(angle: float) -> float:
        return 0.0 if angle <= slope else k * (angle - slope) / ((a * angle + b) * angle + standing)

    best = min(slope + math.sqrt(slope**2 + (b * slope + standing + 1e-9) / a), STEEPEST)
    lift_off = min(slope + weight * (half_track - hr * slope - share * (hr + slope * half_track)) / k, STEEPEST)
    tilt = (k * slope + standing) / (k - per_radian)
    return Riding(
        name, i, slope, share, per_radian, standing, tilt, best, factor(best), lift_off, factor(lift_off), overturning
    )


def weight_checks(mark: Mark, haul: Hauling) -> list[Check]:
    """A haul on a rig has the lower of the rig's limit and the route's."""
    if haul.max_weight is None:
        return []
    label, note = "Weight against the rig's or the route's limit", "Where both have a limit, the lower holds."
    return [Check.at_most("hauling.weight", label, mark.weight, haul.max_weight, Measure.WEIGHT, note=note)]


def _route_checks(mark: Mark, spec: Profile, haul: Hauling, rig: Rig, piece: Supported) -> list[Check]:
    height = rig.soffit_height + mark.section.depth + max(piece.camber, 0.0)
    checks = weight_checks(mark, haul) + stability.capacity_checks(
        "hauling",
        ("length", "Length against the route's limit", mark.length, haul.max_length, Measure.SPAN),
        ("width", "Width against the route's limit", mark.section.width, haul.max_width, Measure.SPAN),
        ("height", "Loaded height against the route's limit", height, haul.max_height, Measure.SPAN),
    )
    rule = _overhang_rule(mark.section, spec)
    longest = spec.optional(rule)
    if longest is not None and mark.section.family is Family.GIRDER and not haul.owner_approved:
        checks.append(
            Check.at_most("hauling.overhang", "Overhang on the truck", max(haul.overhangs), longest, Measure.SPAN,
                          clause=spec.clause(rule), note="A longer one needs the owner's approval (owner_approved).")
        )  # fmt: skip
    return checks


def _overhang_rule(section: Section, spec: Profile) -> str:
    depth = section.depth - SAME
    if section.bulb_tee or depth <= spec.number("hauling.shallow_depth"):
        return "hauling.max_overhang"
    return f"hauling.max_overhang_{'medium' if depth <= spec.number('hauling.medium_depth') else 'deep'}"
