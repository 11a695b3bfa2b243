"""The certificates that PDFs are signed with. PDF readers do not know Ed25519, so these have keys of their own."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from cryptography.x509.oid import NameOID

from core import clock
from core.errors import BadInput, Refused
from core.files import write_once
from core.ledger import keys
from core.ledger.models import Chain
from core.ledger.rows import row_problems
from core.ledger.writing import record
from core.people.models import Person, Plant
from qc.certification.models import Seal

_LIFE = timedelta(days=100 * 365)
"""A bridge's records outlast any usual term. Rotating the plant's key retires it."""
_LEAST_RSA = 2048


def key_path(seal: Seal) -> Path:
    return keys.folder() / f"seal-{seal.fingerprint}.pem"


def public_file(seal: Seal) -> tuple[bytes, str]:
    """Its content and name, for a PDF reader's list of those that it trusts."""
    return seal.certificates.encode(), f"signer-{seal.fingerprint[:16]}.cer"


def in_force() -> Seal | None:
    """The one that the plant supplied or, if there is none or it has expired, Castline's for the present key."""
    usable = Seal.objects.filter(withdrawn=False, expires_at__gt=clock.now())
    return usable.filter(ledger_key="").last() or usable.filter(ledger_key=Chain.plant_key().fingerprint).last()


def for_signing(by: Person) -> Seal:
    """For services. A truck is not kept waiting for a certificate authority."""
    if next(row_problems(Seal.objects.all()), None):
        raise Refused("The signing certificates do not match the ledger. Run castline verify.")
    return in_force() or _make(by)


def _make(by: Person) -> Seal:
    key, ledger_key = ec.generate_private_key(ec.SECP256R1()), Chain.plant_key().fingerprint
    plant = Plant.current().name.encode()[:64].decode(errors="ignore")
    parts = ((NameOID.SERIAL_NUMBER, ledger_key), (NameOID.COMMON_NAME, plant))
    name = x509.Name(x509.NameAttribute(*part) for part in parts)
    start = min(clock.now(), datetime.now(UTC)) - timedelta(days=1)
    made = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), start, start + _LIFE)
        .add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )
    return keep(key, [made.sign(key, hashes.SHA256())], by, ledger_key)


def open_supplied(content: bytes, passphrase: str) -> tuple[Any, list[x509.Certificate]]:
    """The key and the certificates in a PKCS #12 file, if they can sign a PDF today."""
    try:
        key, own, issuers = pkcs12.load_key_and_certificates(content, passphrase.encode() or None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise BadInput("This is not a .p12 or .pfx file, or its passphrase is another.", field="file") from None
    if key is None or own is None or key.public_key() != own.public_key():
        raise BadInput("This file must hold a certificate together with its private key.", field="file")
    strong = isinstance(key, rsa.RSAPrivateKey) and key.key_size >= _LEAST_RSA
    if not (strong or isinstance(key, ec.EllipticCurvePrivateKey)):
        raise BadInput(f"Its key must be elliptic-curve, or RSA of {_LEAST_RSA} bits or more.", field="file")
    first, last = own.not_valid_before_utc, own.not_valid_after_utc
    if not first <= clock.now() < last:
        raise BadInput(f"This certificate holds from {first:%Y-%m-%d} to {last:%Y-%m-%d}, not today.", field="file")
    for usage in (one.value for one in own.extensions if isinstance(one.value, x509.KeyUsage)):
        if not (usage.digital_signature or usage.content_commitment):
            raise BadInput("This certificate is not for signing documents.", field="file")
    return key, [own, *issuers]


def keep(key: Any, chain: Sequence[x509.Certificate], by: Person, ledger_key: str = "") -> Seal:
    own = chain[0]
    seal = Seal(
        fingerprint=own.fingerprint(hashes.SHA256()).hex(),
        subject=_name(own.subject),
        issuer=_name(own.issuer),
        expires_at=own.not_valid_after_utc,
        certificates="".join(one.public_bytes(Encoding.PEM).decode() for one in chain),
        ledger_key=ledger_key,
    )
    private = key.private_bytes(Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    write_once(key_path(seal), private)
    return record(seal, "seal.added", by)


def _name(name: x509.Name) -> str:
    parts = (
        one.value
        for oid in (NameOID.COMMON_NAME, NameOID.ORGANIZATION_NAME)
        for one in name.get_attributes_for_oid(oid)
    )
    return (", ".join(map(str, parts)) or name.rfc4514_string() or "Unnamed")[:500]
