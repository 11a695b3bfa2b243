"""What lifting and hauling share: the piece on two supports, and the verdict on its lateral stability (BDM 8.10)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check, all_pass
from core.units import Measure
from core.working import Step, Term
from design.engine import beam, concrete, limits
from design.engine.limits import Peak, Stresses, StressVerdict
from design.engine.mark import Mark
from design.engine.prestress import Prestress
from design.engine.sections import Array
from design.specs import Profile

STEEPEST = 0.4
"""Radians. The method's tests go no further."""
METHOD = "BDM 8.10.1"


class StabilityStation(NamedTuple):
    """The worst of the load cases. With no stable equilibrium there are no stresses."""

    x: float
    fs_cracking: float
    min_stress: float | None
    max_stress: float | None


@dataclass(frozen=True, slots=True)
class Supported:
    """The piece on its supports, before any roll."""

    strength: float
    modulus: float
    rupture: float
    strand_stress: float
    camber: float
    sweep: float
    placement: float
    overhang: float
    """The mean of the two."""
    span: float
    offset_factor: float
    lateral_sag: float
    wind_force: float

    @property
    def eccentricity(self) -> float:
        """With long overhangs the offset changes side, but the sweep can lie either way."""
        return abs(self.offset_factor) * self.sweep + self.placement

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        size = Measure.FINE_LENGTH
        span, length = ("l", self.span, Measure.SPAN), ("L", mark.length, Measure.SPAN)
        sag_terms = (
            ("w", mark.line_weight, Measure.LINE_LOAD), ("E", self.modulus, Measure.MODULUS),
            ("Iy", mark.section.iy, Measure.INERTIA), length, span, ("a", self.overhang, Measure.SPAN),
        )  # fmt: skip
        depth = mark.section.depth
        wind_terms = (("pressure", self.wind_force / depth / mark.length, Measure.WIND), ("h", depth, size), length)
        sag = "∫ M² dx/(W·E·Iy)" if mark.point_loads else "w/(12·E·Iy·L)·(0.1·l⁵ − a²·l³ + 3·a⁴·l + 1.2·a⁵)"
        return [
            concrete.modulus_step(mark.concrete, self.strength, self.modulus, spec),
            Step("fr", "Modulus of rupture", self.rupture, Measure.STRESS,
                 f"{concrete.rupture(mark.concrete, 1.0, spec):.3g}·√(f·f1)",
                 (("f", self.strength, Measure.STRESS), concrete.UNIT_STRESS), spec.clause("concrete.rupture")),
            Step("P", "Prestress at midspan", self.strand_stress * mark.strand_area, Measure.FORCE),
            Step("F", "Offset factor", self.offset_factor, Measure.RATIO, "(l/L)² − 1/3", (span, length), METHOD),
            Step("ei", "Initial eccentricity", self.eccentricity, size, "|F|·sweep + placement",
                 (("sweep", self.sweep, size), ("placement", self.placement, size)), METHOD),
            Step("z0", "Lateral sag of the centre of mass", self.lateral_sag, size, sag, sag_terms, METHOD),
            *([Step("Ww", "Wind force", self.wind_force, Measure.FORCE, "pressure·h·L", wind_terms, "BDM 8.10.5")]
              if self.wind_force else []),
        ]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Cracking:
    """The numbers behind the governing factor of safety against cracking."""

    factor: Peak
    case: int
    moment: float
    direct_stress: float
    reach: float
    angle: float
    standing: float
    """The lateral moment at no tilt."""

    def step(self, mark: Mark, piece: Supported, formula: str, *more: Term) -> Step:
        terms = (
            ("x", self.factor.x, Measure.SPAN), ("fr", piece.rupture, Measure.STRESS),
            ("ft", self.direct_stress, Measure.STRESS), ("Iy", mark.section.iy, Measure.INERTIA),
            ("b", 2 * self.reach, Measure.LENGTH), ("M", self.moment, Measure.MOMENT), *more,
        )  # fmt: skip
        label = f"Tilt at cracking (at most {STEEPEST} rad), {self.factor.case}"
        return Step("θc", label, self.angle, Measure.TILT, formula, terms, METHOD)


@dataclass(frozen=True, slots=True, kw_only=True)
class StabilityResult:
    """With no stable equilibrium the factors are zero, and `tilt`, `cracking` and `stresses` are None."""

    piece: Supported
    stations: tuple[StabilityStation, ...]
    checks: tuple[Check, ...]
    tilt: float | None = None
    fs_failure: float = 0.0
    cracking: Cracking | None = None
    stresses: StressVerdict | None = None

    @property
    def stable(self) -> bool:
        return self.tilt is not None

    @property
    def fs_cracking(self) -> float:
        return self.cracking.factor.value if self.cracking else 0.0

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)


def counted_strength(mark: Mark, spec: Profile, strength: float) -> float:
    over = spec.optional("handling.strength_over_design")
    return strength if over is None else min(strength, mark.concrete.design_strength + over)


