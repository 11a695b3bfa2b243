"""A mark's mechanics, run again on what was measured. Whatever was not measured is taken as designed."""

import json
from dataclasses import dataclass, field, replace
from functools import lru_cache

from core.checks import Check
from core.errors import BadInput
from design import engine
from design.engine.camber import sag
from design.engine.concrete import later_modulus
from design.engine.handling import BEST_OVERHANG
from design.engine.hauling import weight_checks
from design.specs import Profile

Ends = tuple[float, float]
"""Distances from the left end and from the right end."""
STEEPEST_SLOPE = 300
"""In thousandths. No road is steeper, so the search for the greatest cross slope ends here."""
_OF_THE_ROUTE = {f"hauling.{name}" for name in ("weight", "length", "width", "height", "overhang")}


@dataclass(frozen=True, slots=True, kw_only=True)
class Found:
    force_share: float | None = None
    """Of the design force, over all strands."""
    release_strength: float | None = None
    strength: float | None = None
    """In the yard."""
    camber: float | None = None
    dunnage: float = 0.0
    """On which the camber was read."""
    sweep: float | None = None
    lift_points: Ends | None = None


@dataclass(frozen=True, slots=True)
class Slope:
    greatest: float | None
    """None where the load fails even on a level road."""
    governed_by: str


@dataclass(frozen=True)
class _Spec:
    """A profile, as a cache's key."""

    values: str
    profile: Profile = field(compare=False)


def _keyed(spec: Profile) -> _Spec:
    return _Spec(json.dumps(spec.as_json()), spec)


@lru_cache(maxsize=4096)
def _checks(mark: engine.Mark, spec: _Spec, *stages: str) -> tuple[Check, ...]:
    result = engine.check_mark(mark, spec.profile)
    return tuple(check for stage in stages if (worked := getattr(result, stage)) for check in worked.checks)


def _built(design: engine.Mark, found: Found) -> engine.Mark:
    stress = design.strand.stress * found.force_share if design.strand and found.force_share is not None else None
    measured = engine.Measured(strand_stress=stress, release_strength=found.release_strength)
    return replace(design, measured=measured, lifting=None, hauling=None, handling=None, storage=None)


def _lifting(design: engine.Mark, found: Found) -> engine.Lifting | None:
    if design.lifting is None:
        return None
    left, right = found.lift_points or design.lifting.overhangs
    # What the mark assumed in place of computed values gives way to what was measured.
    return replace(design.lifting, overhang=left, right_overhang=right, strength=None, prestress=None, camber=None)


def _handling(design: engine.Mark, ends: Ends | None) -> engine.Handling | None:
    if design.handling is None and (design.rows or design.lifting):
        return None
    handling = design.handling or engine.Handling()
    points = (ends[0], *handling.points[1:-1], design.length - ends[1]) if ends else handling.points
    return replace(handling, points=tuple(sorted(points)), strength=None)


def at_release(design: engine.Mark, found: Found, spec: Profile) -> tuple[Check, ...]:
    """Release, and the lift out of the form, when there is no camber or sweep to read yet."""
    moves = replace(_built(design, found), lifting=_lifting(design, found))
    moves = replace(moves, handling=_handling(design, found.lift_points))
    return _checks(moves, _keyed(spec), "release", "handling", "lifting")


def in_the_yard(design: engine.Mark, found: Found, spec: Profile) -> tuple[Check, ...]:
    """A later lift. It keeps the prestress of the day of release, which leaves the top flange the least compression."""
    if (lift := _lifting(design, found)) is None:
        return ()
    camber = camber_on(design, found, spec, lift.overhangs)
    lift = replace(lift, strength=found.strength, camber=camber, sweep=_either(found.sweep, lift.sweep))
    return _checks(replace(_built(design, found), lifting=lift), _keyed(spec), "lifting")


def on_the_truck(design: engine.Mark, found: Found, haul: engine.Hauling, spec: Profile) -> tuple[Check, ...]:
    if not on_two_supports(design):
        handling = _handling(design, haul.overhangs)
        assert handling is not None
        resting = replace(
            handling, suction=False, cable_angle=90.0, device_capacity=None, strength=_later(design, found)
        )
        checks = _checks(replace(_built(design, found), handling=resting), _keyed(spec), "handling")
        return (*map(_as_hauling, checks), *weight_checks(design, haul))
    camber = _either(camber_on(design, found, spec, haul.overhangs), haul.camber)
    sweep, strength = _either(found.sweep, haul.sweep), _either(found.strength, haul.strength)
    haul = replace(haul, strength=strength, prestress=None, camber=camber, sweep=sweep)
    return _checks(replace(_built(design, found), hauling=haul), _keyed(spec), "hauling")


