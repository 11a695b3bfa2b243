"""Loss of prestress with age, by each method."""

from dataclasses import dataclass

from core.units import Measure
from core.working import Step, Term
from design.engine import concrete
from design.engine.mark import Mark, given
from design.engine.prestress import Prestress
from design.engine.strands import STRAND_MODULUS
from design.specs import Profile

RELEASE_AGE = 24.0
FINAL_AGE = 18_250 * 24.0


@dataclass(frozen=True, slots=True)
class Losses:
    """Since release, by LRFD 5.9.3.4.2."""

    since_release: float
    humidity: float
    volume_to_surface: float
    creep_coefficient: float
    final_creep_coefficient: float
    shrinkage_strain: float
    restraint: float
    shrinkage: float
    creep: float
    relaxation: float

    @property
    def total(self) -> float:
        return self.shrinkage + self.creep + self.relaxation

    def steps(self, mark: Mark, prestress: Prestress) -> list[Step]:
        steel, ratio = Measure.STEEL_STRESS, Measure.RATIO
        climate = (
            ("t since release", self.since_release, Measure.DAYS), ("H", self.humidity, Measure.PERCENT),
            ("V/S", self.volume_to_surface, Measure.FINE_LENGTH), ("f", prestress.strength, Measure.STRESS),
        )  # fmt: skip
        kid, n = ("Kid", self.restraint, ratio), ("n", prestress.modular_ratio, ratio)
        fpy = mark.strand.yield_strength if mark.strand else 0.0
        return [
            Step("ψ", "Creep coefficient", self.creep_coefficient, ratio, "1.9·ks·khc·kf·ktd", climate,
                 "LRFD 5.4.2.3.2"),
            Step("ε", "Shrinkage strain, in millionths", self.shrinkage_strain * 1e6, Measure.COUNT,
                 "480·ks·khs·kf·ktd", climate, "LRFD 5.4.2.3.3"),
            Step("Kid", "Restraint by the strands", self.restraint, ratio,
                 "1 / (1 + n·Aps·(1/A + e²/I)·(1 + 0.7·ψf))", (n, ("ψf", self.final_creep_coefficient, ratio)),
                 "LRFD 5.9.3.4.2a"),
            Step("ΔfSR", "Shrinkage loss", self.shrinkage, steel, "ε·Ep·Kid",
                 (("Ep", STRAND_MODULUS, Measure.MODULUS), kid), "LRFD 5.9.3.4.2a"),
            Step("ΔfCR", "Creep loss", self.creep, steel, "n·fcgp·ψ·Kid",
                 (n, ("fcgp", prestress.concrete_stress, Measure.STRESS), ("ψ", self.creep_coefficient, ratio), kid),
                 "LRFD 5.9.3.4.2b"),
            Step("ΔfR1", "Relaxation loss", self.relaxation, steel, "fpo/30·(fpo/fpy − 0.55)",
                 (("fpo", prestress.after_release, steel), ("fpy", fpy, steel)), "LRFD 5.9.3.4.2c"),
        ]  # fmt: skip


def humidity_of(mark: Mark, spec: Profile) -> float:
    return given(mark.storage.humidity if mark.storage else None, spec.number("storage.humidity"))


def refined(mark: Mark, spec: Profile, prestress: Prestress, since_release: float) -> Losses:
    section, days, humidity = mark.section, max(since_release, 0.0) / 24, humidity_of(mark, spec)
    size = given(mark.storage.volume_to_surface if mark.storage else None, section.volume_to_surface)
    climate = (prestress.strength, humidity, size)
    creep, final_creep = (concrete.creep_coefficient(t, *climate) for t in (days, (FINAL_AGE - RELEASE_AGE) / 24))
    strain = concrete.shrinkage_strain(days, *climate)
    steel = prestress.modular_ratio * prestress.area * (1 / section.area + prestress.eccentricity**2 / section.ix)
    kid = 1 / (1 + steel * (1 + 0.7 * final_creep))
    shrunk = relaxed = 0.0
    if mark.strand and mark.rows and days:
        shrunk = strain * STRAND_MODULUS * kid
        # The clause has no time in it. Letting it in over the first day keeps the camber curve continuous.
        fpo = prestress.after_release
        relaxed = fpo / 30 * max(fpo / mark.strand.yield_strength - 0.55, 0) * min(days, 1.0)
    crept = prestress.elastic_shortening * creep * kid
    return Losses(24 * days, humidity, size, creep, final_creep, strain, kid, shrunk, crept, relaxed)


