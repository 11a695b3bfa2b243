from django.utils import timezone

from core.ledger.signing import program
from design.marks import inputs
from design.marks.document import calculation_pdf
from design.marks.models import Revision, Status
from design.marks.review import Review


def revision_pdf(revision: Revision) -> bytes:
    """From the frozen copy once the revision is approved."""
    job, approval, review = revision.mark.job, revision.approval, Review.of(revision)
    standing = [("Entered by", f"{revision.entered_by}, {timezone.localtime(revision.entered_at):%Y-%m-%d}")]
    if approval:
        standing.append(("Approved by", f"{approval}, {timezone.localtime(approval.at):%Y-%m-%d %H:%M}"))
    else:
        standing.append(("Approved by", "NOBODY: not for casting"))
    if revision.status == Status.SUPERSEDED:
        standing.append(("Standing", "SUPERSEDED by a later revision"))
    if revision.note:
        standing.append(("Reason for the revision", revision.note))
    source = f"frozen copy {approval.digest[:16]} · {approval.program}" if approval else f"not approved · {program()}"
    before = revision.previous()
    return calculation_pdf(
        review,
        job.system,
        title=f"Design calculation: mark {revision}",
        subtitle=f"Job {job} · {review.spec.title}: {review.spec.edition}",
        footer=f"Mark {revision} · {source}",
        standing=standing,
        changes=inputs.changes(before.data, review.data, job.system) if before else (),
    )
