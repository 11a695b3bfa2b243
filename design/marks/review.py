"""What an engineer is shown of a revision, and signs."""

from typing import Any

from core.checks import Check
from design import engine
from design.marks import calculation
from design.marks.models import Revision


def work(revision: Revision) -> dict[str, Any]:
    design = revision.design
    worked = calculation.work(design, revision.mark.job.profile, calculation.stages_given(design))
    return {"revision": revision.content(), **worked}


class Review(calculation.Calculation):
    @classmethod
    def of(cls, revision: Revision) -> "Review":
        """From the frozen copy once it is approved."""
        content = revision.approval.frozen if revision.approval else work(revision)
        return cls(content, content["revision"]["data"])


def checks_of(revision: Revision) -> list[Check]:
    """Without the cost of the working and the plots."""
    if revision.approval:
        return Review.of(revision).checks
    design = revision.design
    return [*calculation.stages_given(design), *engine.check_mark(design, revision.mark.job.profile).checks]
