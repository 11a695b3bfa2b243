"""Signing a PDF, as PAdES, so that a reader shows whether it was changed."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

from asn1crypto import pem, x509
from cryptography.utils import CryptographyDeprecationWarning

from core.errors import BadInput, Refused
from core.pdf import Report
from core.units import System
from qc.certification.models import Seal
from qc.certification.seals import key_path

# pyHanko imports DSA, which Castline never signs with.
with warnings.catch_warnings(action="ignore", category=CryptographyDeprecationWarning):
    from pyhanko.keys import load_private_key_from_pemder_data
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko.sign.general import SigningError
    from pyhanko_certvalidator.registry import SimpleCertificateStore

_ROOM = 6000
"""For the signature and its attributes, in bytes. Stating it spares a trial signing."""


def sealed(document: bytes, seal: Seal, reason: str) -> bytes:
    path = key_path(seal)
    try:
        key = load_private_key_from_pemder_data(path.read_bytes(), passphrase=None)
    except (OSError, ValueError):
        raise Refused(f"The key keys/{path.name} is missing or damaged. Restore it from a backup.") from None
    own, *issuers = (x509.Certificate.load(der) for *_, der in pem.unarmor(seal.certificates.encode(), multiple=True))
    metadata = signers.PdfSignatureMetadata(
        field_name="Plant",
        md_algorithm="sha256",
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
        # An owner's inspector may add a signature of their own, and nothing else.
        certify=True,
        docmdp_permissions=fields.MDPPerm.FILL_FORMS,
    )
    signer = signers.PdfSigner(metadata, signers.SimpleSigner(own, key, SimpleCertificateStore.from_certs(issuers)))
    writer, room = IncrementalPdfFileWriter(BytesIO(document)), 2 * (_ROOM + len(seal.certificates))
    signed = BytesIO()
    # pyHanko starts an event loop, which a thread that has one running cannot.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(signer.sign_pdf, writer, bytes_reserved=room, output=signed).result()
    return signed.getvalue()


def try_out(seal: Seal) -> None:
    """Find out now, and not with a truck waiting, whether a supplied certificate can sign."""
    try:
        sealed(Report("Trial", "", "", System.US).render(), seal, "Trial")
    except (SigningError, ValueError, NotImplementedError) as error:
        raise BadInput(f"A PDF cannot be signed with this certificate: {error}", field="file") from None