def approximate(mark: Mark, prestress: Prestress, humidity: float) -> float:
    """The final loss after release, LRFD 5.9.3.3."""
    factors = (1.7 - 0.01 * humidity) * 5 / (1 + concrete.usable(prestress.strength))
    return (10 * prestress.before_release * prestress.area / mark.section.area + 12) * factors + 2.4


def standard(prestress: Prestress, humidity: float, *, dead_load_stress: float = 0.0) -> float:
    """The final loss after release, BDM 8.6.8. `dead_load_stress` is fcds, which is zero until there is a deck."""
    shrinkage = 17 - 0.15 * humidity
    creep = 12 * prestress.concrete_stress - 7 * dead_load_stress
    return shrinkage + creep + max(5 - 0.1 * prestress.elastic_shortening - 0.05 * (shrinkage + creep), 0)


def lump_sum(spec: Profile, age: float) -> float:
    """The whole loss from anchoring, elastic shortening included."""
    days = age / 24
    return spec.number(f"losses.lump_{'first_month' if days <= 30 else 'first_year' if days < 365 else 'final'}")


def final_losses(mark: Mark, spec: Profile, prestress: Prestress) -> dict[str, float]:
    """The whole loss from anchoring to the final time, with no deck, by the name of each method."""
    early, humidity = prestress.anchored - prestress.after_release, humidity_of(mark, spec)
    return {
        "refined": early + refined(mark, spec, prestress, FINAL_AGE - RELEASE_AGE).total,
        "approximate": early + approximate(mark, prestress, humidity),
        # Its relaxation term covers the time before release too.
        "standard": prestress.elastic_shortening + standard(prestress, humidity),
        "lump-sum": lump_sum(spec, FINAL_AGE),
    }


def final_loss_steps(mark: Mark, spec: Profile, prestress: Prestress) -> list[Step]:
    ways = {
        "refined": ("ΔfR + ES + ΔfSR + ΔfCR + ΔfR1, at 18,250 days", "LRFD 5.9.3.4.2"),
        "approximate": ("ΔfR + ES + (10·fpi·Aps/A + 12·f1)·(1.7 − 0.01·H)·5/(1 + f/f1) + 2.4·f1", "LRFD 5.9.3.3"),
        "standard": (
            "ES + SH + CRc + CRs; SH = (17 − 0.15·H)·f1; CRc = 12·fcir; CRs = 5·f1 − 0.1·ES − 0.05·(SH + CRc)",
            "BDM 8.6.8",
        ),
        "lump-sum": ("", spec.clause("losses.lump_final")),
    }
    steel, final = Measure.STEEL_STRESS, refined(mark, spec, prestress, FINAL_AGE - RELEASE_AGE)
    early = (("ΔfR", prestress.relaxation, steel), ("ES", prestress.elastic_shortening, steel))
    humidity = ("H", final.humidity, Measure.PERCENT)
    terms: dict[str, tuple[Term, ...]] = {
        "refined": (*early, ("ΔfSR", final.shrinkage, steel), ("ΔfCR", final.creep, steel),
                    ("ΔfR1", final.relaxation, steel)),
        "approximate": (*early, ("fpi", prestress.before_release, steel), ("Aps", prestress.area, Measure.STEEL_AREA),
                        ("A", mark.section.area, Measure.AREA), humidity, ("f", prestress.strength, Measure.STRESS),
                        concrete.UNIT_STRESS),
        "standard": (early[1], humidity, ("fcir", prestress.concrete_stress, Measure.STRESS), concrete.UNIT_STRESS),
        "lump-sum": (),
    }  # fmt: skip
    steps = []
    for method, loss in final_losses(mark, spec, prestress).items():
        formula, clause = ways[method]
        ours = " (this specification's)" if method == spec.choice("losses.method") else ""
        label = f"Final loss with no deck, {method} method{ours}"
        steps.append(Step("Δf", label, loss, steel, formula, terms[method], clause))
    return steps
