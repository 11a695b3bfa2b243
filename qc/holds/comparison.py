"""A piece as built, or as an engineer would change it, beside its design."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.checks import Check
from core.units import Measure, show
from design import engine
from design.marks.review import Review
from design.rigs.models import Rig
from qc.holds import calc
from qc.holds.as_built import AsBuilt

_RIG = (
    ("roll_stiffness", "Roll stiffness of the rig", Measure.ROLL_STIFFNESS),
    ("superelevation", "Steepest cross slope of the route", Measure.PERCENT),
    ("age", "Age at hauling", Measure.DAYS),
)


@dataclass(frozen=True)
class Input:
    label: str
    designed: str
    used: str
    """Empty where nothing was measured, and the design's value stands in."""


@dataclass(frozen=True)
class Stage:
    title: str
    rows: list[tuple[Check | None, Check]]
    """Each check as it was before, and as it is."""

    @property
    def checks(self) -> list[Check]:
        return [check for _, check in self.rows]

    @property
    def unchanged(self) -> bool:
        return all(before == check and check.passed for before, check in self.rows)


@dataclass(frozen=True)
class Case:
    built: AsBuilt
    design: engine.Mark
    found: calc.Found
    haul: engine.Hauling
    rig: Rig | None

    @classmethod
    def of(cls, built: AsBuilt) -> "Case":
        return cls(built, built.design, built.found, built.haul, built.load.rig if built.load else None)

    def changed(self, changes: Mapping[str, Any]) -> "Case":
        """The keys are those of the trial form, with `rig` as an id and `missing` as pairs of row and count."""
        design = calc.without_strands(self.design, dict(changes.get("missing", ())))
        found, haul, rig = self.found, self.haul, self.rig
        found = replace(found, **{key: changes[key] for key in ("release_strength", "sweep") if key in changes})
        if "force" in changes:
            found = replace(found, force_share=changes["force"] / 100)
        if "lift_overhang" in changes:
            found = replace(found, lift_points=(changes["lift_overhang"],) * 2)
            calc.require_balanced(design, (changes["lift_overhang"],) * 2, "lift_overhang", "lift_overhang")
        if "roll_axis_height" in changes and design.lifting:
            design = replace(design, lifting=replace(design.lifting, roll_axis_height=changes["roll_axis_height"]))
        if "rig" in changes:
            rig = Rig.objects.get(pk=changes["rig"])
            haul = rig.carrying(replace(haul, max_weight=calc.designed_haul(design).max_weight))
        if "roll_stiffness" in changes:
            haul = replace(haul, roll_stiffness=changes["roll_stiffness"])
        if ends := supports_tried(changes, haul.overhangs):
            calc.require_balanced(design, ends, "overhang", "right_overhang")
            haul = calc.moved(haul, ends)
        return Case(self.built, design, found, haul, rig)

    def results(self) -> dict[str, tuple[Check, ...]]:
        design, found, spec = self.design, self.found, self.built.spec
        first = calc.at_release(design, found, spec)
        # Until the design strength is shown, a lift in the yard has only the release strength to count on.
        stages = {
            "Release": tuple(check for check in first if check.id.startswith("release.")),
            "Lifting out of the form": tuple(check for check in first if not check.id.startswith("release.")),
            "Lifting in the yard": calc.in_the_yard(design, found, spec),
            "Hauling": calc.on_the_truck(design, found, self.haul, spec),
        }
        return {title: checks for title, checks in stages.items() if checks}

    def beside_the_design(self) -> list[Stage]:
        approved = {check.id: check for check in Review.of(self.built.piece.revision).checks}
        return [Stage(title, [(approved.get(one.id), one) for one in now]) for title, now in self.results().items()]

    def beside(self, other: "Case") -> list[Stage]:
        before = {(title, check.id): check for title, checks in other.results().items() for check in checks}
        results = self.results().items()
        return [Stage(title, [(before.get((title, one.id)), one) for one in now]) for title, now in results]

    def inputs(self) -> list[Input]:
        design, found, spec = self.built.design, self.found, self.built.spec
        system, haul = self.built.piece.job.system, calc.designed_haul(design)

        def text(value: float | calc.Ends | None, measure: Measure) -> str:
            values = () if value is None else value if isinstance(value, tuple) else (value,)
            return " and ".join(dict.fromkeys(show(one, measure, system) for one in values))

        def row(label: str, designed: Any, used: Any, measure: Measure) -> Input:
            return Input(label, text(designed, measure) or "—", text(used, measure))

        rows = []
        if design.strand and design.rows:
            stress, share = design.strand.stress, found.force_share
            force = None if share is None else share * stress * self.design.strand_area
            rows += [
                row("Strands", design.strand_count, self.design.strand_count, Measure.COUNT),
                row("Force in the strands, on the bed", stress * design.strand_area, force, Measure.FORCE),
            ]
        assumed = spec.number("hauling.sweep") * design.length / 120 + spec.number("hauling.sweep_growth")
        camber = engine.predicted_camber(design, spec, self.built.read_after, dunnage=found.dunnage)
        rows += [
            row("Strength at release", design.concrete.release_strength, found.release_strength, Measure.STRENGTH),
            row("Strength at hauling", design.concrete.design_strength, found.strength, Measure.STRENGTH),
            row("Camber, on the day it was read", camber, found.camber, Measure.LENGTH),
            row("Sweep, for hauling", assumed if haul.sweep is None else haul.sweep, found.sweep, Measure.LENGTH),
            row("Lift points, from the ends", calc.designed_lift(design), found.lift_points, Measure.SPAN),
        ]
        planned = self.haul != haul
        rows.append(
            row("Truck supports, from the ends", haul.overhangs, self.haul.overhangs if planned else None, Measure.SPAN)
        )
        rows.append(Input("Rig", "—", str(self.rig or "")))
        for name, label, measure in _RIG:
            scale = 100 if measure is Measure.PERCENT else 1
            designed, used = getattr(haul, name), getattr(self.haul, name)
            designed = spec.number(f"hauling.{name}") if designed is None else designed
            rows.append(row(label, scale * designed, scale * used if planned and used is not None else None, measure))
        return rows


def supports_tried(changes: Mapping[str, Any], before: calc.Ends) -> calc.Ends | None:
    if not changes.keys() & {"overhang", "right_overhang"}:
        return None
    left = changes.get("overhang", before[0])
    return left, changes.get("right_overhang", left)
