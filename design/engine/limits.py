"""Judging concrete stresses against a profile's limits. Compression is positive, so a tension limit is negative."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check
from core.units import Measure
from core.working import Step
from design.engine import beam, concrete
from design.engine.mark import Mark
from design.engine.sections import Array, Family
from design.specs import Profile

_ROUNDING = 1e-9
_STAGES = {
    "release": "at release",
    "storage": "on the dunnage",
    "lifting": "in lifting",
    "hauling": "in hauling",
    "handling": "in stripping",
}


@dataclass(frozen=True, slots=True)
class Limits:
    """`compression` is a share of the strength; `plain` and `bonded` are multiples of its root."""

    compression: float
    compression_rule: str
    plain: float
    plain_rule: str
    cap: float = math.inf
    bonded: float | None = None

    def tension(self, strength: float) -> float:
        return min(self.plain * math.sqrt(concrete.usable(strength)), self.cap)


@dataclass(frozen=True, slots=True)
class Stresses:
    """Planes of stress, each array by load case and station. `across` is the slope sideways, of either sign."""

    x: Array
    cases: Sequence[str]
    top: Array
    bottom: Array
    across: Array


@dataclass(frozen=True, slots=True)
class Peak:
    """A governing value, with its station and load case."""

    value: float
    x: float
    case: str = ""


class Corner(NamedTuple):
    """The parts of a governing stress."""

    direct: float
    lateral_moment: float
    reach: float


@dataclass(frozen=True, slots=True)
class StressVerdict:
    compression: Peak
    tension: Peak
    compression_limit: float
    tension_limit: float
    """At the governing point."""
    tension_force: float
    bonded_steel: float
    """The area that the higher tension limit needs; zero where the plain limit holds, or no higher one exists."""
    checks: tuple[Check, ...]
    strength: float
    limits: Limits
    corners: tuple[Corner, Corner]
    """Of the compression and of the tension."""

    def corner_steps(self, mark: Mark) -> list[Step]:
        peaks = (("Highest", "+", self.compression), ("Lowest", "−", self.tension))
        return [
            Step("f", f"{word} stress at a corner, {peak.case}", peak.value, Measure.STRESS,
                 f"direct {sign} Mlat·(b/2)/Iy",
                 (("x", peak.x, Measure.SPAN), ("direct", corner.direct, Measure.STRESS),
                  ("Mlat", corner.lateral_moment, Measure.MOMENT), ("b", 2 * corner.reach, Measure.LENGTH),
                  ("Iy", mark.section.iy, Measure.INERTIA)), "BDM 8.10.7")
            for (word, sign, peak), corner in zip(peaks, self.corners, strict=True)
        ]  # fmt: skip

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        rules, f, stress = self.limits, (("f", self.strength, Measure.STRESS),), Measure.STRESS
        root = [*f, concrete.UNIT_STRESS]
        if self.tension_limit != -rules.tension(self.strength):
            tension = f"{rules.bonded:.4g}·√(f·f1), with bonded steel"
        elif math.isfinite(rules.cap):
            tension = f"{rules.plain:.4g}·√(f·f1), at most the cap"
            root.append(("cap", rules.cap, stress))
        else:
            tension = f"{rules.plain:.4g}·√(f·f1)"
        steps = [
            Step("fc", "Compression allowed", self.compression_limit, stress, f"{rules.compression:g}·f", f,
                 self.checks[0].clause),
            Step("ft", "Tension allowed", -self.tension_limit, stress, tension, tuple(root), self.checks[1].clause),
        ]  # fmt: skip
        if not self.bonded_steel:
            return steps
        terms = (
            ("share", spec.number("tension.steel_share"), Measure.PERCENT),
            ("T", self.tension_force, Measure.FORCE),
            ("fs", _steel_stress(mark, spec), Measure.STEEL_STRESS),
        )
        label, clause = "Bonded steel needed in the top", spec.clause("tension.steel_share")
        return [*steps, Step("As", label, self.bonded_steel, Measure.STEEL_AREA, "share·T/fs", terms, clause)]


def limits_for(mark: Mark, spec: Profile, stage: str) -> Limits:
    group = "release" if stage == "release" else "handling"
    compression = (spec.number(f"{group}.compression"), f"{group}.compression")
    lightness, family = concrete.density_factor(mark.concrete), mark.section.family
    if group == "handling" and family is Family.PILE and mark.rows:
        return Limits(*compression, spec.number("tension.pile") * lightness, "tension.pile")
    if group == "handling" and (family is Family.PANEL or not mark.rows):
        allowed = concrete.rupture(mark.concrete, 1.0, spec) / spec.number("handling.fs_rupture")
        return Limits(*compression, allowed, "handling.fs_rupture")
    cap, bonded = spec.optional(f"{group}.tension_cap"), spec.optional("tension.bonded")
    plain = spec.number("tension.plain") * lightness
    return Limits(*compression, plain, "tension.plain", math.inf if cap is None else cap, bonded and bonded * lightness)


def corner_stresses(mark: Mark, stresses: Stresses) -> tuple[Array, Array]:
    """The direct stress at each corner, and what bending sideways adds or takes; by case, station and corner."""
    reach, height = mark.section.corners.T
    rise = (stresses.top - stresses.bottom)[..., None] * (height / mark.section.depth)
    return stresses.bottom[..., None] + rise, abs(stresses.across)[..., None] * reach


def steel_for(mark: Mark, spec: Profile, force: Array) -> Array:
    return force * spec.number("tension.steel_share") / 100 / _steel_stress(mark, spec)


def judge(mark: Mark, spec: Profile, stage: str, strength: float, stresses: Stresses) -> StressVerdict:
    """The provided bars are in the top, so only corners above the centroid can earn the higher tension limit."""
    limits, section, provided = limits_for(mark, spec, stage), mark.section, mark.reinforcement.bonded_area
    direct, lateral = corner_stresses(mark, stresses)
    plumb = stage == "lifting" and not spec.flag("lifting.tilted_compression")
    lowest, highest = direct - lateral, direct if plumb else direct + lateral
    upper = section.corners[:, 1] > section.y_bottom
    plain = limits.tension(strength)
    allowed = np.full(upper.shape, plain)

    force = needed = 0.0
    over = (lowest[..., upper] < -plain * (1 + _ROUNDING)).any(axis=-1)
    if limits.bonded and over.any():
        forces = section.tension_force(stresses.top[over], stresses.bottom[over], stresses.across[over])
        force, needed = float(forces.max()), float(steel_for(mark, spec, forces).max())
        if provided is not None and provided >= needed * (1 - _ROUNDING):
            allowed[upper] = max(limits.bonded * math.sqrt(concrete.usable(strength)), plain)

    def peak(values: Array, flat: np.intp) -> Peak:
        case, station, _ = np.unravel_index(flat, values.shape)
        return Peak(float(values.flat[flat]) + 0.0, float(stresses.x[station]), stresses.cases[int(case)])

    def corner(flat: np.intp, bent: bool) -> Corner:
        plane, which = divmod(int(flat), len(upper))
        moment = abs(float(stresses.across.flat[plane])) * section.iy if bent else 0.0
        return Corner(float(direct.flat[flat]), moment, float(section.corners[which, 0]))

    # Rounding lets the first of two equal stations govern, whatever the units of the input.
    worst = (lowest / allowed).round(9).argmin()
    top = highest.round(9).argmax()
    pushed, pulled = peak(highest, top), peak(lowest, worst)
    most, least = limits.compression * strength, -float(allowed[worst % len(upper)])
    advice = " Bonded steel in the top would allow more." if needed and least == -plain else ""
    words, aside = _STAGES[stage], ", without bending sideways" if plumb else ""
    checks = [
        Check.at_most(f"{stage}.compression", f"Compression {words}{aside}", pushed.value, most, Measure.STRESS,
                      clause=spec.clause(limits.compression_rule), note=beam.where(mark, pushed.x, pushed.case)),
        Check.at_least(f"{stage}.tension", f"Tension {words} (tension is negative)", pulled.value, least,
                       Measure.STRESS, clause=spec.clause(limits.plain_rule if least == -plain else "tension.bonded"),
                       note=beam.where(mark, pulled.x, pulled.case) + advice),
    ]  # fmt: skip
    if limits.bonded and provided is not None:
        label, clause = f"Bonded steel in the top, {words}", spec.clause("tension.steel_share")
        checks.append(
            Check.at_least(f"{stage}.bonded_steel", label, provided, needed, Measure.STEEL_AREA, clause=clause)
        )
    corners = corner(top, not plumb), corner(worst, True)
    return StressVerdict(pushed, pulled, most, least, force, needed, tuple(checks), strength, limits, corners)


def _steel_stress(mark: Mark, spec: Profile) -> float:
    return min(mark.reinforcement.yield_strength / 2, spec.number("tension.steel_stress"))
