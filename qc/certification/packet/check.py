"""Checking a packet by itself. Nothing here needs Django, a database or the plant's files."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core import archive
from core.errors import BadInput
from core.ledger import canonical

FORMAT = "castline-packet-1"
SIGNATURE, CHAIN = "manifest.sig", "ledger/chain.jsonl"
LIMITS = archive.Limits(members=100_000, unpacked=32 << 30, ratio=200, index=32 << 20)
_MOST_PROBLEMS = 1000
_UNREADABLE = (ValueError, TypeError, LookupError, AttributeError, RecursionError)


@dataclass
class Findings:
    about: str = ""
    files: int = 0
    entries: int = 0
    key: str = ""
    """The fingerprint of the key that signed it. Empty where the signature does not hold."""
    earlier_keys: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def signed_message(manifest: bytes) -> bytes:
    return f"{FORMAT}\n{canonical.sha256(manifest)}".encode()


def check(path: Path, expected_key: str = "", expected_head: str = "") -> Findings:
    with archive.reading(path, LIMITS) as source:
        manifest = source.manifest(FORMAT, "packet")
        found = Findings(files=len(manifest["files"]))
        try:
            found.about = archive.shown(f"job {manifest['job']['number']} of {manifest['plant']}")
            _check_signature(source, manifest, found, expected_key)
            found.problems += source.problems(manifest["files"], SIGNATURE)
            # Unless it is signed, the manifest is nobody's word for what the chain should be.
            if found.key:
                _check_chain(source, manifest, found, expected_head)
        except BadInput:
            raise
        except _UNREADABLE:
            raise BadInput(f"This packet is damaged: {archive.MANIFEST} lacks what a manifest holds.") from None
    return found


def _check_signature(source: archive.Reader, manifest: dict[str, Any], found: Findings, expected: str) -> None:
    if SIGNATURE not in source.members:
        found.problems.append(f"Missing: {SIGNATURE}")
        return
    signature, public = source.read(SIGNATURE, 1000).decode("ascii", "replace").strip(), manifest["public_key"]
    if not canonical.signed_by(public, signed_message(source.read(archive.MANIFEST)), signature):
        found.problems.append(f"Changed: {archive.MANIFEST} or {SIGNATURE}. The signature does not hold.")
        return
    found.key = canonical.fingerprint(public)
    found.earlier_keys = canonical.earlier_keys(manifest["handovers"][-_MOST_PROBLEMS:], found.key)
    if expected and expected not in (found.key, *found.earlier_keys):
        found.problems.append(f"It is not signed with the expected key {expected}, nor one that took over from it.")


def _check_chain(source: archive.Reader, manifest: dict[str, Any], found: Findings, expected_head: str) -> None:
    name, length, head, signature = (manifest["chain"][key] for key in ("name", "length", "head", "signature"))
    if not canonical.signed_by(manifest["public_key"], canonical.head_message(name, length, head), signature):
        found.problems.append(f"The head of chain {name} is not signed with the packet's key.")
    if CHAIN not in source.members:
        found.problems += [f"Missing: {CHAIN}"] * (CHAIN not in manifest["files"])
        return
    walk, held = canonical.Walk(name), {one["sha256"] for one in manifest["files"].values()}
    passed = not expected_head
    try:
        for line in source.lines(CHAIN):
            entry = json.loads(line)
            walk.step(*(entry[key] for key in canonical.ENTRY_KEYS))
            found.entries += 1
            passed = passed or entry["hash"] == expected_head
            if entry["kind"] == "ledger.attachment" and (stored := json.loads(entry["content"]))["sha256"] not in held:
                walk.problems.append(f"The chain records the file {stored['name']}, which the packet does not hold.")
            if len(walk.problems) > _MOST_PROBLEMS:
                break
    except (*_UNREADABLE, archive.Damaged):
        walk.problems.append(f"Line {found.entries + 1} of {CHAIN} cannot be read.")
    walk.end(length, head)
    found.problems += walk.problems
    if not passed:
        found.problems.append(f"The chain does not pass through the head {expected_head}.")
