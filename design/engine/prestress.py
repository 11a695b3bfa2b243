"""The strands' stress from the bed to just after release."""

import math
from dataclasses import dataclass

import numpy as np

from core.units import Measure
from core.working import Step
from design.engine import beam, concrete
from design.engine.mark import Mark, given
from design.engine.sections import Array
from design.engine.strands import STRAND_MODULUS, Strand
from design.specs import Profile


@dataclass(frozen=True, slots=True)
class Prestress:
    """At midspan. With no strand, the stresses are zero."""

    strength: float
    modulus: float
    transfer_length: float
    transformed: bool
    area: float
    eccentricity: float
    moment: float
    anchored: float
    relaxation: float
    after_release: float

    @property
    def before_release(self) -> float:
        return self.anchored - self.relaxation

    @property
    def elastic_shortening(self) -> float:
        return self.before_release - self.after_release

    @property
    def force(self) -> float:
        return self.after_release * self.area

    @property
    def modular_ratio(self) -> float:
        return STRAND_MODULUS / self.modulus

    @property
    def concrete_stress(self) -> float:
        """fcgp, at the strands' centroid."""
        return self.elastic_shortening / self.modular_ratio

    def fibres(self, mark: Mark, strand: tuple[Array, Array, Array]) -> beam.Fibres:
        return beam.fibres(mark, strand, max(self.modular_ratio, 1.0) if self.transformed else 1.0)

    def applied(self, effective: float) -> float:
        """The stress to put on the section: a transformed one takes the elastic loss by itself."""
        return effective + self.elastic_shortening if self.transformed else effective

    def steps(self, mark: Mark, spec: Profile) -> list[Step]:
        steel, section = Measure.STEEL_STRESS, mark.section
        steps = [concrete.modulus_step(mark.concrete, self.strength, self.modulus, spec)]
        if mark.strand and mark.strand.time_to_release:
            hours, fpy = mark.strand.time_to_release, mark.strand.yield_strength
            steps.append(
                Step("ΔfR", "Relaxation before release", self.relaxation, steel, "log10(t)/45·(fpj/fpy − 0.55)·fpj",
                     (("t", hours, Measure.HOURS), ("fpj", self.anchored, steel), ("fpy", fpy, steel)), "BDM 8.6.5.3")
            )  # fmt: skip
        fpi, fpo = ("fpi", self.before_release, steel), ("fpo", self.after_release, steel)
        aps = ("Aps", self.area, Measure.STEEL_AREA)
        terms = (
            fpi, ("n", self.modular_ratio, Measure.RATIO), ("Mg", self.moment, Measure.MOMENT),
            ("e", self.eccentricity, Measure.FINE_LENGTH), aps, ("A", section.area, Measure.AREA),
            ("I", section.ix, Measure.INERTIA),
        )  # fmt: skip
        return [
            *steps,
            Step("fpo", "Strand stress after release", self.after_release, steel,
                 "(fpi + n·Mg·e/I) / (1 + n·Aps·(1/A + e²/I))", terms, "BDM 8.6.7.1"),
            Step("ES", "Elastic shortening", self.elastic_shortening, steel, "fpi − fpo", (fpi, fpo), "BDM 8.6.7.1"),
            Step("P", "Force after release", self.force, Measure.FORCE, "fpo·Aps", (fpo, aps)),
            Step("lt", "Transfer length", self.transfer_length, Measure.LENGTH,
                 f"{spec.number('strand.transfer_length'):g} diameters", (), spec.clause("strand.transfer_length")),
        ]  # fmt: skip


def relaxation(strand: Strand, stress: float) -> float:
    """Between anchoring and release, BDM 8.6.5.3."""
    hours = max(strand.time_to_release or 1.0, 1.0)
    return math.log10(hours) / 45 * max(stress / strand.yield_strength - 0.55, 0) * stress


def at_release(mark: Mark, spec: Profile, strength: float | None = None, *, on_bed: bool = False) -> Prestress:
    """BDM 8.6.7.1. A piece that stays on the bed has no moment from its own weight."""
    section, area = mark.section, mark.strand_area
    strength = given(strength, mark.strength_at_release)
    modulus = mark.concrete.release_modulus or concrete.modulus(mark.concrete, strength, spec)
    moment = 0.0 if on_bed else _midspan_moment(mark)
    anchored = relaxed = e = after = 0.0
    if mark.strand and mark.rows:
        anchored = given(mark.measured.strand_stress, mark.strand.stress)
        relaxed = relaxation(mark.strand, anchored)
        e = section.y_bottom - sum(row.count * row.height for row in mark.rows) / mark.strand_count
        n = STRAND_MODULUS / modulus
        stiffness = 1 + n * area * (1 / section.area + e * e / section.ix)
        after = (anchored - relaxed + n * moment * e / section.ix) / stiffness
    transformed = spec.choice("release.section") == "transformed"
    transfer = beam.transfer_length(mark, spec)
    return Prestress(strength, modulus, transfer, transformed, area, e, moment, anchored, relaxed, after)


def _midspan_moment(mark: Mark) -> float:
    loads = sum(load.weight * min(load.at, mark.length - load.at) / 2 for load in mark.point_loads)
    return mark.line_weight * mark.length**2 / 8 + loads


def slopes(mark: Mark) -> Array:
    """Of each row, in radians."""
    return np.arctan([abs(row.end_height - row.height) / (mark.harp_point or mark.length / 2) for row in mark.rows])
