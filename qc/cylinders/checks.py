"""A cast's strength tests against its marks and its specification."""

from collections.abc import Sequence

from core.checks import Check
from core.people.models import Plant
from plant.casts.models import Cast, Piece
from plant.resources.checks import calibrated
from qc.cylinders import calc
from qc.cylinders.models import Purpose, StrengthTest


def latest(cast: Cast, purpose: str) -> StrengthTest | None:
    """Concrete gains strength, so the last test governs. An earlier low one keeps its non-conformance."""
    return cast.strength_tests.filter(correction=None, purpose=purpose).last()


def specified(piece: Piece, purpose: str) -> float:
    concrete = piece.design.concrete
    return float(concrete.release_strength if purpose == Purpose.RELEASE else concrete.design_strength)


def strength_checks(test: StrengthTest | None, purpose: str, pieces: Sequence[Piece]) -> list[Check]:
    """Against the highest strength that these pieces need."""
    spec = pieces[0].job.profile
    checks = calc.judge(test.cylinders if test else [], max(specified(one, purpose) for one in pieces), purpose, spec)
    if test:
        day = Plant.current().day(test.broken_at)
        label = f"{purpose.capitalize()} strength: testing machine in calibration"
        checks.append(calibrated(f"strength.{purpose}.machine", label, test.machine, day, spec))
    return checks
