from collections.abc import Mapping
from typing import Any

from core import clock
from core.errors import BadInput, Refused
from core.inputs import read_toml
from core.ledger.attachments import Upload
from core.ledger.signing import Signer, require_passed, sign
from core.ledger.writing import Stale, record, service
from core.people.models import Person
from core.roles import Role
from design import engine
from design.jobs.models import Job
from design.marks.models import LONGEST_NAME, Mark, Revision, Status
from design.marks.review import Review


@service(Role.ENGINEER)
def save_mark(
    *, by: Person, job: Job, data: Mapping[str, Any], based_on: Revision | None = None, note: str = ""
) -> Revision:
    """A new mark or, given its latest revision, the next one. `data` has the keys of a mark file."""
    data = {**data, "spec": job.spec}
    name = engine.parse_mark(data).name
    if len(name) > LONGEST_NAME:
        raise BadInput(f"A mark has at most {LONGEST_NAME} characters.", field="mark")
    if based_on is None:
        if job.marks.filter(name__iexact=name).exists():
            raise BadInput("This job has a mark of that name. Revise that one.", field="mark")
        mark, number = record(Mark(job=job, name=name), "mark.added", by), 1
    else:
        mark, number = based_on.mark, based_on.number + 1
        if (mark.job_id, mark.name) != (job.pk, name):
            raise BadInput("A revision keeps its mark's name.", field="mark")
        if (latest := mark.latest()) != based_on:
            raise Stale(f"{latest.entered_by} entered revision {latest.number} while you were working.")
        _supersede(mark, Status.DRAFT, by)
    revision = Revision(mark=mark, number=number, data=data, note=note, entered_by=by, entered_at=clock.now())
    return record(revision, "revision.entered", by)


@service(Role.ENGINEER)
def import_mark(*, by: Person, job: Job, file: Upload) -> Revision:
    """A file of a mark that the job has already becomes its next revision."""
    try:
        data = read_toml(file.content)
        design = engine.parse_mark(data)
    except BadInput as error:
        raise BadInput(str(error), field="file") from None
    other = f" It names {design.spec}; the job's {job.spec} applies." if data.get("spec", job.spec) != job.spec else ""
    mark = job.marks.filter(name=design.name).first()
    return save_mark(by=by, job=job, data=data, based_on=mark.latest() if mark else None, note=f"From a file.{other}")


@service(Role.ENGINEER)
def approve(*, signer: Signer, revision: Revision, seen: str = "") -> Revision:
    if revision.status != Status.DRAFT:
        raise Refused(f"{revision} is {revision.status} already.")
    review = Review.of(revision)
    require_passed(review.checks)
    revision.approval = sign(signer, revision, f"Mark {revision} is approved for casting.", review.content, seen)
    _supersede(revision.mark, Status.APPROVED, signer.person)
    revision.status = Status.APPROVED
    return record(revision, "revision.approved", signer.person)


def _supersede(mark: Mark, status: Status, by: Person) -> None:
    for earlier in mark.revisions.filter(status=status):
        earlier.status = Status.SUPERSEDED
        record(earlier, "revision.superseded", by)
