"""The exact bytes that are hashed and signed. docs/ledger.md describes them, and they never change."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

NO_HASH = "0" * 64
ENTRY_KEYS = ("number", "at", "by", "event", "kind", "record_id", "content", "previous", "hash")


def instant(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def _plain(value: object) -> str:
    if isinstance(value, datetime):
        return instant(value)
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot go into the ledger")


_ENCODER = json.JSONEncoder(sort_keys=True, separators=(",", ":"), allow_nan=False, default=_plain)


def dumps(content: Any) -> str:
    return _ENCODER.encode(content)


def plain(content: Any) -> Any:
    """The content as it reads back from storage."""
    return json.loads(dumps(content))


def as_stored(value: Any) -> Any:
    """As `plain`, and quick for a date or a time."""
    return _plain(value) if isinstance(value, date) else plain(value)


def sha256(data: str | bytes) -> str:
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


def digest(content: Any) -> str:
    return sha256(dumps(content))


def head_message(chain: str, length: int, head: str) -> bytes:
    return f"castline-head-1\n{chain}\n{length}\n{head}".encode()


def handover_message(old: str, new: str) -> bytes:
    return f"castline-key-1\n{old}\n{new}".encode()


def entry_hash(
    previous: str, chain: str, number: int, at: str, by: str, event: str, kind: str, record_id: int, content: str
) -> str:
    return sha256(f"{previous}\n{chain}\n{number}\n{at}\n{by}\n{event}\n{kind}\n{record_id}\n{content}")


def fingerprint(public_key: str) -> str:
    return sha256(bytes.fromhex(public_key))


def signed_by(public_key: str, message: bytes, signature: str) -> bool:
    """The key and the signature are Ed25519, in hex."""
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(public_key)).verify(bytes.fromhex(signature), message)
    except (InvalidSignature, ValueError):
        return False
    return True


def earlier_keys(handovers: Sequence[Mapping[str, Any]], current: str) -> list[str]:
    """The fingerprints of the keys that handed over, one to the next, to the `current` one. Oldest first."""
    found: list[str] = []
    for one in reversed(handovers):
        message = handover_message(one["old"], one["new"])
        if not signed_by(one["old"], message, one["signature"]) or fingerprint(one["new"]) != current:
            break
        found.insert(0, current := fingerprint(one["old"]))
    return found


class Walk:
    """Follows a chain from its first entry, in the database or in a packet."""

    def __init__(self, chain: str) -> None:
        self.chain, self.length, self.head = chain, 0, NO_HASH
        self.problems: list[str] = []

    def step(
        self,
        number: int,
        at: str,
        by: str,
        event: str,
        kind: str,
        record_id: int,
        content: str,
        previous: str,
        own: str,
    ) -> None:
        follows = (number, previous) == (self.length + 1, self.head)
        whole = entry_hash(previous, self.chain, number, at, by, event, kind, record_id, content) == own
        if not (follows and whole):
            where = f"Chain {self.chain}, entry {number} ({event}, {kind} {record_id})"
            self.problems += [f"{where} does not follow the entry before it."] * (not follows)
            self.problems += [f"{where} was changed."] * (not whole)
        self.length, self.head = number, own

    def end(self, length: int, head: str) -> None:
        if (length, head) != (self.length, self.head):
            self.problems.append(
                f"Chain {self.chain} does not end at its signed head: {self.length} entries, {length} signed."
            )
