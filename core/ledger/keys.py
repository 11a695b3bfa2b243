"""The plant's Ed25519 key, which signs the chain heads and is kept outside the database."""

from functools import lru_cache
from pathlib import Path

from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings

from core.errors import Refused
from core.files import write_once
from core.ledger import canonical

CURRENT = "ledger.pem"
NEXT = "ledger-next.pem"
"""There only while the key is rotated, so that the heads' key is on disk wherever a power cut falls."""
_LOST = f"The plant's key, keys/{CURRENT}, is missing or damaged. Restore it from a backup."


class Key:
    def __init__(self, private: Ed25519PrivateKey) -> None:
        self._private = private
        self.public = private.public_key().public_bytes_raw().hex()
        self.fingerprint = canonical.fingerprint(self.public)

    def sign(self, message: bytes) -> str:
        return self._private.sign(message).hex()

    def signed(self, message: bytes, signature: str) -> bool:
        # Ed25519 gives one signature for one message, and making it is quicker than checking it.
        return self.sign(message) == signature


def folder() -> Path:
    return Path(settings.CASTLINE_HOME) / "keys"


def create(name: str = CURRENT) -> Key:
    """The key of this name, made if there is none."""
    made = Ed25519PrivateKey.generate()
    write_once(folder() / name, made.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption()))
    if key := read(name):
        return key
    raise Refused(f"The key keys/{name} is damaged. Restore it from a backup.")


def read(name: str) -> Key | None:
    # Read each time, so that a site that is running follows a rotation.
    try:
        return parse((folder() / name).read_bytes())
    except OSError:
        return None


@lru_cache(maxsize=4)
def parse(content: bytes) -> Key | None:
    try:
        private = pem.load_pem_private_key(content, password=None)
    except (ValueError, TypeError):
        return None
    return Key(private) if isinstance(private, Ed25519PrivateKey) else None


def held(fingerprint: str) -> Key | None:
    """The plant's key, if this is its fingerprint. A retired key is not held, so nothing new can rest on it."""
    # The last try is for a rotation that renames the next key between the first two.
    for name in (CURRENT, NEXT, CURRENT):
        if (key := read(name)) and key.fingerprint == fingerprint:
            return key
    if key is None:
        raise Refused(_LOST)
    return None


def current() -> Key:
    """For signing a chain that is built whole. To add to one, use the key that its head names."""
    if key := read(CURRENT):
        return key
    raise Refused(_LOST)


def fingerprint() -> str:
    return current().fingerprint


def sign(message: bytes) -> str:
    return current().sign(message)
