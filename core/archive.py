"""Zip files with a manifest of their members' hashes. Reading one trusts nothing in it, and unpacks nothing."""

import hashlib
import io
import json
import os
import tempfile
import time
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from core.errors import BadInput, Refused

MANIFEST = "manifest.json"
_BLOCK = 1 << 20
_ALWAYS_ALLOWED = 64 << 20
_PACKED_ALREADY = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"PK\x03\x04")
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)


class Damaged(Refused):
    """A member cannot be unpacked."""


@dataclass(frozen=True)
class Limits:
    members: int
    unpacked: int
    ratio: int
    """How many times its own size the zip may unpack to."""
    index: int
    """The largest size of the zip's directory, of the manifest, and of one line of a member."""


class _Hashing(io.RawIOBase):
    def __init__(self, member: IO[bytes]) -> None:
        self.member, self.hash, self.size = member, hashlib.sha256(), 0

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.hash.update(data)
        self.size += len(data)
        return self.member.write(data)


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.files: dict[str, dict[str, Any]] = {}
        self._folded: set[str] = set()

    def has(self, name: str) -> bool:
        """In any letter case, since Windows and macOS would unpack two such names as one file."""
        return name.lower() in self._folded

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        info = zipfile.ZipInfo(name, time.localtime()[:6])
        info.compress_type = zipfile.ZIP_DEFLATED
        with self.archive.open(info, "w", force_zip64=True) as member:
            hashing = _Hashing(member)
            with io.BufferedWriter(hashing, 1 << 16) as buffered:
                yield buffered
        self._list(name, hashing.hash.hexdigest(), hashing.size)

    def add(self, name: str, content: bytes) -> None:
        packed = content.startswith(_PACKED_ALREADY)
        self.archive.writestr(name, content, zipfile.ZIP_STORED if packed else None)
        self._list(name, hashlib.sha256(content).hexdigest(), len(content))

    def _list(self, name: str, digest: str, size: int) -> None:
        self.files[name] = {"sha256": digest, "size": size}
        self._folded.add(name.lower())

    def add_manifest(self, facts: Mapping[str, Any]) -> bytes:
        """List every member so far. Gives the manifest's bytes, for signing."""
        content = json.dumps({**facts, "files": self.files}, indent=1).encode()
        self.archive.writestr(MANIFEST, content)
        return content


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """The file is whole or as it was before, and only its owner can read it."""
    if path.exists() and not (path.is_file() and (zipfile.is_zipfile(path) or not path.stat().st_size)):
        raise BadInput(f"{path} is there already and is not a zip file, so it is left alone.")
    draft = None
    try:
        handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".draft-")
        with os.fdopen(handle, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                yield Writer(archive)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise Refused(f"Cannot write {path.name}: {error.strerror or error}.") from None
    finally:
        if draft:
            Path(draft).unlink(missing_ok=True)


class _Bounded(io.FileIO):
    """zipfile reads a directory of any size that the file claims, in one call."""

    largest = 0

    def read(self, size: int | None = -1) -> bytes:
        if size is not None and size > self.largest:
            raise BadInput(f"The zip file's directory is larger than {self.largest >> 20} MB.")
        return super().read(size)


class Reader:
    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        self.archive, self.limits = archive, limits
        self.members = {one.orig_filename: one for one in archive.infolist() if one.file_size or not _is_folder(one)}

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        """zipfile gives no more than the size that the directory states, which `reading` has limited."""
        try:
            with self.archive.open(self.members[name]) as member:
                yield member
        except _FAULTS as error:
            raise Damaged(f"{shown(name)} is damaged, and cannot be unpacked.") from error

    def read(self, name: str, largest: int = 0) -> bytes:
        largest = largest or self.limits.index
        if self.members[name].file_size > largest:
            raise BadInput(f"{shown(name)} is larger than its limit of {largest:,} bytes.")
        # In blocks: a member may hold far more than it states, and one large read would inflate it all.
        with self.open(name) as member:
            return b"".join(iter(lambda: member.read(_BLOCK), b""))

    def lines(self, name: str) -> Iterator[bytes]:
        with self.open(name) as member:
            buffered = io.BufferedReader(member, _BLOCK)  # type: ignore[type-var]
            while line := buffered.readline(self.limits.index):
                yield line

    def manifest(self, form: str, noun: str) -> dict[str, Any]:
        if MANIFEST not in self.members:
            raise BadInput(f"This is not a Castline {noun}: {MANIFEST} is missing.")
        content = self.read(MANIFEST)
        try:
            found = json.loads(content)
            named = found["format"]
            sound = all(type(one["size"]) is int and type(one["sha256"]) is str for one in found["files"].values())
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            sound = False
        if not sound:
            raise BadInput(f"This is not a Castline {noun}, or it is damaged: {MANIFEST} cannot be read.")
        if named != form:
            raise BadInput(f"This is not a {noun} that this release reads: its format is {shown(str(named))}.")
        return dict(found)

    def problems(self, files: Mapping[str, Mapping[str, Any]], *unlisted: str) -> Iterator[str]:
        """Each member that is changed, missing or added, by name."""
        for name, stated in files.items():
            if name not in self.members:
                yield f"Missing: {shown(name)}"
            elif self.members[name].file_size != stated["size"] or self._hash(name) != stated["sha256"]:
                yield f"Changed: {shown(name)}"
        for name in sorted(self.members.keys() - files.keys() - {MANIFEST, *unlisted}):
            yield f"Added: {shown(name)}"

    def _hash(self, name: str) -> str | None:
        try:
            with self.open(name) as member:
                return hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[call-overload]
        except Damaged:
            return None


@contextmanager
def reading(path: Path, limits: Limits) -> Iterator[Reader]:
    if not path.is_file():
        raise BadInput(f"{path} is not a file." if path.exists() else f"There is no file {path}.")
    try:
        file = _Bounded(path)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from None
    file.largest = limits.index
    with file:
        try:
            archive = zipfile.ZipFile(file)
        except BadInput:
            raise
        except _FAULTS:
            raise BadInput(f"{path.name} is not a zip file, or is damaged or cut short.") from None
        _require_tame(archive.infolist(), path.stat().st_size, limits)
        yield Reader(archive, limits)


def _require_tame(members: list[zipfile.ZipInfo], size: int, limits: Limits) -> None:
    if len(members) > limits.members:
        raise BadInput(f"The zip file holds more than {limits.members:,} files.")
    unpacked, most = sum(one.file_size for one in members), min(limits.unpacked, _ALWAYS_ALLOWED + size * limits.ratio)
    if unpacked > most:
        raise BadInput(f"The zip file is too large: it unpacks to {unpacked >> 20:,} MB, and may to {most >> 20:,} MB.")
    if sum(one.compress_size for one in members) > size:
        raise BadInput("The zip file is damaged: its files overlap.")
    seen = set()
    for one in members:
        name = one.orig_filename
        if name in seen:
            raise BadInput(f"The zip file holds {shown(name)} twice, so one copy could hide the other.")
        seen.add(name)
        if {"", ".", ".."} & set(name.removesuffix("/").split("/")) or {"\\", ":", "\0"} & set(name):
            raise BadInput(f"The zip file holds {shown(name)}, a name that could lead out of its folder.")
        if one.external_attr >> 28 == 0o12:
            raise BadInput(f"{shown(name)} is a link, not a file.")
        if one.flag_bits & 0x41 or one.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise BadInput(f"{shown(name)} is encrypted, or packed in a way that Castline does not use.")


def _is_folder(member: zipfile.ZipInfo) -> bool:
    return member.orig_filename.endswith("/")


def shown(text: str, longest: int = 300) -> str:
    """Text from a stranger's file, made safe for a terminal."""
    return "".join(letter if letter.isprintable() else "?" for letter in text[:longest])
