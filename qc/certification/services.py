from core import clock
from core.ledger.attachments import Upload, attach
from core.ledger.signing import Signer
from core.ledger.writing import record, service
from core.roles import QC
from plant.casts.models import Hold, Piece
from qc.certification.models import Certificate
from qc.holds.points import HoldPoint
from qc.holds.services import sign_off


@service(*QC)
def ship(*, signer: Signer, piece: Piece, carrier: str = "", seen: str = "") -> Certificate:
    """Sign the shipping hold point and issue the certificate: both happen, or neither."""
    from qc.certification.reports import certificate_pdf

    sign_off(signer, HoldPoint(Hold.SHIPPING, piece), seen)
    certificate = Certificate(piece=piece, number=f"CC-{piece.serial}", issued_at=clock.now(), carrier=carrier)
    upload = Upload(f"{certificate.number}.pdf", certificate_pdf(certificate))
    certificate.document = attach(upload, signer.person, piece.chain_name())
    return record(certificate, "certificate.issued", signer.person)
