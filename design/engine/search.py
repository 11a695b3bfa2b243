"""Finding a way to handle a piece: where it may be lifted and supported, and what would open a way."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from core.errors import BadInput
from design.engine import layout
from design.engine.camber import released
from design.engine.mark import Mark
from design.engine.positions import STAGES, Positions, Stage, Trial
from design.engine.release import ReleaseResult, check_release
from design.engine.sections import Family
from design.engine.strands import Row
from design.specs import Profile

MOST_TOP_STRANDS = 10
STRONGEST = 12.0
"""No release strength above this, or above the design strength if that is higher, is tried."""
_STEP = 0.1
_TOP_COVER = 2


@dataclass(frozen=True, slots=True)
class Window:
    """Overhangs from `low` to `high` pass. `middle` leaves room for error both ways."""

    low: float
    high: float
    middle: float


@dataclass(frozen=True, slots=True)
class StageSearch:
    trials: tuple[Trial, ...]
    window: Window | None
    strengths: tuple[float | None, ...] = ()
    """In lifting, the lowest that each trial needs, to 100 psi. None where no strength is enough."""


@dataclass(frozen=True, slots=True)
class Remedy:
    row: Row
    """The temporary top strands to add."""
    windows: dict[Stage, Window]


@dataclass(frozen=True, slots=True)
class Search:
    lifting: StageSearch
    hauling: StageSearch
    remedy: Remedy | None
    """Looked for only when a stage has no window."""

    @property
    def ok(self) -> bool:
        return bool(self.lifting.window and self.hauling.window)

    def as_json(self) -> dict[str, Any]:
        remedy: dict[str, Any] | None = None
        if self.remedy:
            remedy = {"count": self.remedy.row.count, "height": self.remedy.row.height}
            remedy |= {stage: asdict(window) for stage, window in self.remedy.windows.items()}
        return {"lifting": _stage_json(self.lifting), "hauling": _stage_json(self.hauling), "top_strands": remedy}


def find_handling(mark: Mark, spec: Profile, tick: float = 1.0) -> Search:
    """Both ends overhang alike, by a whole number of `tick`. All else is as the mark gives it."""
    release = _release(mark, spec)
    found, peaks = {}, {}
    for stage in STAGES:
        positions = Positions(mark, spec, stage, tick)
        grid = positions.grid
        trials = tuple(positions.at(ticks) for ticks in grid)
        peaks[stage] = _climb(positions, max(grid, key=lambda ticks: positions.at(ticks).margin))
        strengths = _strengths(positions, release) if stage == "lifting" else ()
        found[stage] = StageSearch(trials, _window(positions, peaks[stage]), strengths)
    shut = [stage for stage in STAGES if not found[stage].window]
    remedy = _top_strands(mark, spec, tick, peaks, shut[0], bool(release and release.ok)) if shut else None
    return Search(found["lifting"], found["hauling"], remedy)


def with_top_strands(mark: Mark, row: Row) -> Mark:
    """A force that the mark gives as measured grows with the number of strands."""
    more = 1 + row.count / mark.strand_count
    moves: dict[str, Any] = {
        stage: replace(move, prestress=move.prestress * more)
        for stage in STAGES
        if (move := getattr(mark, stage)) and move.prestress
    }
    return replace(mark, rows=(*mark.rows, row), **moves)


def _release(mark: Mark, spec: Profile) -> ReleaseResult | None:
    with np.errstate(all="ignore"):
        prestress, camber = released(mark, spec)
        return check_release(mark, spec, prestress, on_bed=camber.on_bed) if mark.rows else None


def _climb(positions: Positions, start: int) -> int:
    """Uphill in margin by ever shorter steps until a trial passes, so that a window between grid points is found."""
    grid = positions.grid
    here, step = start, grid[-1] - grid[max(len(grid) - 2, 0)]
    while step and not positions.at(here).ok:
        near = [ticks for ticks in (here + step, here - step) if grid[0] <= ticks <= grid[-1]]
        height = positions.at(here).margin
        better = next((ticks for ticks in near if positions.at(ticks).margin > height), None)
        # A summit between two lower neighbours rises little more than they fall.
        if better is None and len(near) == 2 and height + 2 * max(height - positions.at(x).margin for x in near) < 0:
            break
        here, step = (here, step // 2) if better is None else (better, step)
    return here


def _window(positions: Positions, inside: int) -> Window | None:
    if not positions.at(inside).ok:
        return None
    grid = positions.grid
    low = _edge(positions, inside, [ticks for ticks in reversed(grid) if ticks < inside])
    high = _edge(positions, inside, [ticks for ticks in grid if ticks > inside])
    middle = (low + high) // 2 if positions.at((low + high) // 2).ok else inside
    return Window(low * positions.tick, high * positions.tick, middle * positions.tick)


def _edge(positions: Positions, good: int, outward: list[int]) -> int:
    for bad in outward:
        if not positions.at(bad).ok:
            while abs(bad - good) > 1:
                middle = (good + bad) // 2
                good, bad = (middle, bad) if positions.at(middle).ok else (good, middle)
            break
        good = bad
    return good


def _strengths(positions: Positions, release: ReleaseResult | None) -> tuple[float | None, ...]:
    mark, grid = positions.mark, positions.grid
    later = mark.lifting.strength if mark.lifting else None
    least = release.required_strength if release and not later else 1.0
    if least is None:
        return (None,) * len(grid)
    weakest, strongest = math.ceil(least / _STEP - 1e-9), round(max(STRONGEST, mark.concrete.design_strength) / _STEP)
    found: list[int | None] = []
    for ticks in grid:
        if any(found) and not found[-1] and not positions.at(ticks).ok:
            break  # The overhang cracks at any strength, and a longer one is worse.
        guess = next((steps for steps in reversed(found) if steps), weakest)
        found.append(_lowest(positions, ticks, (later or mark.strength_at_release) / _STEP, guess, weakest, strongest))
    return tuple(steps and round(steps * _STEP, 3) for steps in found) + (None,) * (len(grid) - len(found))


def _lowest(positions: Positions, ticks: int, given: float, guess: int, weakest: int, strongest: int) -> int | None:
    """In steps of strength. Each margin is near to straight in 1/√strength, so two trials point at the answer."""
    before, earlier = given, positions.at(ticks)
    # Stronger concrete keeps more prestress, so a capped tension can fail from above: stay below a known pass.
    strongest = max(min(strongest, math.ceil(given - 1e-6)), weakest) if earlier.ok else strongest
    fails, passes = weakest - 1, strongest + 1
    while passes - fails > 1:
        guess = min(max(guess, fails + 1), passes - 1)
        trial = positions.at(ticks, guess * _STEP)
        fails, passes = (fails, guess) if trial.ok else (guess, passes)
        if abs(guess - before) < 0.01:
            continue
        now, run = -(guess**-0.5), before**-0.5 - guess**-0.5
        slopes = {id: (margin - earlier.margins.get(id, -1)) / run for id, margin in trial.margins.items()}
        root = max((now - trial.margins[id] / slope for id, slope in slopes.items() if slope > 1e-9), default=-1)
        stuck = root > -1e-3 or any(slope <= 1e-9 and trial.margins[id] < 0 for id, slope in slopes.items())
        before, earlier = guess, trial
        guess = (passes if passes > strongest else (fails + passes) // 2) if stuck else math.ceil(root**-2)
    return passes if passes <= strongest else None


def _top_strands(
    mark: Mark, spec: Profile, tick: float, peaks: dict[Stage, int], shut: Stage, releases: bool
) -> Remedy | None:
    """The fewest, in pairs, that give both stages a window and do not spoil a release that passed."""
    height = mark.section.depth - _TOP_COVER * tick
    if not mark.strand or not mark.rows or mark.section.family in (Family.PILE, Family.PANEL):
        return None
    for count in range(2, MOST_TOP_STRANDS + 1, 2):
        stronger = with_top_strands(mark, Row(count, height, height, temporary=True))
        opened = {}
        for stage in sorted(STAGES, key=lambda stage: stage != shut):
            positions = Positions(stronger, spec, stage, tick)
            peaks[stage] = _climb(positions, peaks[stage])
            if not positions.at(peaks[stage]).ok:
                break
            opened[stage] = positions
        if len(opened) < len(STAGES) or (releases and not ((release := _release(stronger, spec)) and release.ok)):
            continue
        try:
            row = layout.lay_out(mark.section, stronger.rows, mark.strand.diameter)[-1]
        except BadInput:
            return None
        return Remedy(row, {stage: window for stage in STAGES if (window := _window(opened[stage], peaks[stage]))})
    return None


def trial_json(trial: Trial) -> dict[str, Any]:
    factors = {f"fs_{against}": factor for against, factor in trial.factors.items()}
    return {"overhang": trial.overhang, "ok": trial.ok, "governing": trial.governing.id, **factors}


def _stage_json(stage: StageSearch) -> dict[str, Any]:
    positions = [trial_json(trial) for trial in stage.trials]
    for position, strength in zip(positions, stage.strengths, strict=False):
        position["required_strength"] = strength
    return {"window": stage.window and asdict(stage.window), "positions": positions}