def _as_hauling(check: Check) -> Check:
    label, note = check.label.replace("in stripping", "on its supports"), check.note.replace("hanging free", "at rest")
    return replace(check, id=check.id.replace("handling", "hauling"), label=label, note=note)


def on_two_supports(design: engine.Mark) -> bool:
    """A pile or a panel that needs more than two lift points rides on as many supports."""
    return design.hauling is not None or design.handling is None or len(design.handling.points) <= 2


def designed_lift(design: engine.Mark) -> Ends:
    if design.lifting:
        return design.lifting.overhangs
    points = design.handling.points if design.handling else ()
    best = BEST_OVERHANG * design.length
    return (points[0], design.length - points[-1]) if points else (best, best)


def designed_haul(design: engine.Mark) -> engine.Hauling:
    """A mark that says nothing of hauling is carried under its lift points."""
    left, right = designed_lift(design)
    return design.hauling or engine.Hauling(overhang=left, right_overhang=right)


def moved(haul: engine.Hauling, ends: Ends) -> engine.Hauling:
    """The owner's approval of the mark's supports does not reach to ones further in."""
    approved = haul.owner_approved and max(ends) <= max(haul.overhangs) + 1e-6
    return replace(haul, overhang=ends[0], right_overhang=ends[1], owner_approved=approved)


def camber_on(design: engine.Mark, found: Found, spec: Profile, ends: Ends) -> float | None:
    """The camber that was read, once the piece has moved from its dunnage to other supports."""
    if found.camber is None:
        return None
    modulus = later_modulus(design.concrete, _later(design, found), spec)
    return found.camber + sag(design, modulus, (found.dunnage, found.dunnage)) - sag(design, modulus, ends)


def greatest_slope(design: engine.Mark, found: Found, haul: engine.Hauling, spec: Profile) -> Slope | None:
    """The steepest superelevation, in whole thousandths, at which every factor of safety and every stress holds."""
    if not on_two_supports(design):
        return None

    def failing(thousandths: int) -> list[str]:
        slope = thousandths / 1000
        crown = min(slope, _either(haul.crown_slope, spec.number("hauling.crown_slope")) or 0.0)
        checks = on_the_truck(design, found, replace(haul, superelevation=slope, crown_slope=crown), spec)
        return [check.label for check in checks if not check.passed and check.id not in _OF_THE_ROUTE]

    if level := failing(0):
        return Slope(None, level[0])
    holds, fails, why = 0, STEEPEST_SLOPE + 1, "The end of the range that is checked"
    while fails - holds > 1:
        middle = (holds + fails) // 2
        if more := failing(middle):
            fails, why = middle, more[0]
        else:
            holds = middle
    return Slope(holds / 1000, why)


def without_strands(design: engine.Mark, missing: dict[int, int]) -> engine.Mark:
    """`missing` is a count for each row, numbered from 1. They are taken to leave the piece symmetrical."""
    for number, count in missing.items():
        if not 1 <= number <= len(design.rows):
            raise BadInput(f"This mark has no row {number}.", field="missing")
        if not 0 < count <= design.rows[number - 1].count:
            raise BadInput(f"Row {number} has {design.rows[number - 1].count} strands.", field="missing")
    left = [(row, row.count - missing.get(number, 0)) for number, row in enumerate(design.rows, 1)]
    rows = tuple(replace(row, count=count, lateral=row.lateral[:count]) for row, count in left if count)
    if missing and not rows:
        raise BadInput("This leaves no strand.", field="missing")
    return replace(design, rows=rows)


def require_balanced(design: engine.Mark, ends: Ends, *fields: str) -> None:
    reach = (design.centre_of_gravity, design.length - design.centre_of_gravity)
    for overhang, most, name in zip(ends, reach, fields, strict=True):
        if not 0 <= overhang < most - 1:
            raise BadInput("This is at or past the middle of the piece, which would tip off.", field=name)


def _later(design: engine.Mark, found: Found) -> float:
    return design.concrete.design_strength if found.strength is None else found.strength


def _either(measured: float | None, assumed: float | None) -> float | None:
    return assumed if measured is None else measured
