"""Stripping a panel, a pile or a piece with no prestress, from two or more lift points (BDM 3.3.7.3)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.checks import Check, all_pass
from core.units import Measure
from core.working import Step
from design.engine import beam, limits, stability
from design.engine.limits import StressVerdict
from design.engine.mark import Handling, Mark, given
from design.engine.prestress import Prestress
from design.specs import Profile

BEST_OVERHANG = (2**0.5 - 1) / 2
"""0.207 of the length, at which the hogging and sagging moments are equal."""


class HandlingStation(NamedTuple):
    x: float
    moment: float
    """With suction."""
    min_stress: float
    max_stress: float


@dataclass(frozen=True, slots=True)
class HandlingResult:
    points: tuple[float, ...]
    weight_factor: float
    device_load: float
    stations: tuple[HandlingStation, ...]
    stresses: StressVerdict
    checks: tuple[Check, ...]

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        tension = self.stresses.tension
        at = next(station for station in self.stations if station.x == tension.x)
        loads = (("W", mark.weight, Measure.FORCE), ("k", self.weight_factor, Measure.FACTOR))
        points = tuple((f"lift point {n}", x, Measure.SPAN) for n, x in enumerate(self.points, 1))
        most = max(self.stations, key=lambda station: round(abs(station.moment), 6))
        return [
            Step("M", "Greatest moment", most.moment, Measure.MOMENT, "k·Mg", (("x", most.x, Measure.SPAN), *loads)),
            Step("M", "Moment at the lowest stress", at.moment, Measure.MOMENT, "k·Mg",
                 (("x", at.x, Measure.SPAN), *loads, *points), spec.clause("handling.suction")),
            Step("f", f"Lowest stress, {tension.case}", tension.value, Measure.STRESS, "P/A + (M − P·e)·y/I",
                 (("A", mark.section.area, Measure.AREA), ("I", mark.section.ix, Measure.INERTIA)), "BDM 3.3.7.3"),
            Step("R", "Load on each lifting device", self.device_load, Measure.FORCE,
                 "k·reaction/(devices·sin(cable angle))", loads),
            *self.stresses.steps(mark, spec),
        ]  # fmt: skip


def points_of(mark: Mark, handling: Handling) -> tuple[float, ...]:
    return handling.points or (BEST_OVERHANG * mark.length, (1 - BEST_OVERHANG) * mark.length)


def check_handling(mark: Mark, spec: Profile, handling: Handling, prestress: Prestress) -> HandlingResult:
    points = points_of(mark, handling)
    factor = spec.number("handling.suction") if handling.suction else 1.0
    strength = stability.counted_strength(mark, spec, given(handling.strength, prestress.strength))
    x, moment, fibres = stability.along(mark, prestress, points)
    cases = {"hanging free": 1.0, **({"with form suction": factor} if handling.suction else {})}

    # Inclined cables pull on the top face, and so add sagging between the outer lift points.
    reactions = beam.reactions(mark, points)
    thrust = mark.weight / 2 / np.tan(np.radians(handling.cable_angle)) if handling.cable_angle < 90 else 0.0
    moment = moment + np.where((x > points[0] + 1e-5) & (x < points[-1] - 1e-5), thrust * mark.section.y_top, 0.0)
    loaded = np.array(list(cases.values()))[:, None, None] * moment
    stress = fibres.stress(prestress.applied(prestress.after_release), loaded)
    planes = limits.Stresses(x, list(cases), stress[:, 0], stress[:, 1], np.zeros_like(stress[:, 0]))
    verdict = limits.judge(mark, spec, "handling", strength, planes)

    load = stability.device_load(factor * max(reactions), handling.cable_angle, handling.devices)
    device = ("device_load", "Load on each lifting device in stripping", load, handling.device_capacity, Measure.FORCE)
    pull = factor * mark.weight
    crane = ("crane", "Pull in stripping against the crane's capacity", pull, handling.crane_capacity, Measure.WEIGHT)
    table = np.array([x, factor * moment, stress.min(axis=(0, 1)), stress.max(axis=(0, 1))])
    stations = tuple(map(HandlingStation._make, table.T.tolist()))
    checks = (*verdict.checks, *stability.capacity_checks("handling", device, crane))
    return HandlingResult(tuple(points), factor, load, stations, verdict, checks)
