from datetime import date
from typing import Any

from core.errors import BadInput, Forbidden, Refused
from core.ledger.signing import Signer, require_passed, sign
from core.ledger.writing import put, record, service
from core.people.access import visible
from core.people.models import Person, Plant
from core.roles import QC, STAFF, Role
from plant.casts import services as casts
from plant.casts.models import GIVEN_UP, Cast, Hold, Piece, Stage
from qc.holds import calc, watch
from qc.holds.models import Load, SignOff, Stamp
from qc.holds.points import HoldPoint
from qc.nonconformance.models import NonConformance
from qc.nonconformance.services import raise_checks

_MEANINGS = {
    Hold.PRE_POUR: "{} is cleared to pour.",
    Hold.RELEASE: "The strands of {} may be cut, and its pieces lifted.",
    Hold.SHIPPING: "Piece {} may ship.",
}


@service(*QC)
def sign_pre_pour(*, signer: Signer, cast: Cast, seen: str = "") -> SignOff:
    return sign_off(signer, HoldPoint(Hold.PRE_POUR, cast), seen)


@service(*QC)
def sign_release(*, signer: Signer, cast: Cast, seen: str = "") -> SignOff:
    return sign_off(signer, HoldPoint(Hold.RELEASE, cast), seen)


def sign_off(signer: Signer, point: HoldPoint, seen: str) -> SignOff:
    """For services. Shipping is signed by certification, which issues the certificate in the same step."""
    if point.signature:
        raise Refused(f"{point.hold.label} is signed already, by {point.signature}.")
    if not point.can_sign:
        require_passed(line.check for line in point.lines if not line.holds)
    signature = sign(signer, point.subject, _MEANINGS[point.hold].format(point.subject), point.to_sign(), seen)
    signed = SignOff(hold=point.hold, cast=point.cast, piece=point.piece, signature=signature)
    record(signed, f"{point.hold}.signed", signer.person)
    if point.piece:
        casts.note_shipped(signer.person, point.piece)
    else:
        casts.note_signed(signer.person, point.cast, point.hold)
    return signed


@service(*QC)
def note_refused(*, by: Person, subject: Cast | Piece, hold: Hold) -> NonConformance | None:
    """A refused signature saves nothing, so the as-built failures that it met are raised after it."""
    return watch.raise_as_built(by, HoldPoint(hold, subject))


def drafted_load(piece: Piece, ships_on: date, **fields: Any) -> Load:
    """A load that could be planned. It is not saved."""
    if piece.stage != Stage.RELEASED:
        raise Refused(f"A load is planned for a piece in the yard, and {piece} is {piece.get_stage_display().lower()}.")
    if not 0 <= (ships_on - Plant.current().day()).days <= 366:
        raise BadInput("Give today, or a day within a year from now.", field="ships_on")
    load = Load(piece_id=piece.pk, ships_on=ships_on, **fields)
    calc.require_balanced(piece.design, load.overhangs, "overhang", "right_overhang")
    return load


@service(*STAFF)
def plan_load(*, by: Person, piece: Piece, version: str = "", **fields: Any) -> Load:
    """A load that fails its hauling checks is recorded like any other, and raises a non-conformance."""
    drafted_load(piece, **fields)
    load = put(Load, Load.objects.filter(piece=piece).first(), by, version, {"piece": piece, **fields})
    watch.raise_as_built(by, HoldPoint(Hold.SHIPPING, piece))
    return load


@service(Role.OWNER)
def stamp(*, signer: Signer, piece: Piece, seen: str = "") -> Stamp:
    if not visible(Piece, signer.person).filter(pk=piece.pk).exists():
        raise Forbidden("This piece is of another owner's job.")
    point = HoldPoint(Hold.SHIPPING, piece)
    if not point.can_stamp:
        raise Refused("A piece is stamped when, but for its truck, the stamp is all that it waits for.")
    signature = sign(signer, piece, f"Piece {piece} is approved for shipment by its owner.", point.to_sign(), seen)
    return record(Stamp(piece=piece, signature=signature), "piece.stamped", signer.person)


@service(*STAFF)
def refer(*, by: Person, subject: Cast | Piece, hold: str, check: str, description: str) -> NonConformance:
    """Put a check that cannot be made to pass before an engineer."""
    point = HoldPoint(Hold(hold), subject)
    if subject.stage in GIVEN_UP:
        raise Refused(f"{subject} is {subject.stage}, and no disposition can bring it back.")
    line = next((one for one in point.lines if one.check.id == check and not one.holds and not one.firm), None)
    if point.signature or line is None:
        raise BadInput("This check no longer holds anything up.", field="check")
    raised = line.raised_as or raise_checks(by, [line.check], subject, point.pieces, point.hold, check, description)
    if raised is None:
        raise Refused("An engineer has decided on this check already.")
    return raised
