"""What each hold point needs."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from core.checks import Check
from core.ledger.records import Recorded
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import Cast, Hold, Piece
from plant.resources import checks as resources
from plant.stressing import checks as sheets
from qc.camber import checks as camber
from qc.curing import checks as curing
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds import as_built
from qc.holds.models import Stamp
from qc.pours import checks as pours
from qc.tensioning.checks import Stressing
from qc.tolerances import checks as tolerances

STAMP = "shipping.stamp"


@dataclass(frozen=True)
class Need:
    title: str
    url: str
    """Where it is put right."""
    checks: list[Check]
    evidence: Iterable[Recorded | None] = ()
    """The records behind the checks, which a signature freezes with them."""
    firm: bool = False
    """No disposition can stand in for it."""


def _cast_page(cast: Cast, step: str) -> str:
    return reverse(f"cast-{step}", args=[cast.pk])


def _signed(cast: Cast, hold: Hold, signed: bool) -> Need:
    check = Check.that(f"{hold}.signed", f"{hold.label} is signed", signed or None)
    return Need(hold.label, _cast_page(cast, hold), [check], firm=True)


def pre_pour(cast: Cast) -> list[Need]:
    revisions = list(dict.fromkeys(piece.revision for piece in cast.laid_pieces()))
    sheet = sheets.approved_sheet(cast)
    needs = [
        Need("Design", cast.get_absolute_url(), [revision.standing() for revision in revisions], revisions),
        Need("Mix", cast.mix.get_absolute_url(), [resources.approved(cast.mix)], [cast.mix]),
        Need("Stressing sheet", _cast_page(cast, "sheet"), [sheets.standing(cast)], [sheet and sheet.approval], True),
    ]
    if sheet:
        readings = [*sheet.temperatures.all(), *sheet.readings.all()]
        needs += [
            Need("Strand pack", sheet.pack.get_absolute_url(), [resources.certified(sheet.pack)], [sheet.pack]),
            Need("Strand readings", _cast_page(cast, "strands"), Stressing(sheet).checks(), readings),
        ]
    checklist = tolerances.last_checklist(cast)
    url = reverse("checklist-new", args=[cast.pk])
    return [*needs, Need("Checklist", url, tolerances.checklist_checks(checklist), [checklist])]


def release(cast: Cast) -> list[Need]:
    pieces = cast.live_pieces() or list(cast.pieces.all())
    test = cylinders.latest(cast, Purpose.RELEASE)
    strength = cylinders.strength_checks(test, Purpose.RELEASE, pieces)
    poured = Check.that("pour.logged", "The pour is logged", True if cast.poured_at else None)
    return [
        _signed(cast, Hold.PRE_POUR, cast.cleared_at is not None),
        Need("Pour", _cast_page(cast, "pour"), [poured, pours.filled(cast)], cast.batches.all(), firm=True),
        Need(
            "Cure",
            _cast_page(cast, "cure"),
            curing.cure_checks(cast, test.broken_at if test else None),
            cast.cure_logs.all(),
        ),
        Need("Cylinders", _cast_page(cast, "cylinders"), strength, cast.strength_tests.all()),
        Need("As built", "", as_built.at_release(cast, pieces, test)),
    ]


def shipping(piece: Piece) -> list[Need]:
    cast, spec, here = piece.cast, piece.job.profile, piece.get_absolute_url()
    test = cylinders.latest(cast, Purpose.DESIGN)
    strength = cylinders.strength_checks(test, Purpose.DESIGN, [piece])
    needs = [
        _signed(cast, Hold.RELEASE, cast.released_at is not None),
        Need("Concrete", _cast_page(cast, "pour"), pours.tested(piece), piece.batches.all()),
        Need("Strength", _cast_page(cast, "cylinders"), [*strength, *_age(piece)], cast.strength_tests.all()),
        Need("Dimensions", f"{here}#dimensions", tolerances.piece_checks(piece), piece.inspections.all()),
        Need("Camber and sweep", f"{here}#camber", camber.piece_checks(piece), piece.camber_readings.all()),
    ]
    if piece.design.hauling:
        needs.append(Need("As built", "", as_built.on_the_truck(piece, test)))
    if spec.flag("shipping.owner_stamp"):
        stamp = Stamp.objects.filter(piece=piece).first()
        note = f"Stamped by {stamp.signature}." if stamp else "The owner stamps it once all else holds."
        clause = spec.clause("shipping.owner_stamp")
        check = Check.that(
            STAMP, "The owner has stamped it for shipment", True if stamp else None, clause=clause, note=note
        )
        needs.append(Need("Owner's stamp", "", [check], [stamp], firm=True))
    return needs


def _age(piece: Piece) -> list[Check]:
    spec, plant, poured = piece.job.profile, Plant.current(), piece.cast.poured_at
    own_rule = piece.design.section.bulb_tee and spec.optional("shipping.bulb_tee_age") is not None
    rule = "shipping.bulb_tee_age" if own_rule else "shipping.age"
    if spec.optional(rule) is None:
        return []
    age = 24 * (plant.day() - plant.day(poured)).days if poured else None
    return [Check.at_least("shipping.age", "Age", age, spec.number(rule), Measure.DAYS, clause=spec.clause(rule))]
