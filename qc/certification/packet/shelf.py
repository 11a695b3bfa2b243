"""Packets built from the site, in the background. Each job's latest is kept; any can be built again."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.http import FileResponse
from django.urls import reverse
from django.utils.text import slugify

from core import archive
from core.background import runs
from core.background.models import Run, State
from core.errors import CastlineError, Refused
from core.ledger import canonical
from core.ledger.models import Chain, Entry
from core.ledger.writing import writing
from core.people.models import Person
from design.jobs.models import Job
from qc.certification.packet import check

MOST_AT_ONCE = 2


@dataclass(frozen=True)
class Kept:
    made_at: datetime
    size: int
    files: int
    key: str
    behind: int
    """How many entries the job's chain has gained since."""


def path_of(job: Job) -> Path:
    return Path(settings.CASTLINE_HOME) / "packets" / f"job-{job.pk}.zip"


def kept(job: Job) -> Kept | None:
    try:
        with archive.reading(path_of(job), check.LIMITS) as source:
            manifest = source.manifest(check.FORMAT, "packet")
    except CastlineError:
        return None
    chain = manifest["chain"]
    # After a restore, a file left on the shelf may be of a job that had this id before.
    if not Entry.objects.filter(chain=job.chain_name(), number=chain["length"], hash=chain["head"]).exists():
        return None
    made_at, key = datetime.fromisoformat(manifest["made_at"]), canonical.fingerprint(manifest["public_key"])
    behind = Chain.objects.get(name=job.chain_name()).length - chain["length"]
    return Kept(made_at, path_of(job).stat().st_size, len(manifest["files"]), key, behind)


def download(job: Job) -> FileResponse:
    name = f"packet-{slugify(job.number) or job.pk}.zip"
    return FileResponse(path_of(job).open("rb"), as_attachment=True, filename=name, content_type="application/zip")


def order(by: Person, job: Job) -> Run:
    """A second press joins the first. Nothing goes into the ledger: a packet only reads."""
    with writing():
        going = list(Run.objects.filter(by=by, work=f"{__name__}.build", status__in=(State.WAITING, State.RUNNING)))
        if same := next((run for run in going if run.arguments == {"job": job.pk}), None):
            return same
        if len(going) >= MOST_AT_ONCE:
            raise Refused(f"{MOST_AT_ONCE} packets are being built for you. Wait until one is done.")
        url = reverse("packet", args=[job.pk])
        return runs.start(build, by=by, title=f"Packet of job {job.number}", url=url, job=job.pk)


def build(run: Run, job: int) -> None:
    from qc.certification.packet.build import write_packet

    found = Job.objects.get(pk=job)
    path_of(found).parent.mkdir(exist_ok=True, mode=0o700)
    write_packet(found, path_of(found), run.report)
