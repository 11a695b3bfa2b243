"""The exact bytes that are hashed and signed. docs/ledger.md describes them, and they never change."""

import hashlib
import json
from datetime import UTC, date, datetime
from typing import Any

NO_HASH = "0" * 64


def instant(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def _plain(value: object) -> str:
    if isinstance(value, datetime):
        return instant(value)
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot go into the ledger")


def dumps(content: Any) -> str:
    return json.dumps(content, sort_keys=True, separators=(",", ":"), allow_nan=False, default=_plain)


def plain(content: Any) -> Any:
    """The content as it reads back from storage."""
    return json.loads(dumps(content))


def sha256(data: str | bytes) -> str:
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


def digest(content: Any) -> str:
    return sha256(dumps(content))


def head_message(chain: str, length: int, head: str) -> bytes:
    return f"castline-head-1\n{chain}\n{length}\n{head}".encode()
