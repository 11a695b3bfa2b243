"""Camber at midspan, measured from the line between the piece's ends, at release and with age."""

from dataclasses import dataclass, replace

import numpy as np

from core.units import Measure
from core.working import Step
from design.engine import beam, concrete, losses
from design.engine.mark import Mark, given
from design.engine.prestress import Prestress, at_release
from design.engine.sections import Array, Family
from design.specs import Profile


@dataclass(frozen=True, slots=True)
class Camber:
    prestress: float
    self_weight: float
    """Downward, on the piece's ends."""
    self_weight_on_bearings: float
    on_bed: bool
    """A pile or a panel whose prestress does not lift it off the bed."""

    @property
    def release(self) -> float:
        return 0.0 if self.on_bed else self.prestress - self.self_weight

    @property
    def erection_by_multipliers(self) -> float:
        return 1.80 * self.prestress - 1.85 * self.self_weight_on_bearings

    def steps(self, mark: Mark, prestress: Prestress) -> list[Step]:
        size = Measure.FINE_LENGTH
        stiffness = (("E", prestress.modulus, Measure.MODULUS), ("I", mark.section.ix, Measure.INERTIA))
        span, up = ("L", mark.length, Measure.SPAN), ("δp", self.prestress, size)
        return [
            Step("δp", "Camber from prestress", self.prestress, size, "∫ P·e/(E·I)·min(x, L − x)/2 dx",
                 (("P", prestress.force, Measure.FORCE), *stiffness, span), "BDM 8.7"),
            Step("δg", "Deflection from self-weight", self.self_weight, size, "∫ Mg/(E·I)·min(x, L − x)/2 dx",
                 (("w", mark.line_weight, Measure.LINE_LOAD), *stiffness, span), "BDM 8.7"),
            Step("δ", "Camber at release", self.release, size, "it stays on the bed" if self.on_bed else "δp − δg",
                 (up, ("δg", self.self_weight, size)), "BDM 8.7"),
            Step("δ", "Camber at erection, by multipliers", self.erection_by_multipliers, size, "1.80·δp − 1.85·δg",
                 (up, ("δg on the bearings", self.self_weight_on_bearings, size)), "BDM 8.7.1"),
        ]  # fmt: skip


@dataclass(frozen=True, slots=True)
class StorageResult:
    losses: losses.Losses
    self_weight: float
    """Downward deflection on the dunnage, before creep."""
    camber: float

    def steps(self, mark: Mark, prestress: Prestress, camber: Camber) -> list[Step]:
        return [*self.losses.steps(mark, prestress), self.camber_step("Camber in storage", prestress, camber)]

    def camber_step(self, label: str, prestress: Prestress, camber: Camber) -> Step:
        size, steel = Measure.FINE_LENGTH, Measure.STEEL_STRESS
        terms = (
            ("δp", camber.prestress, size), ("δg on the dunnage", self.self_weight, size),
            ("ψ", self.losses.creep_coefficient, Measure.RATIO), ("Δf", self.losses.total, steel),
            ("fpo", prestress.after_release, steel), ("t since release", self.losses.since_release, Measure.DAYS),
        )  # fmt: skip
        formula = "(δp − δg)·(1 + ψ) − δp·(Δf/fpo)·(1 + 0.7·ψ)"
        return Step("δ", label, self.camber, size, formula, terms, "BDM 8.7.2")


def predicted_camber(mark: Mark, spec: Profile, since_release: float, *, dunnage: float | None = None) -> float:
    """`since_release` is in hours. The dunnage is the mark's own unless it is given here."""
    return in_storage(mark, spec, *released(mark, spec), since_release, dunnage=dunnage).camber


def released(mark: Mark, spec: Profile) -> tuple[Prestress, Camber]:
    prestress = at_release(mark, spec)
    up, down = _from_prestress(mark, prestress), sag(mark, prestress.modulus, (0.0, 0.0))
    on_bed = mark.section.family in (Family.PILE, Family.PANEL) and up < down
    if on_bed:
        prestress = at_release(mark, spec, on_bed=True)
        up = _from_prestress(mark, prestress)
    return prestress, Camber(up, down, _on_bearings(mark, prestress.modulus), on_bed)


def in_storage(
    mark: Mark,
    spec: Profile,
    prestress: Prestress,
    camber: Camber,
    since_release: float,
    *,
    dunnage: float | None = None,
) -> StorageResult:
    dunnage = given(dunnage, mark.storage.dunnage if mark.storage else 0.0)
    lost = losses.refined(mark, spec, prestress, since_release)
    down = sag(mark, prestress.modulus, (dunnage, dunnage)) if dunnage else camber.self_weight
    creep, share = lost.creep_coefficient, lost.total / prestress.after_release if prestress.after_release else 0.0
    value = (camber.prestress - down) * (1 + creep) - camber.prestress * share * (1 + 0.7 * creep)
    return StorageResult(lost, down, value)


def rise_on_cutting(mark: Mark, spec: Profile, prestress: Prestress, stored: StorageResult) -> float:
    """How far midspan rises when the temporary strands are cut (LRFD 5.9.4.5), at the design strength."""
    temporary = replace(mark, rows=tuple(row for row in mark.rows if row.temporary))
    then = replace(
        prestress,
        after_release=prestress.after_release - stored.losses.total,
        modulus=concrete.later_modulus(mark.concrete, mark.concrete.design_strength, spec),
    )
    return -_from_prestress(temporary, then)


def sag(mark: Mark, modulus: float, overhangs: tuple[float, float]) -> float:
    """How far the piece's weight takes midspan below its ends."""
    supports = (overhangs[0], mark.length - overhangs[1])
    x, weights = beam.quadrature(mark, supports)
    return _at_midspan(mark, modulus, x, weights * beam.moments(mark, x, supports))


def _from_prestress(mark: Mark, prestress: Prestress) -> float:
    debonds = {row.debond for row in mark.rows}
    near = [*debonds, *(min(d + prestress.transfer_length, mark.length / 2) for d in debonds), mark.harp_point or 0.0]
    x, weights = beam.quadrature(mark, [*near, *(mark.length - place for place in near)])
    _, first_moment, _ = beam.bonded_strand(mark, x, prestress.transfer_length)
    return _at_midspan(mark, prestress.modulus, x, weights * first_moment * prestress.after_release)


def _at_midspan(mark: Mark, modulus: float, x: Array, weighted_moment: Array) -> float:
    return float(weighted_moment @ np.minimum(x, mark.length - x)) / (2 * modulus * mark.section.ix)


def _on_bearings(mark: Mark, modulus: float) -> float:
    span = mark.length - 2 * mark.bearing
    total = 5 * mark.line_weight * span**4 / 384
    for load in mark.point_loads:
        near = max(min(load.at, mark.length - load.at) - mark.bearing, 0)
        total += load.weight * near * (3 * span**2 - 4 * near**2) / 48
    return total / (modulus * mark.section.ix)