def lateral_sag(mark: Mark, modulus: float, overhang: float) -> float:
    """z0: how far the centre of mass would move if the whole weight acted sideways."""
    stiffness, a, span = modulus * mark.section.iy, overhang, mark.length - 2 * overhang
    if mark.point_loads:
        x, weights = beam.quadrature(mark, (a, a + span))
        return float(weights @ beam.moments(mark, x, (a, a + span)) ** 2) / (mark.weight * stiffness)
    shape = 0.1 * span**5 - a**2 * span**3 + 3 * a**4 * span + 1.2 * a**5
    return mark.line_weight * shape / (12 * stiffness * mark.length)


def supported(
    mark: Mark,
    spec: Profile,
    overhangs: tuple[float, float],
    *,
    strength: float,
    modulus: float,
    strand_stress: float,
    camber: float,
    sweep: float,
    placement: float,
    wind: float,
) -> Supported:
    overhang = sum(overhangs) / 2
    span = mark.length - 2 * overhang
    return Supported(
        strength=strength,
        modulus=modulus,
        rupture=concrete.rupture(mark.concrete, strength, spec),
        strand_stress=strand_stress,
        camber=camber,
        sweep=abs(sweep),
        placement=abs(placement),
        overhang=overhang,
        span=span,
        offset_factor=(span / mark.length) ** 2 - 1 / 3,
        lateral_sag=lateral_sag(mark, modulus, overhang),
        wind_force=wind * mark.section.depth * mark.length,
    )


def along(mark: Mark, prestress: Prestress, supports: Sequence[float]) -> tuple[Array, Array, beam.Fibres]:
    """The stations, the self-weight moment at each, and the section's response there."""
    x = beam.stations(mark, prestress.transfer_length, beam.peaks(mark, supports))
    strand = beam.bonded_strand(mark, x, prestress.transfer_length)
    return x, beam.moments(mark, x, supports), prestress.fibres(mark, strand)


def impacts(impact: float) -> list[tuple[float, str]]:
    return [(1.0, "no impact"), *([(1 - impact, "impact up"), (1 + impact, "impact down")] if impact else [])]


def cracking_angles(mark: Mark, piece: Supported, direct: Array, per_radian: Array, standing: Array) -> Array:
    """The tilt that cracks each corner, where the lateral moment is `standing` + `per_radian`·tilt."""
    capacity = (piece.rupture + direct) * mark.section.iy / np.maximum(mark.section.corners[:, 0], 1e-9)
    angles = (capacity - standing[..., None]) / np.maximum(per_radian, 1e-9)[..., None]
    return np.minimum(np.maximum(angles, 0), STEEPEST)


def governing(
    mark: Mark, planes: Stresses, moment: Array, angles: Array, factors: Array, standing: Array
) -> tuple[Cracking, tuple[StabilityStation, ...]]:
    """`angles` is by case, station and corner; `factors` and `standing` by case and station."""
    direct, lateral = limits.corner_stresses(mark, planes)
    case, station = divmod(int(factors.round(9).argmin()), len(planes.x))
    corner = angles[case, station].argmin()
    cracking = Cracking(
        Peak(float(factors[case, station]), float(planes.x[station]), planes.cases[case]),
        case,
        float(moment[station]),
        float(direct[case, station, corner]),
        float(mark.section.corners[corner, 0]),
        float(angles[case, station, corner]),
        float(standing[case, station]),
    )
    table = [planes.x, factors.min(axis=0), (direct - lateral).min(axis=(0, 2)), (direct + lateral).max(axis=(0, 2))]
    return cracking, tuple(map(StabilityStation._make, np.array(table).T.tolist()))


def factor_check(spec: Profile, stage: str, against: str, value: float, note: str) -> Check:
    rule, label = f"stability.fs_{against}", f"Factor of safety against {against} in {stage}"
    return Check.at_least(
        f"{stage}.fs_{against}", label, value, spec.number(rule), Measure.FACTOR, clause=spec.clause(rule), note=note
    )


def equilibrium_check(stage: str, note: str = "") -> Check:
    """It passes when there is nothing to note."""
    return Check.that(f"{stage}.equilibrium", f"Stable equilibrium in {stage}", not note, clause=METHOD, note=note)


def unstable(
    spec: Profile, stage: str, x: Array, why: str, factors: Sequence[str]
) -> tuple[tuple[StabilityStation, ...], list[Check]]:
    note = "There is no stable equilibrium"
    checks = [factor_check(spec, stage, against, 0.0, f"{note}.") for against in factors]
    stations = tuple(StabilityStation(place, 0.0, None, None) for place in x.tolist())
    return stations, [equilibrium_check(stage, f"{note}: {why}."), *checks]


def device_load(reaction: float, cable_angle: float, devices: int) -> float:
    """The pull along the cable on each device at a lift point."""
    return reaction / math.sin(math.radians(cable_angle)) / devices


def capacity_checks(stage: str, *entries: tuple[str, str, float, float | None, Measure]) -> list[Check]:
    """One check for each (id, label, value, capacity, measure) whose capacity the mark gives."""
    return [
        Check.at_most(f"{stage}.{name}", label, value, capacity, measure, note="The limit is given with the mark.")
        for name, label, value, capacity, measure in entries
        if capacity is not None
    ]
