"""A piece hanging from two lift points: Mast's method, with impact, wind and inclined cables."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check
from core.units import Measure
from core.working import Step
from design.engine import beam, concrete, limits, stability
from design.engine.camber import Camber, sag
from design.engine.mark import Lifting, Mark, given
from design.engine.prestress import Prestress
from design.engine.stability import METHOD, STEEPEST, StabilityResult, Supported
from design.specs import Profile


class Hanging(NamedTuple):
    """One load case. Lengths are signed towards the side on which the sweep puts the centre of mass."""

    name: str
    impact: float
    wind: float
    """Wind force ÷ weight."""
    magnifier: float
    z: float
    e0: float
    zw: float
    ew: float
    tilt: float
    failure_angle: float
    fs_failure: float

    @property
    def e(self) -> float:
        return self.e0 + self.zw - self.ew


@dataclass(frozen=True, slots=True, kw_only=True)
class LiftingResult(StabilityResult):
    """`fs_failure` is before any raising to the factor against cracking; its check has the raised value."""

    roll_height: float
    thrust: float
    device_load: float
    """On the most heavily loaded device, along its cable, with impact."""
    cases: tuple[Hanging, ...] = ()

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        size, piece = Measure.FINE_LENGTH, self.piece
        yr = ("yr", self.roll_height, size)
        lift = mark.lifting or Lifting(overhang=piece.overhang)
        reaction = max(beam.reactions(mark, (lift.overhangs[0], mark.length - lift.overhangs[1])))
        rigging = (
            ("i", 1 + given(lift.impact, spec.number("lifting.impact")), Measure.FACTOR),
            ("reaction", reaction, Measure.FORCE), ("devices", lift.devices, Measure.COUNT),
            ("cable angle", lift.cable_angle, Measure.ANGLE),
        )  # fmt: skip
        steps = [
            *piece.steps(mark, spec),
            Step("yr", "Roll axis above the centre of mass", self.roll_height, size, "yt + roll axis height − F·camber",
                 (("yt", mark.section.y_top, size), ("roll axis height", lift.roll_axis_height, size),
                  ("camber", piece.camber, size)), METHOD),
            Step("H", "Thrust from the cables", self.thrust, Measure.FORCE, "W/(2·tan(cable angle))",
                 (("W", mark.weight, Measure.FORCE), rigging[-1])),
            Step("R", "Load on each lifting device", self.device_load, Measure.FORCE,
                 "i·reaction/(devices·sin(cable angle))", rigging),
        ]  # fmt: skip
        if not self.cracking or not self.stresses:
            return steps
        case, worst = self.cases[self.cracking.case], min(self.cases, key=lambda case: case.fs_failure)
        impact, thrust = ("i", case.impact, Measure.FACTOR), ("H", self.thrust, Measure.FORCE)
        offsets = [
            (("z", c.z, size), ("e0", c.e0, size), ("zw", c.zw, size), ("ew", c.ew, size)) for c in (case, worst)
        ]
        return [
            *steps,
            Step("m", f"Magnifier for the cables' thrust, {case.name}", case.magnifier, Measure.RATIO,
                 "1/(1 − i·H·l²/(π²·E·Iy)); z = m·i·z0; e0 = m·ei; zw = ±m·z0·Ww/W; ew = ±Ww·yw/(i·W)",
                 (impact, thrust, ("l", piece.span, Measure.SPAN)), "PCI stability"),
            Step("θ", f"Tilt, {case.name}", abs(case.tilt), Measure.TILT, "|e0 + zw − ew|/(yr − z)",
                 (yr, *offsets[0]), METHOD),
            self.cracking.step(mark, piece, "((fr + ft)·Iy/(b/2) − Mw − Mh)/|i·M + H·z|", impact, thrust,
                               ("z", case.z, size), ("Mw + Mh", self.cracking.standing, Measure.MOMENT)),
            Step("FS", "Factor of safety against cracking", self.fs_cracking, Measure.FACTOR, "yr·θc/(z·θc + e)",
                 (yr, ("θc", self.cracking.angle, Measure.TILT), ("z", case.z, size), ("e", abs(case.e), size)),
                 METHOD),
            Step("FS", f"Factor of safety against failure, {worst.name}", self.fs_failure, Measure.FACTOR,
                 "yr·θf/((1 + 2.5·θf)·(z·θf + zw) + e0 − ew), with θf = √(e/(2.5·z))",
                 (yr, ("θf", worst.failure_angle, Measure.TILT), *offsets[1]), METHOD),
            *self.stresses.corner_steps(mark),
            *self.stresses.steps(mark, spec),
        ]  # fmt: skip


def check_lifting(mark: Mark, spec: Profile, lift: Lifting, prestress: Prestress, camber: Camber) -> LiftingResult:
    section, piece = mark.section, _supported(mark, spec, lift, prestress, camber)
    supports = (lift.overhangs[0], mark.length - lift.overhangs[1])
    x, moment, fibres = stability.along(mark, prestress, supports)
    impact = given(lift.impact, spec.number("lifting.impact"))
    yr = section.y_top + lift.roll_axis_height - piece.offset_factor * piece.camber
    thrust = 0.0 if lift.cable_angle >= 90 else mark.weight / (2 * math.tan(math.radians(lift.cable_angle)))
    load = stability.device_load((1 + impact) * max(beam.reactions(mark, supports)), lift.cable_angle, lift.devices)
    rigging = _rigging_checks(mark, spec, lift, load)

    sides = [(1, ", wind with the sweep"), (-1, ", wind against the sweep")] if piece.wind_force else [(0, "")]
    cases = []
    for factor, name in stability.impacts(impact):
        for side, wind in sides:
            case = _hanging(mark, piece, yr, thrust, factor, side, name + wind)
            if case is None:
                why = "the hanging piece rolls over. Move the lift points in, raise the roll axis or steepen the cables"
                stations, checks = stability.unstable(spec, "lifting", x, why, ("cracking", "failure"))
                return LiftingResult(
                    piece=piece, stations=stations, checks=(*checks, *rigging), roll_height=yr, thrust=thrust,
                    device_load=load,
                )  # fmt: skip
            cases.append(case)

    i, wind_share, m, z, e0, zw, ew, tilt, _, _ = np.array([case[1:] for case in cases]).T[..., None]
    # The cables push only on the concrete between the lift points.
    h = np.where((x > supports[0] + 1e-5) & (x < supports[1] - 1e-5), thrust, 0.0)
    arc = (piece.span / mark.length) ** 2 - (1 - 2 * x / mark.length) ** 2
    from_wind, from_cables = wind_share * moment, h * (m * piece.placement * (1 - arc) + (e0 + zw) * arc)
    lateral = i * ((moment + h * z) * tilt + from_cables) + from_wind
    direct = fibres.stress(prestress.applied(piece.strand_stress), (i * (moment + h * yr))[:, None])
    direct += (i * h / fibres.area)[:, None]
    planes = limits.Stresses(x, [case.name for case in cases], direct[:, 0], direct[:, 1], lateral / section.iy)

    # The flange tip that cracks is the one that more tilt, in the way the piece already leans, puts into tension.
    e, per_radian = e0 + zw - ew, i * moment + h * z
    tip = np.where(e < 0, -1, 1) * np.where(per_radian < 0, -1, 1)
    corners, _ = limits.corner_stresses(mark, planes)
    standing = tip * (from_wind + from_cables)
    angles = stability.cracking_angles(mark, piece, corners, abs(per_radian), standing)
    first = angles.min(axis=-1)
    factors = yr * first / (z * first + np.maximum(abs(e), 1e-9))
    cracking, stations = stability.governing(mark, planes, moment, angles, factors, standing)

    # A piece cannot fail before it cracks.
    raised = np.maximum([case.fs_failure for case in cases], factors.min(axis=1))
    weakest = int(raised.argmin())
    stresses = limits.judge(mark, spec, "lifting", piece.strength, planes)
    factor_note = beam.where(mark, cracking.factor.x, cracking.factor.case)
    return LiftingResult(
        piece=piece,
        stations=stations,
        checks=(
            stability.equilibrium_check("lifting"),
            stability.factor_check(spec, "lifting", "cracking", cracking.factor.value, factor_note),
            stability.factor_check(spec, "lifting", "failure", float(raised[weakest]), f"With {cases[weakest].name}."),
            *stresses.checks,
            *rigging,
        ),
        tilt=float(abs(tilt).max()),
        fs_failure=min(case.fs_failure for case in cases),
        cracking=cracking,
        stresses=stresses,
        roll_height=yr,
        thrust=thrust,
        device_load=load,
        cases=tuple(cases),
    )


def _supported(mark: Mark, spec: Profile, lift: Lifting, prestress: Prestress, camber: Camber) -> Supported:
    strength = stability.counted_strength(mark, spec, given(lift.strength, prestress.strength))
    as_released = strength == prestress.strength
    measured = None if lift.prestress is None or not prestress.area else lift.prestress / prestress.area
    return stability.supported(
        mark,
        spec,
        lift.overhangs,
        strength=strength,
        modulus=prestress.modulus if as_released else concrete.later_modulus(mark.concrete, strength, spec),
        strand_stress=given(measured, prestress.after_release),
        camber=camber.prestress - sag(mark, prestress.modulus, lift.overhangs) if lift.camber is None else lift.camber,
        sweep=given(lift.sweep, spec.number("lifting.sweep") * mark.length / 120),
        placement=given(lift.placement, spec.number("lifting.placement")),
        wind=lift.wind,
    )


def _hanging(mark: Mark, piece: Supported, yr: float, thrust: float, i: float, side: int, name: str) -> Hanging | None:
    """None where there is no stable equilibrium."""
    unbuckled = 1 - i * thrust * piece.span**2 / (math.pi**2 * piece.modulus * mark.section.iy)
    if unbuckled <= 0:
        return None
    m, wind = 1 / unbuckled, side * piece.wind_force / mark.weight
    z, e0, zw = m * i * piece.lateral_sag, m * piece.eccentricity, m * piece.lateral_sag * wind
    if yr <= z:
        return None
    ew = wind * (yr - mark.section.y_top + mark.section.depth / 2) / i
    e = e0 + zw - ew
    size = max(abs(e), 1e-9)
    angle = min(math.sqrt(size / (2.5 * z)), STEEPEST)
    # Wind that blows against the lean straightens the piece, but cracking cannot add to that help without end.
    softened = max(z * angle + (zw if e >= 0 else -zw), -0.4 * z)
    acting = z * angle + size + 2.5 * angle * softened
    return Hanging(name, i, wind, m, z, e0, zw, ew, e / (yr - z), angle, yr * angle / acting)


def _rigging_checks(mark: Mark, spec: Profile, lift: Lifting, load: float) -> list[Check]:
    checks = stability.capacity_checks(
        "lifting",
        ("device_load", "Load on each lifting device", load, lift.device_capacity, Measure.FORCE),
        ("crane", "Weight against the crane's capacity", mark.weight, lift.crane_capacity, Measure.WEIGHT),
    )
    flattest = spec.optional("lifting.min_cable_angle")
    if flattest is not None and not lift.owner_approved:
        checks.append(
            Check.at_least("lifting.cable_angle", "Cable angle from the horizontal", lift.cable_angle, flattest,
                           Measure.ANGLE, clause=spec.clause("lifting.min_cable_angle"),
                           note="A flatter cable needs the owner's approval (owner_approved).")
        )  # fmt: skip
    return checks
