"""Files, stored by their hash."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.conf import settings

from core.errors import BadInput, Refused
from core.files import write_once
from core.ledger.canonical import sha256
from core.ledger.models import Attachment
from core.ledger.records import PLANT_CHAIN
from core.ledger.writing import record

LARGEST_DOCUMENT = 20 * 1024 * 1024
_DOCUMENTS = (b"%PDF-", b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


def path_of(digest: str) -> Path:
    return Path(settings.CASTLINE_HOME) / "attachments" / digest[:2] / digest


def attach(upload: Upload, by: Any, chain: str = PLANT_CHAIN) -> Attachment:
    digest = sha256(upload.content)
    # The file goes first: a failed write then leaves a spare file, never a row without one.
    write_once(path_of(digest), upload.content)
    name = "".join(letter for letter in upload.name if letter.isprintable() and letter not in "/\\")[-200:] or "file"
    return record(Attachment(chain=chain, sha256=digest, name=name, size=len(upload.content)), "attachment.added", by)


def attach_document(upload: Upload, by: Any, field: str, chain: str = PLANT_CHAIN) -> Attachment:
    if not upload.content.startswith(_DOCUMENTS):
        raise BadInput("This is not a PDF, PNG or JPEG file.", field=field)
    return attach(upload, by, chain)


def read(attachment: Attachment) -> bytes:
    return read_stored(attachment.sha256, attachment.name)


def read_stored(digest: str, name: str) -> bytes:
    try:
        # Only a hash names a file here, whatever has been written into the row.
        content = path_of(digest if digest.isalnum() else "none").read_bytes()
    except OSError:
        raise Refused(f"The file {name} is missing. Restore it from a backup.") from None
    if sha256(content) != digest:
        raise Refused(f"The file {name} was changed after it was stored. Restore it from a backup.")
    return content
