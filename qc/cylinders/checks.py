"""A cast's strength tests against its marks and its specification."""

from collections.abc import Sequence
from dataclasses import replace

from core.checks import Check
from core.ledger.records import Recorded
from plant.casts.models import Cast, Piece
from qc.cylinders import calc, rules
from qc.cylinders.models import Broken, CoreTest, Purpose, StrengthTest
from qc.cylinders.records import Records

AFTER_RELEASE = "strength.release.in_time"


def latest(cast: Cast, purpose: str) -> StrengthTest | None:
    """Concrete gains strength, so the last test governs. An earlier low one keeps its non-conformance.

    For release it is the last that was on record when release was signed.
    """
    return Records(cast).latest(purpose)


def specified(piece: Piece, purpose: str) -> float:
    if purpose == Purpose.STRIPPING:
        return piece.job.profile.number("cylinders.stripping")
    concrete = piece.design.concrete
    return float(concrete.release_strength if purpose == Purpose.RELEASE else concrete.design_strength)


def strength_checks(test: StrengthTest | None, purpose: str, pieces: Sequence[Piece]) -> list[Check]:
    """All that a hold point asks of these pieces' strength. With no test, cores of every piece stand in for it."""
    records = Records(pieces[0].cast)
    cored = {one.piece_id: one for one in cores(pieces, purpose)}
    checks = [check for one in cored.values() for check in core_checks(one, records)]
    if test or len(cored) < len(pieces):
        checks = [*judged(test, purpose, pieces, records), *checks]
    return [*checks, *rules.sampling(records), *rules.stripping(records)] if purpose == Purpose.DESIGN else checks


def judged(test: StrengthTest | None, purpose: str, pieces: Sequence[Piece], records: Records) -> list[Check]:
    """One test, against the highest strength that these pieces need."""
    key, name = f"strength.{purpose}", Purpose(purpose).label
    if purpose == Purpose.INFORMATION:
        return [rules.machine(test, key, name, records)] if test else []
    spec, needed = records.spec, max(specified(one, purpose) for one in pieces)
    if test is None:
        return calc.judge([], needed, purpose, spec)
    checks = calc.judge(test.cylinders, needed, purpose, spec, test.ratios, records.cast.job.system)
    notes = [checks[0].note, *(["A cylinder is set aside by an engineer."] if test.signature_id else [])]
    if purpose == Purpose.DESIGN:
        low = rules.low_at_design_age(test, needed, records)
        checks += [*([rules.retest_age(test, records)] if low else []), *rules.loads(test, low, records)]
        share = spec.optional("cylinders.deduction_below")
        if low and share and test.strength < share / 100 * needed:
            notes.append(f"Below {share:g}%, payment is reduced ({spec.clause('cylinders.deduction_below')}).")
    checks[0] = replace(checks[0], note=" ".join(filter(None, notes)))
    return [*checks, *rules.curing(test, records), rules.machine(test, key, name, records), *_in_time(test, records)]


def _in_time(test: Broken, records: Records) -> list[Check]:
    if test.purpose != Purpose.RELEASE or test.precedes_release(records.cast):
        return []
    note = "It was made or entered after release was signed, and does not justify it."
    return [Check.that(AFTER_RELEASE, "Release strength: broken before the release", False, note=note)]


def cores(pieces: Sequence[Piece], purpose: str) -> list[CoreTest]:
    """Those that count, the oldest first."""
    found, cast = list(CoreTest.current(piece__in=pieces, purpose=purpose)), pieces[0].cast
    for one in found:
        one.piece = next(piece for piece in pieces if piece.pk == one.piece_id)
    return [one for one in found if purpose != Purpose.RELEASE or one.precedes_release(cast)]


def core_checks(test: CoreTest, records: Records) -> list[Check]:
    piece = test.piece
    checks = calc.judge_cores(test.cylinders, specified(piece, test.purpose), test.purpose, records.spec, piece.serial)
    machine = rules.machine(test, f"strength.{test.purpose}.cores.{piece.serial}", str(test), records)
    return [*checks, machine, *_in_time(test, records)]


def evidence(cast: Cast) -> list[Recorded]:
    """Every record behind `strength_checks`, for a signature to freeze."""
    cored = CoreTest.objects.filter(piece__cast=cast)
    return [*cast.strength_tests.all(), *cast.cylinder_sets.all(), *cast.strippings.all(), *cored]
