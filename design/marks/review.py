"""What an engineer is shown of a revision, and signs."""

from dataclasses import dataclass
from typing import Any

from core.checks import Check
from core.working import Step
from design import engine
from design.marks.models import Revision

_STRIPPED = (engine.Family.PANEL, engine.Family.PILE)


def work(revision: Revision) -> dict[str, Any]:
    result = engine.check_mark(revision.design, revision.mark.job.profile)
    checks = [*_stages_given(revision.design), *result.checks]
    return {
        "revision": revision.content(),
        "result": result.as_json() | {"checks": [check.as_json() for check in checks]},
        "working": [[title, [step.as_json() for step in steps]] for title, steps in result.working().items()],
        "specification": result.spec.as_json(),
    }


def _stages_given(design: engine.Mark) -> list[Check]:
    """Every piece is lifted and hauled, so a mark that does not say how cannot be approved."""
    if design.section.family in _STRIPPED:
        lacking = [] if design.handling or design.lifting or not design.rows else ["lifting"]
    else:
        lacking = [stage for stage in ("lifting", "hauling") if getattr(design, stage) is None]
    note = "Revise the mark, and give the overhang."
    return [Check.that(f"{stage}.given", f"{stage.capitalize()} is checked", None, note=note) for stage in lacking]


@dataclass(frozen=True)
class Review:
    content: dict[str, Any]

    @classmethod
    def of(cls, revision: Revision) -> "Review":
        """From the frozen copy once it is approved."""
        return cls(revision.approval.frozen if revision.approval else work(revision))

    @property
    def result(self) -> dict[str, Any]:
        return dict(self.content["result"])

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.content["result"]["checks"]]

    @property
    def by_stage(self) -> dict[str, list[Check]]:
        stages: dict[str, list[Check]] = {}
        for check in self.checks:
            stage = check.id.partition(".")[0]
            stages.setdefault(
                stage if stage in ("release", "lifting", "hauling", "handling") else "detailing", []
            ).append(check)
        return stages

    @property
    def working(self) -> list[tuple[str, list[Step]]]:
        return [(title, [Step.from_json(step) for step in steps]) for title, steps in self.content["working"]]
