import argparse
from pathlib import Path

from castline.commands import site
from core.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("job", metavar="JOB", help="the job's number")
    parser.add_argument("file", metavar="FILE.zip", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.require_migrated()
    from design.jobs.models import Job
    from qc.certification.packet.build import write_packet

    job = Job.objects.filter(number=arguments.job).first()
    if job is None:
        latest = ", ".join(Job.objects.order_by("-pk").values_list("number", flat=True)[:10]) or "none yet"
        raise BadInput(f"No job has the number “{arguments.job}”. The latest jobs: {latest}.")
    made = write_packet(job, Path(arguments.file))
    print(
        f"The packet of job {job.number} is in {arguments.file}: {made.files:,} files, {made.entries:,} ledger entries."
    )
    print(f"Signed with key {made.key}.")
    return 0
