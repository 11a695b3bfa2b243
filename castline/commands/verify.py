import argparse
import re
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING

from castline.commands import site
from core.archive import shown
from core.errors import BadInput

if TYPE_CHECKING:
    from core.ledger.verify import Audit

MOST_SHOWN = 200


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.zip", nargs="?", help="a job's packet; without one, this plant's ledger")
    parser.add_argument(
        "--key", "--fingerprint", metavar="FINGERPRINT", help="the fingerprint that the plant's key is known to have"
    )
    parser.add_argument("--head", metavar="HASH", help="a head, from a certificate, that the chain must pass through")
    parser.epilog = "Exit status: 0 if it is whole, 1 if it is not, 2 if there is no plant or packet to check."


def run(arguments: argparse.Namespace) -> int:
    key, head = _hash(arguments.key, "--key"), _hash(arguments.head, "--head")
    return _ledger(key, head) if arguments.file is None else _packet(Path(arguments.file), key, head)


def _hash(typed: str | None, option: str) -> str:
    # An empty value is refused: a script's unset variable must not turn the check off.
    digits = re.sub(r"[\s:]", "", typed or "").lower()
    if typed is not None and not re.fullmatch("[0-9a-f]{64}", digits):
        raise BadInput("This must be 64 hexadecimal digits.", field=option)
    return digits


def _packet(path: Path, key: str, head: str) -> int:
    from qc.certification.packet.check import check

    try:
        found = check(path, key, head)
    except BadInput as error:
        if not path.is_file() or zipfile.is_zipfile(path):
            raise
        raise BadInput(
            f"{error} This command checks a job's packet: the zip file from the job's page, which holds its"
            " certificates. Give the head and key that a certificate prints as --head and --key."
        ) from None
    _list(found.problems)
    if found.problems:
        print(f"The packet is NOT whole. Problems found: {len(found.problems)}.")
    else:
        print(f"The packet is whole: {found.about}, {found.files:,} files and {found.entries:,} ledger entries.")
    if found.key:
        _keys(found.key, found.earlier_keys)
    if not key and not found.problems:
        print("Anyone can make a key. Compare this fingerprint with the one that the plant gave you, or pass --key.")
    return 1 if found.problems else 0


def _ledger(key: str, head: str) -> int:
    site.open_plant()
    site.require_migrated()
    from django.db import DatabaseError

    from core.ledger.models import Entry
    from core.ledger.verify import verify

    try:
        audit = verify()
    except (DatabaseError, ValueError, TypeError) as error:
        print(f"The ledger is NOT whole: the database cannot be read ({error}).")
        return 1
    if key and key not in (audit.key, *audit.earlier_keys):
        audit.problems.append(f"The ledger is signed with key {audit.key}, not with the expected key {key}.")
    if head and not Entry.objects.filter(hash=head).exists():
        audit.problems.append(
            f"No chain passes through the head {head}: the ledger was rewritten, or is an older copy."
        )
    return report(audit)


def report(audit: "Audit") -> int:
    _list(audit.problems)
    _list([f"Warning: {warning}" for warning in audit.warnings])
    if audit.problems:
        print(f"The ledger is NOT whole. Problems found: {len(audit.problems)}.")
        return 1
    print(f"The ledger is whole: {audit.entries:,} entries in {audit.chains} chains, and every row and file matches.")
    _keys(audit.key, audit.earlier_keys)
    return 0


def _list(lines: list[str]) -> None:
    for line in lines[:MOST_SHOWN]:
        print(shown(line, 1000))
    if len(lines) > MOST_SHOWN:
        print(f"And {len(lines) - MOST_SHOWN:,} more.")


def _keys(key: str, earlier: list[str]) -> None:
    print(f"Signed with key {key}.")
    for one in reversed(earlier):
        print(f"It took over from key {one}.")
