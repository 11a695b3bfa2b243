"""The plant's Ed25519 key, which signs the chain heads and is kept outside the database."""

from functools import cache
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings

from core.errors import Refused
from core.files import write_once
from core.ledger.canonical import sha256


def _path() -> Path:
    return Path(settings.CASTLINE_HOME) / "keys" / "ledger.pem"


def create() -> None:
    key = Ed25519PrivateKey.generate()
    write_once(_path(), key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption()))


@cache
def _load(path: Path) -> Ed25519PrivateKey:
    try:
        key = pem.load_pem_private_key(path.read_bytes(), password=None)
    except (OSError, ValueError):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise Refused("The plant's key, keys/ledger.pem, is missing or damaged. Restore it from a backup.")
    return key


def fingerprint() -> str:
    return sha256(_load(_path()).public_key().public_bytes_raw())


def sign(message: bytes) -> str:
    return _load(_path()).sign(message).hex()


def signed(message: bytes, signature: str) -> bool:
    key = _load(_path()).public_key()
    try:
        key.verify(bytes.fromhex(signature), message)
    except (InvalidSignature, ValueError):
        return False
    return True
