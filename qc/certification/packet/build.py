"""Writing a job's packet, one file at a time."""

import json
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unicodedata import normalize

from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.text import slugify

from core import archive, clock, spreadsheets
from core.ledger import attachments, canonical
from core.ledger.models import Chain, Handover, Signature
from core.ledger.reading import kinds
from core.ledger.records import Recorded
from core.ledger.signing import program
from core.people.models import Plant
from design.jobs.models import Job
from qc.certification.models import Certificate
from qc.certification.packet import check, documents
from qc.certification.packet.contents import Contents, as_line, in_batches
from qc.certification.packet.tables import Tables, links_to_jobs
from qc.curing.models import CureLog

Progress = Callable[[float, str], None]
_SECONDS_BETWEEN_REPORTS = 0.5


@dataclass(frozen=True)
class Made:
    files: int
    entries: int
    key: str


def write_packet(job: Job, path: Path, progress: Progress | None = None) -> Made:
    plant = Plant.current()
    with archive.writing(path) as out, timezone.override(plant.zone):
        contents, tell = Contents(job), _at_times(progress)
        _chain(out, contents, tell)
        for model in kinds().values():
            tell(0.1, "Checking the records against the ledger")
            contents.check_rows(model)
        _tables(out, contents, tell)
        _attachments(out, contents, tell)
        for share, folder, name, content in documents.reports(contents):
            tell(0.45 + 0.55 * share, "Printing the reports")
            out.add(_free(out, folder, name), content)
        out.add("README.txt", documents.read_me(job, plant))
        return _sign(out, contents, plant)


def _at_times(progress: Progress | None) -> Progress:
    last = 0.0

    def tell(share: float, message: str) -> None:
        nonlocal last
        if progress and time.monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            progress(share, message)
            last = time.monotonic()

    return tell


def _chain(out: archive.Writer, contents: Contents, tell: Progress) -> None:
    with out.open(check.CHAIN) as member:
        for line in contents.read_chain():
            tell(0.1 * line["number"] / contents.chain.length, "Copying the job's chain")
            member.write(_json_line(line))
    # What was frozen under a plant-wide signature, such as a mix's strength curve, may rest on other jobs' tests.
    told = (own for model, own in contents.plant_entries.items() if model is not Signature and not links_to_jobs(model))
    shared = (entry for own in told for entry in own)
    with out.open("ledger/plant-entries.jsonl") as member:
        member.writelines(_json_line(as_line(entry)) for entry in sorted(shared, key=lambda entry: entry.number))


def _json_line(line: dict[str, Any]) -> bytes:
    return json.dumps(line, separators=(",", ":")).encode() + b"\n"


def _tables(out: archive.Writer, contents: Contents, tell: Progress) -> None:
    tables = Tables(contents.job)
    listed = [(model, False) for model in kinds().values() if model in contents.last_ids]
    listed += [(model, True) for model in kinds().values() if contents.plant_entries.get(model)]

    def rows(index: int, model: type[Recorded], of_plant: bool, start: float) -> Iterator[list[Any]]:
        tell(start + 0.12 * index / len(listed), "Writing the tables")
        yield from tables.rows(model, contents.latest_of_plant(model) if of_plant else contents.latest(model))

    sheets = {}
    for index, (model, of_plant) in enumerate(listed):
        meta, header = model._meta, tables.header(model)
        name = _free(out, "tables/plant" if of_plant else "tables", f"{slugify(str(meta.verbose_name))}.csv")
        with out.open(name) as member:
            spreadsheets.write_csv(member, header, rows(index, model, of_plant, 0.15))
        sheets[name.removeprefix("tables/").removesuffix(".csv")] = (header, rows(index, model, of_plant, 0.27))
    # A workbook is a zip file too, and is written with seeks that a member does not allow.
    with tempfile.TemporaryFile() as book, out.open("tables/tables.xlsx") as member:
        spreadsheets.write_xlsx(book, sheets)
        book.seek(0)
        shutil.copyfileobj(book, member)


def _attachments(out: archive.Writer, contents: Contents, tell: Progress) -> None:
    certificates = contents.rows(Certificate)
    stored = contents.attachments().annotate(
        certifies=Exists(Certificate.objects.filter(document=OuterRef("pk"))),
        superseded=Exists(certificates.filter(supersedes__document=OuterRef("pk"))),
        rode=Exists(Certificate.objects.filter(ticket=OuterRef("pk"))),
        logged=Exists(CureLog.objects.filter(original=OuterRef("pk"))),
    )
    for one in in_batches(stored):
        tell(0.4, "Copying the certificates and attachments")
        if one.certifies:
            name = _free(out, "certificates/superseded" if one.superseded else "certificates", one.name)
        elif one.rode:
            name = _free(out, "tickets", one.name)
        else:
            name = _free(out, "logger-files" if one.logged else "attachments", f"{one.pk}-{one.name}")
        out.add(name, attachments.read(one))


def _free(out: archive.Writer, folder: str, name: str) -> str:
    """A name that is no other file's, and that every system can unpack as it stands."""
    plain = re.sub(r"[^A-Za-z0-9._-]+", "-", normalize("NFKD", name).encode("ascii", "ignore").decode())
    stem, dot, ending = plain.rpartition(".") if "." in plain[-8:] else (plain, "", "")
    stem, ending = stem.strip(".-")[:100] or "file", f"{dot}{ending}".rstrip(".")
    found, number = f"{folder}/{stem}{ending}", 1
    while out.has(found):
        number += 1
        found = f"{folder}/{stem}-{number}{ending}"
    return found


def _sign(out: archive.Writer, contents: Contents, plant: Plant) -> Made:
    job, chain, key = contents.job, contents.chain, Chain.plant_key()
    manifest = out.add_manifest(
        {
            "format": check.FORMAT,
            "program": program(),
            "made_at": canonical.instant(clock.now()),
            "plant": plant.name,
            "made_up": plant.is_demo,
            "job": {"id": job.pk, "number": job.number, "name": job.name, "owner": job.owner.name},
            "public_key": key.public,
            "handovers": list(Handover.objects.values("old", "new", "signature")),
            # Signed afresh, in case the key was rotated since the head was read and checked.
            "chain": {
                "name": chain.name,
                "length": chain.length,
                "head": chain.head,
                "signature": key.sign(chain.message()),
            },
        }
    )
    made = Made(len(out.files), chain.length, key.fingerprint)
    out.add(check.SIGNATURE, f"{key.sign(check.signed_message(manifest))}\n".encode())
    return made
