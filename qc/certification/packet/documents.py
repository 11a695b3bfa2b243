"""The packet's files that are written for reading."""

from collections.abc import Iterator
from typing import Any

from core.people.models import Plant
from design.jobs.models import Job
from design.marks.models import Revision
from design.marks.reports import revision_pdf
from plant.stressing.models import Sheet
from plant.stressing.reports import sheet_pdf
from qc.certification.packet.contents import Contents, in_batches
from qc.nonconformance.models import NonConformance
from qc.nonconformance.reports import nonconformance_pdf

_READ_ME = """\
Records of job {job}, from {plant}, for {owner}.{made_up}

certificates/    each shipped piece's certificate of compliance, digitally signed
designs/         the approved designs' reports
sheets/          the signed stressing sheets
reports/         the non-conformances' reports
tickets/         the shipping tickets
logger-files/    temperature loggers' files, as they were uploaded
attachments/     mill certificates, calibrations, photographs and other files
tables/          every record, as CSV files and as one workbook
ledger/          every entry that was ever made about this job, each chained to the one before
manifest.json    the SHA-256 of each file; manifest.sig is the plant's signature on it

To check that nothing here was changed, removed or added, run this on the zip file as you received it:

    castline verify FILE.zip --key FINGERPRINT

It needs no database and no network. Get the fingerprint from the plant, and not from this packet.
The format is set out in Castline's docs/packet.md, for those who would rather write their own check.
"""


def read_me(job: Job, plant: Plant) -> bytes:
    made_up = "\nAll of it is made-up demo data." if plant.is_demo else ""
    return _READ_ME.format(job=job, plant=plant, owner=job.owner, made_up=made_up).replace("\n", "\r\n").encode()


def reports(contents: Contents) -> Iterator[tuple[float, str, str, bytes]]:
    """The share done, the folder, the file's name and its content."""
    printed: list[tuple[str, Any, Any]] = [
        ("designs", contents.rows(Revision).exclude(approval=None), revision_pdf),
        ("sheets", contents.rows(Sheet).exclude(approval=None), sheet_pdf),
        ("reports", contents.rows(NonConformance), nonconformance_pdf),
    ]
    total, done = sum(rows.count() for _, rows, _ in printed), 0
    for folder, rows, draw in printed:
        for row in in_batches(rows):
            yield (done := done + 1) / (total + 1), folder, f"{row}.pdf", draw(row)
