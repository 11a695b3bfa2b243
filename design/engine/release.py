"""Concrete stresses at release, and the lowest strength at which they pass."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check, all_pass
from core.units import Measure
from core.working import Step
from design.engine import beam, limits
from design.engine.limits import Peak, StressVerdict
from design.engine.mark import Mark
from design.engine.prestress import Prestress, at_release
from design.engine.sections import Array
from design.specs import Profile

_WEAKEST, _STRONGEST = 1.0, 20.0
_CLOSE = 1e-3


class ReleaseStation(NamedTuple):
    x: float
    top: float
    bottom: float
    force: float
    eccentricity: float
    moment: float


@dataclass(frozen=True, slots=True)
class ReleaseResult:
    prestress: Prestress
    stations: tuple[ReleaseStation, ...]
    stresses: StressVerdict
    required: Peak | None
    """The lowest release strength, with its station and cause. None if no strength is enough."""

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.stresses.checks

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)

    @property
    def required_strength(self) -> float | None:
        return self.required.value if self.required else None

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        steps = self.prestress.steps(mark, spec)
        basis = ", with A, I, y and e of the transformed section" if self.prestress.transformed else ""
        for label, peak in (("Highest stress", self.stresses.compression), ("Lowest stress", self.stresses.tension)):
            at = next(station for station in self.stations if station.x == peak.x)
            on_top = abs(at.top - peak.value) < abs(at.bottom - peak.value)
            terms = (
                ("x", at.x, Measure.SPAN), ("P", at.force, Measure.FORCE), ("e", at.eccentricity, Measure.FINE_LENGTH),
                ("Mg", at.moment, Measure.MOMENT),
                ("y", mark.section.y_top if on_top else -mark.section.y_bottom, Measure.FINE_LENGTH),
            )  # fmt: skip
            formula = f"P/A + (Mg − P·e)·y/I{basis}"
            steps.append(Step("f", label, peak.value, Measure.STRESS, formula, terms, spec.clause("release.section")))
        if self.required:
            label, at_x = f"Lowest release strength, set by {self.required.case}", ("x", self.required.x, Measure.SPAN)
            steps.append(Step("f′ci", label, self.required.value, Measure.STRENGTH, terms=(at_x,)))
        return steps + self.stresses.steps(mark, spec)


def check_release(mark: Mark, spec: Profile, prestress: Prestress, *, on_bed: bool) -> ReleaseResult:
    ends = (0.0, mark.length)
    x = beam.stations(mark, prestress.transfer_length, beam.peaks(mark, ends))
    moment = np.zeros_like(x) if on_bed else beam.moments(mark, x, ends)
    strand = area, first, _ = beam.bonded_strand(mark, x, prestress.transfer_length)
    applied = prestress.applied(prestress.after_release)
    top, bottom = prestress.fibres(mark, strand).stress(applied, moment)
    planes = limits.Stresses(x, ("",), top[None], bottom[None], np.zeros((1, len(x))))
    table = np.array([x, top, bottom, area * applied, first / np.maximum(area, 1e-12), moment]) + 0.0
    return ReleaseResult(
        prestress,
        tuple(map(ReleaseStation._make, table.T.tolist())),
        limits.judge(mark, spec, "release", prestress.strength, planes),
        _lowest_strength(mark, spec, prestress, x, strand, moment, on_bed),
    )


def check_dunnage(mark: Mark, spec: Profile, prestress: Prestress, dunnage: float) -> StressVerdict:
    """The piece goes onto its dunnage on the day of release, and the overhangs add to the tension in its top."""
    supports = (dunnage, mark.length - dunnage)
    x = beam.stations(mark, prestress.transfer_length, beam.peaks(mark, supports))
    fibres = prestress.fibres(mark, beam.bonded_strand(mark, x, prestress.transfer_length))
    top, bottom = fibres.stress(prestress.applied(prestress.after_release), beam.moments(mark, x, supports))
    planes = limits.Stresses(x, ("",), top[None], bottom[None], np.zeros((1, len(x))))
    return limits.judge(mark, spec, "storage", prestress.strength, planes)


def _lowest_strength(
    mark: Mark,
    spec: Profile,
    prestress: Prestress,
    x: Array,
    strand: tuple[Array, Array, Array],
    moment: Array,
    on_bed: bool,
) -> Peak | None:
    """Weaker concrete is softer and takes more prestress away, so the strength needed depends on itself."""
    rules, provided = limits.limits_for(mark, spec, "release"), mark.reinforcement.bonded_area
    fibres = prestress.fibres(mark, strand)

    def needed(strength: float) -> Peak:
        trial = at_release(mark, spec, strength, on_bed=on_bed)
        here = trial.fibres(mark, strand) if trial.transformed else fibres
        stress = here.stress(trial.applied(trial.after_release), moment)
        tension = np.maximum(-stress, 0)
        for_tension = np.where(tension <= rules.cap, (tension / rules.plain) ** 2, np.inf)
        if rules.bonded and provided and tension[0].any():
            steel = limits.steel_for(mark, spec, mark.section.tension_force(stress[0], stress[1], np.zeros_like(x)))
            with_steel = np.minimum(for_tension[0], (tension[0] / rules.bonded) ** 2)
            for_tension[0] = np.where(steel <= provided, with_steel, for_tension[0])
        both = np.concatenate([stress / rules.compression, for_tension])
        kind, station = divmod(int(both.round(9).argmax()), len(x))
        return Peak(float(both[kind, station]), float(x[station]), "compression" if kind < 2 else "tension")

    # Climb from below, so as not to step over a narrow window of strengths that pass.
    failing = strength = _WEAKEST
    while not (peak := needed(strength)).value <= strength:
        if math.isnan(peak.value) or strength > _STRONGEST:
            return None
        failing = strength
        strength = 1.25 * strength if math.isinf(peak.value) else min(peak.value * (1 + _CLOSE / 4), 3 * strength)
    # Where a stiffer concrete needs less strength, the climb overshoots.
    while max(peak.value, failing) < strength * (1 - _CLOSE):
        middle = (failing + strength) / 2
        if (trial := needed(middle)).value <= middle:
            strength, peak = middle, trial
        else:
            failing = middle
    return Peak(strength, peak.x, peak.case)
