from core import clock
from core.errors import BadInput, Forbidden, Refused
from core.ledger.attachments import Upload, attach
from core.ledger.signing import Signer, sign
from core.ledger.writing import record, service
from core.people.access import visible
from core.people.models import Person
from core.roles import EVERYONE, QC, Role
from plant.casts.models import Hold, Piece, Stage
from qc.certification import seals
from qc.certification.models import Certificate, Comment, Seal
from qc.holds.points import HoldPoint
from qc.holds.services import sign_off
from qc.nonconformance.models import State

MOST_WAITING = 20


@service(*QC)
def ship(*, signer: Signer, piece: Piece, carrier: str = "", seen: str = "") -> Certificate:
    """Sign the shipping hold point and issue the certificate: both happen, or neither."""
    from qc.holds.reports import ticket_pdf

    signed = sign_off(signer, HoldPoint(Hold.SHIPPING, piece), seen)
    certificate = Certificate(piece=piece, number=f"CC-{piece.serial}", carrier=carrier)
    if signed.signature.frozen.get("ticket"):
        ticket = Upload(f"ticket-{piece.serial}.pdf", ticket_pdf(piece))
        certificate.ticket = attach(ticket, signer.person, piece.chain_name())
    return _issue(certificate, signer.person)


def why_not_reissued(certificate: Certificate) -> str:
    piece = certificate.piece
    if certificate.superseded:
        return f"{certificate} is superseded already, by {certificate.successor}."
    if piece.stage != Stage.SHIPPED:
        return f"Piece {piece} is {piece.stage}, and cannot be certified."
    if waiting := list(piece.nonconformances.exclude(status=State.CLOSED)):
        return f"Piece {piece} cannot be certified again until {', '.join(map(str, waiting))} is closed."
    return ""


@service(*QC)
def reissue(*, signer: Signer, certificate: Certificate, reason: str, carrier: str | None = None) -> Certificate:
    """The new issue tells what has been corrected or raised since. The old one is kept."""
    if obstacle := why_not_reissued(certificate):
        raise Refused(obstacle)
    if not reason.strip():
        raise BadInput("Say why it is being re-issued.", field="reason")
    piece = certificate.piece
    new = Certificate(piece=piece, supersedes=certificate, reason=reason)
    new.number = f"CC-{piece.serial}-R{piece.certificates.count()}"
    new.carrier = certificate.carrier if carrier is None else carrier
    stated = {"supersedes": certificate.content(), "reason": reason, "carrier": new.carrier}
    new.signature = sign(signer, piece, f"Certificate {new} supersedes {certificate}.", stated)
    return _issue(new, signer.person)


def _issue(certificate: Certificate, by: Person) -> Certificate:
    from qc.certification.reports import certificate_pdf
    from qc.certification.sealing import sealed

    seal = seals.for_signing(by)
    certificate.issued_at, certificate.seal = clock.now(), seal
    content = sealed(certificate_pdf(certificate), seal, f"Certificate of compliance {certificate}")
    certificate.document = attach(Upload(f"{certificate}.pdf", content), by, certificate.piece.chain_name())
    return record(certificate, f"certificate.{'reissued' if certificate.supersedes else 'issued'}", by)


@service(Role.MANAGER)
def supply_seal(*, signer: Signer, file: Upload, file_password: str = "") -> Seal:
    from qc.certification.sealing import try_out

    key, chain = seals.open_supplied(file.content, file_password)
    for earlier in Seal.objects.filter(ledger_key="", withdrawn=False):
        withdraw_seal(by=signer.person, seal=earlier)
    seal = seals.keep(key, chain, signer.person)
    try_out(seal)
    return seal


@service(Role.MANAGER)
def withdraw_seal(*, by: Person, seal: Seal) -> Seal:
    if seal.withdrawn:
        raise Refused("This certificate is withdrawn already.")
    seal.withdrawn = True
    return record(seal, "seal.withdrawn", by)


@service(*EVERYONE)
def comment(*, by: Person, piece: Piece, text: str) -> Comment:
    if not visible(Piece, by).filter(pk=piece.pk).exists():
        raise Forbidden("This piece is of another owner's job.")
    if not text.strip():
        raise BadInput("Write the comment.", field="text")
    waiting = list(piece.comments.filter(waits=True))
    if not by.at_plant and len(waiting) >= MOST_WAITING:
        raise Refused(f"{MOST_WAITING} comments on this piece wait for the plant's reply already.")
    for one in waiting if by.at_plant else ():
        one.waits = False
        record(one, "comment.answered", by)
    written = Comment(piece=piece, text=text, written_by=by, written_at=clock.now(), waits=not by.at_plant)
    return record(written, "comment.added", by)
