"""Checking a whole mark."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.checks import Check, all_pass
from core.units import Measure
from core.working import Step
from design.engine import losses
from design.engine.camber import Camber, StorageResult, in_storage, released, rise_on_cutting
from design.engine.detailing import Detailing, check_detailing
from design.engine.handling import HandlingResult, check_handling
from design.engine.hauling import HaulingResult, check_hauling
from design.engine.lifting import LiftingResult, check_lifting
from design.engine.limits import StressVerdict
from design.engine.mark import Handling, Mark
from design.engine.prestress import Prestress
from design.engine.release import ReleaseResult, check_dunnage, check_release
from design.engine.stability import StabilityResult
from design.specs import Profile


@dataclass(frozen=True, slots=True, kw_only=True)
class MarkResult:
    """A stage that was not checked is None. A piece with no strand has no release."""

    mark: Mark
    spec: Profile
    prestress: Prestress
    camber: Camber
    detailing: Detailing
    release: ReleaseResult | None
    storage: StorageResult | None
    lifting: LiftingResult | None
    hauling: HaulingResult | None
    handling: HandlingResult | None
    dunnage: StressVerdict | None = None

    @property
    def checks(self) -> tuple[Check, ...]:
        stages = (self.release, self.detailing, self.handling, self.lifting, self.dunnage, self.hauling)
        return tuple(check for stage in stages if stage for check in stage.checks)

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)

    @property
    def not_checked(self) -> tuple[str, ...]:
        return tuple(name for name in ("storage", "lifting", "hauling") if getattr(self, name) is None)

    def working(self) -> dict[str, list[Step]]:
        """The steps of each part, by its heading."""
        mark, spec, prestress = self.mark, self.spec, self.prestress
        parts = {"Section": _section_steps(mark)}
        if self.release:
            parts["Release"] = self.release.steps(mark, spec)
            parts["Detailing"] = self.detailing.steps(mark, spec, prestress)
            parts["Camber"] = [*self.camber.steps(mark, prestress), *self._erection_steps()]
            if self.camber.on_bed:  # It is never left to span between its ends, so it has no camber at erection.
                del parts["Camber"][3:]
            parts["Final losses"] = losses.final_loss_steps(mark, spec, prestress)
        if self.storage:
            parts["Storage"] = self.storage.steps(mark, prestress, self.camber)
            parts["Storage"] += self.dunnage.steps(mark, spec) if self.dunnage else []
        moves = {"Stripping": self.handling, "Lifting": self.lifting, "Hauling": self.hauling}
        return parts | {heading: stage.steps(mark, spec) for heading, stage in moves.items() if stage}

    def as_json(self) -> dict[str, Any]:
        """In kip, inch, ksi and hours. A number that could not be worked out is null."""
        mark, section, harping = self.mark, self.mark.section, self.detailing.harping
        camber = _pick(self.camber, "prestress", "self_weight", "release", "erection_by_multipliers")
        erection = [step.value for step in self._erection_steps()]
        return _finite(
            {
                "ok": self.ok,
                "mark": mark.name,
                "spec": _pick(self.spec, "name", "title", "edition"),
                "checks": [check.as_json() for check in self.checks],
                "not_checked": list(self.not_checked),
                "section": {"family": section.family.value, **_pick(section, "name", "area", "y_bottom", "ix", "iy")},
                "weight": mark.weight,
                "release": self.release and _release_json(self.release),
                "harping": _pick(harping, "angle", "hold_down") if harping else {"angle": 0.0, "hold_down": 0.0},
                "splitting": {"steel": self.detailing.splitting_steel, "zone": self.detailing.splitting_zone},
                "camber": camber | dict(zip(("erection", "rise_on_cutting"), erection, strict=False)),
                "final_losses": self.release and losses.final_losses(mark, self.spec, self.prestress),
                "storage": self.storage and _storage_json(self.storage),
                "lifting": self.lifting and _stability_json(self.lifting, "device_load"),
                "hauling": self.hauling and _stability_json(self.hauling, "fs_rollover"),
                "handling": self.handling and _handling_json(self.handling),
            }
        )

    def _erection_steps(self) -> list[Step]:
        age = self.spec.number("storage.erection_age")
        stored = in_storage(self.mark, self.spec, self.prestress, self.camber, age)
        steps = [stored.camber_step("Camber at erection, by creep and losses", self.prestress, self.camber)]
        if any(row.temporary for row in self.mark.rows):
            rise = rise_on_cutting(self.mark, self.spec, self.prestress, stored)
            label, formula = "Rise when the temporary strands are then cut", "∫ Pt·et/(Ec·I)·min(x, L − x)/2 dx"
            terms = (("strand stress", self.prestress.after_release - stored.losses.total, Measure.STEEL_STRESS),)
            steps.append(Step("δt", label, rise, Measure.FINE_LENGTH, formula, terms, "LRFD 5.9.4.5"))
        return steps


def check_mark(mark: Mark, spec: Profile) -> MarkResult:
    """Measured values that are too low or too high give failed checks, and NaN gives missing ones."""
    with np.errstate(all="ignore"):
        prestress, camber = released(mark, spec)
        handling, dunnage = stripping(mark), mark.storage.dunnage if mark.storage else 0.0
        stored = mark.storage.age - losses.RELEASE_AGE if mark.storage else None
        return MarkResult(
            mark=mark,
            spec=spec,
            prestress=prestress,
            camber=camber,
            detailing=check_detailing(mark, spec, prestress),
            release=check_release(mark, spec, prestress, on_bed=camber.on_bed) if mark.rows else None,
            storage=None if stored is None else in_storage(mark, spec, prestress, camber, stored),
            lifting=check_lifting(mark, spec, mark.lifting, prestress, camber) if mark.lifting else None,
            hauling=check_hauling(mark, spec, mark.hauling, prestress, camber) if mark.hauling else None,
            handling=check_handling(mark, spec, handling, prestress) if handling else None,
            dunnage=check_dunnage(mark, spec, prestress, dunnage) if dunnage else None,
        )


def stripping(mark: Mark) -> Handling | None:
    """A piece with no prestress does not free itself from the form, so stripping is always checked."""
    if mark.handling or mark.rows:
        return mark.handling
    if lift := mark.lifting:
        points = (lift.overhangs[0], mark.length - lift.overhangs[1])
        return Handling(points=points, cable_angle=lift.cable_angle, devices=lift.devices,
                        device_capacity=lift.device_capacity, crane_capacity=lift.crane_capacity)  # fmt: skip
    return Handling()


def _section_steps(mark: Mark) -> list[Step]:
    section = mark.section
    return [
        Step("A", "Area", section.area, Measure.AREA),
        Step("yb", "Centroid above the soffit", section.y_bottom, Measure.FINE_LENGTH),
        Step("I", "Moment of inertia", section.ix, Measure.INERTIA),
        Step("Iy", "Moment of inertia, sideways", section.iy, Measure.INERTIA),
        Step("w", "Weight per length", mark.line_weight, Measure.LINE_LOAD),
        Step("W", "Weight", mark.weight, Measure.FORCE),
    ]


def _release_json(release: ReleaseResult) -> dict[str, Any]:
    return {
        **_pick(release, "ok", "required_strength"),
        **_pick(release.prestress, "modulus", "relaxation", "elastic_shortening", "force"),
        "required_strength_at": release.required.x if release.required else None,
        "bonded_steel": release.stresses.bonded_steel,
        "stations": [_pick(station, "x", "top", "bottom") for station in release.stations],
    }


def _storage_json(storage: StorageResult) -> dict[str, Any]:
    lost = {f"{name}_loss": getattr(storage.losses, name) for name in ("shrinkage", "creep", "relaxation")}
    return {**_pick(storage.losses, "since_release", "creep_coefficient"), **lost, "camber": storage.camber}


def _stability_json(stage: StabilityResult, own: str) -> dict[str, Any]:
    return {
        **_pick(stage, "ok", "stable", "tilt", "fs_cracking", "fs_failure", own),
        "strength": stage.piece.strength,
        "bonded_steel": stage.stresses.bonded_steel if stage.stresses else None,
        "stations": [station._asdict() for station in stage.stations],
    }


def _handling_json(handling: HandlingResult) -> dict[str, Any]:
    stations = [station._asdict() for station in handling.stations]
    return {**_pick(handling, "ok", "device_load"), "points": list(handling.points), "stations": stations}


def _pick(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
