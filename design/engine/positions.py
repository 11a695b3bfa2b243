"""One stage, lifting or hauling, tried with its two supports at each distance from the ends."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from core.checks import Check
from design.engine.camber import Camber, released
from design.engine.handling import check_handling
from design.engine.hauling import check_hauling
from design.engine.lifting import check_lifting
from design.engine.mark import Hauling, Lifting, Mark
from design.engine.prestress import Prestress
from design.engine.result import stripping
from design.engine.sections import Family
from design.specs import Profile

Stage = Literal["lifting", "hauling"]
STAGES: tuple[Stage, ...] = ("lifting", "hauling")

# The crane, the route and the owner's consent do not shape the window: they are judged with the mark.
_MECHANICS = ("fs_cracking", "fs_failure", "fs_rollover", "compression", "tension")
_POSITIONS = 13


class Trial(NamedTuple):
    overhang: float
    checks: tuple[Check, ...]
    margins: dict[str, float]

    @property
    def ok(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def margin(self) -> float:
        return min(self.margins.values())

    @property
    def governing(self) -> Check:
        return min(self.checks, key=lambda check: self.margins[check.id])

    @property
    def factors(self) -> dict[str, float]:
        """By what each is against."""
        return {check.id.partition(".fs_")[2]: check.value or 0.0 for check in self.checks if ".fs_" in check.id}


class Positions:
    """Overhangs are counted in ticks, so that each answer is a length that can be marked on the piece."""

    def __init__(self, mark: Mark, spec: Profile, stage: Stage, tick: float = 1.0) -> None:
        self.mark, self.spec, self.stage, self.tick = mark, spec, stage, tick
        self.trials: dict[tuple[int, float | None], Trial] = {}
        self._states: dict[float | None, tuple[Mark, Prestress, Camber]] = {}

    @cached_property
    def grid(self) -> list[int]:
        """Prestress cracks the top of a long overhang; with none, the best place is at 0.207 of the length."""
        mark = self.mark
        far = mark.length * (0.2 if mark.rows and mark.section.family not in (Family.PILE, Family.PANEL) else 0.3)
        last = int(min(far, 0.9 * mark.centre_of_gravity, 0.9 * (mark.length - mark.centre_of_gravity)) / self.tick)
        round_to = 6 if last > 3 * _POSITIONS else 1
        step = round_to * max(math.ceil(last / _POSITIONS / round_to), 1)
        return sorted({min(step, 12, last), *range(step, last + 1, step)})

    def at(self, ticks: int, strength: float | None = None) -> Trial:
        """`strength` takes the place of the one at lifting."""
        if (ticks, strength) not in self.trials:
            with np.errstate(all="ignore"):
                found = self._checks(ticks * self.tick, *self._state(strength))
            checks = tuple(check for check in found if check.id.partition(".")[2] in _MECHANICS)
            self.trials[ticks, strength] = Trial(ticks * self.tick, checks, {one.id: margin(one) for one in checks})
        return self.trials[ticks, strength]

    def _state(self, strength: float | None) -> tuple[Mark, Prestress, Camber]:
        if strength not in self._states:
            mark = self.mark
            if strength is not None and mark.lifting and mark.lifting.strength:
                mark = replace(mark, lifting=replace(mark.lifting, strength=strength))
            elif strength is not None:
                mark = replace(mark, measured=replace(mark.measured, release_strength=strength))
            self._states[strength] = (mark, *released(mark, self.spec))
        return self._states[strength]

    def _checks(self, overhang: float, mark: Mark, prestress: Prestress, camber: Camber) -> tuple[Check, ...]:
        if self.stage == "hauling":
            haul = replace(mark.hauling or Hauling(overhang=0), overhang=overhang, right_overhang=None)
            return check_hauling(mark, self.spec, haul, prestress, camber).checks
        lift = replace(mark.lifting or Lifting(overhang=0), overhang=overhang, right_overhang=None)
        checks = check_lifting(mark, self.spec, lift, prestress, camber).checks
        # With no prestress, the same points strip the piece from its form.
        if not mark.rows and not mark.handling and (handling := stripping(replace(mark, lifting=lift))):
            checks += check_handling(mark, self.spec, handling, prestress).checks
        return checks


def margin(check: Check) -> float:
    """How far inside its limit a check's value is, as a share of the limit. Below zero it fails."""
    if check.value is None or not check.limit:
        return math.inf if check.passed else -1.0
    if check.high is not None:
        return 1 - check.value / check.high
    low = check.low or 0.0
    return (check.value - low) / abs(low)
