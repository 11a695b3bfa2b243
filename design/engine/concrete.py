"""Concrete's stiffness, tensile strength, creep and shrinkage."""

import math

from core.units import Measure
from core.working import Step, Term
from design.engine.mark import Aggregate, Concrete
from design.specs import Profile

_KCF = 1728
_LIGHTWEIGHT = 0.135
_FORMULAS = {
    "lrfd": "120,000·K1·(w/w1)²·(f/f1)^0.33·f1",
    "aci": "33,000·K1·(w/w1)^1.5·√(f·f1)",
    "1820": "1,820·√(f·f1)",
}

UNIT_STRESS: Term = ("f1", 1.0, Measure.STRESS)
"""With this in it, a formula that was written for ksi can be followed by hand in either system of units."""


def usable(strength: float) -> float:
    """A cylinder can break at nothing at all. That must fail the checks, not divide by zero."""
    return 0.001 if strength < 0.001 else strength


def modulus(concrete: Concrete, strength: float, spec: Profile) -> float:
    f, w, k1 = usable(strength), _kcf(concrete), concrete.aggregate_factor
    match spec.choice("concrete.modulus"):
        case "lrfd":
            return 120_000 * k1 * w**2 * f**0.33
        case "aci":
            return 33_000 * k1 * w**1.5 * math.sqrt(f)
    return 1820 * math.sqrt(f)


def later_modulus(concrete: Concrete, strength: float, spec: Profile) -> float:
    """Concrete that measured softer than the formula at release is taken to stay so."""
    by_formula = modulus(concrete, strength, spec)
    if concrete.release_modulus is None:
        return by_formula
    return by_formula * min(1.0, concrete.release_modulus / modulus(concrete, concrete.release_strength, spec))


def modulus_step(concrete: Concrete, strength: float, value: float, spec: Profile) -> Step:
    if value != modulus(concrete, strength, spec):
        return Step("E", "Modulus of elasticity, from the measured one", value, Measure.MODULUS)
    terms = (
        ("K1", concrete.aggregate_factor, Measure.FACTOR),
        ("w", _kcf(concrete) / _KCF, Measure.UNIT_WEIGHT),
        ("w1", 1 / _KCF, Measure.UNIT_WEIGHT),
        ("f", strength, Measure.STRESS),
        UNIT_STRESS,
    )
    formula = _FORMULAS[spec.choice("concrete.modulus")]
    used = tuple(term for term in terms if term[0] in formula)
    return Step("E", "Modulus of elasticity", value, Measure.MODULUS, formula, used, spec.clause("concrete.modulus"))


def density_factor(concrete: Concrete) -> float:
    """λ, LRFD 5.4.2.8."""
    return min(1.0, max(0.75, 7.5 * _kcf(concrete)))


def rupture(concrete: Concrete, strength: float, spec: Profile) -> float:
    """Lightweight concrete of an unstated kind is taken as the weaker kind."""
    factor = None
    if concrete.aggregate is Aggregate.SAND_LIGHTWEIGHT:
        factor = spec.optional("concrete.rupture_sand_lightweight")
    elif concrete.aggregate is Aggregate.ALL_LIGHTWEIGHT or _kcf(concrete) < _LIGHTWEIGHT:
        factor = spec.optional("concrete.rupture_all_lightweight")
    return (factor or spec.number("concrete.rupture") * density_factor(concrete)) * math.sqrt(usable(strength))


def creep_coefficient(days: float, strength: float, humidity: float, volume_to_surface: float) -> float:
    """ψ for a load applied at an age of one day, LRFD 5.4.2.3.2."""
    return 1.9 * (1.56 - 0.008 * humidity) * _size_strength_time(days, strength, volume_to_surface)


def shrinkage_strain(days: float, strength: float, humidity: float, volume_to_surface: float) -> float:
    """LRFD 5.4.2.3.3, with no addition for early drying."""
    return 0.48e-3 * (2 - 0.014 * humidity) * _size_strength_time(days, strength, volume_to_surface)


def _size_strength_time(days: float, strength: float, volume_to_surface: float) -> float:
    f = usable(strength)
    half_time = max(12 * (100 - 4 * f) / (f + 20), 1.0)
    return max(1.45 - 0.13 * volume_to_surface, 1.0) * 5 / (1 + f) * days / (half_time + days)


def _kcf(concrete: Concrete) -> float:
    return (concrete.modulus_unit_weight or concrete.unit_weight) * _KCF
