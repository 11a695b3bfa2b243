"""Everything that is worked out for a mark, as plain data that a signature can freeze. The command line uses it too."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from core.checks import Check
from core.working import Step
from design import engine
from design.engine.camber import in_storage
from design.engine.positions import STAGES, Positions, margin
from design.engine.search import trial_json
from design.marks import keys
from design.specs import Profile

_STRIPPED = (engine.Family.PANEL, engine.Family.PILE)
_STAGES = {
    "release": "Release",
    "handling": "Stripping",
    "lifting": "Lifting",
    "storage": "Storage",
    "hauling": "Hauling",
}
_CURVE_DAYS = (0, 1, 2, 4, 7, 10, 14, 21, 28, 40, 60, 90, 120, 180, 270, 365)


def work(design: engine.Mark, spec: Profile, more: Iterable[Check] = ()) -> dict[str, Any]:
    result = engine.check_mark(design, spec)
    checks = [*more, *result.checks]
    overhangs = {}
    for stage in STAGES:
        if getattr(design, stage):
            positions = Positions(design, spec, stage)
            overhangs[stage] = [trial_json(positions.at(ticks)) for ticks in positions.grid]
    return {
        "result": result.as_json() | {"checks": [check.as_json() for check in checks]},
        "working": [[title, [step.as_json() for step in steps]] for title, steps in result.working().items()],
        "specification": spec.as_json(),
        "rows": [asdict(row) for row in design.rows],
        "camber_curve": _camber_curve(result),
        "overhangs": overhangs,
    }


def stages_given(design: engine.Mark) -> list[Check]:
    """Every piece is lifted and hauled, so a mark that does not say how cannot be approved."""
    if design.section.family in _STRIPPED:
        lacking = [] if design.handling or design.lifting or not design.rows else ["lifting"]
    else:
        lacking = [stage for stage in STAGES if getattr(design, stage) is None]
    return [
        Check.that(f"{group.table}.given", f"{group.title} is checked", None, note=f"Give “{group.keys[0].label}”.")
        for group in (keys.LIFTING, keys.HAULING)
        if group.table in lacking
    ]


def _camber_curve(result: engine.MarkResult) -> list[list[float]]:
    """Hours since release, and camber."""
    if not result.release or result.camber.on_bed:
        return []
    asked = result.storage.losses.since_release if result.storage else 0.0
    last = max(120 * 24.0, asked, result.spec.number("storage.erection_age"))
    ages = sorted({last, *(24.0 * days for days in _CURVE_DAYS if 24 * days < last)})
    return [[age, in_storage(result.mark, result.spec, result.prestress, result.camber, age).camber] for age in ages]


@dataclass(frozen=True)
class Calculation:
    content: dict[str, Any]
    data: Mapping[str, Any]
    """The inputs, with the keys of a mark file."""

    @cached_property
    def design(self) -> engine.Mark:
        """With the strands where they lay when this was worked out."""
        rows = tuple(engine.Row(**row | {"lateral": tuple(row["lateral"])}) for row in self.content["rows"])
        return replace(engine.parse_mark(self.data), rows=rows)

    @cached_property
    def spec(self) -> Profile:
        return Profile.from_json(self.content["specification"])

    @property
    def result(self) -> dict[str, Any]:
        return dict(self.content["result"])

    @cached_property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.content["result"]["checks"]]

    @property
    def open_checks(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]

    @property
    def by_stage(self) -> dict[str, list[Check]]:
        stages: dict[str, list[Check]] = {}
        for check in self.checks:
            stages.setdefault(_STAGES.get(check.id.partition(".")[0], "Detailing"), []).append(check)
        return stages

    @property
    def governing(self) -> list[Check]:
        """Of each stage, the check that is nearest its limit or farthest past it."""
        return [
            min(checks, key=lambda check: (check.passed, check.id.endswith(("_angle", ".humidity")), margin(check)))
            for stage, checks in self.by_stage.items()
            if stage != "Detailing"
        ]

    @property
    def working(self) -> list[tuple[str, list[Step]]]:
        return [(title, [Step.from_json(step) for step in steps]) for title, steps in self.content["working"]]
