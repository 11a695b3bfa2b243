"""What was measured of a piece, and the design's checks run again on it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import fmean
from typing import Protocol

from core import clock
from core.checks import Check, Status
from core.people.models import Plant
from core.units import Measure, show
from design import engine
from plant.casts.memo import remembered
from plant.casts.models import Cast, Hold, Piece
from qc.camber.models import CamberReading
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds import calc
from qc.holds.models import Load, SignOff
from qc.tensioning.pulled import pulled
from qc.tolerances.checks import lift_points

PREFIX = "as_built."
STRENGTH_USED = f"{PREFIX}strength"
_UNKNOWN = "It needs: {}."


class Strength(Protocol):
    @property
    def strength(self) -> float: ...


def force_share(cast: Cast) -> float | None:
    """None while the force in any strand is unknown."""
    if not cast.pretensioned:
        return 1.0
    return strands.force_share if (strands := pulled(cast)) else None


def release_strength(cast: Cast) -> float | None:
    """What release was signed on, whether cylinders or maturity, unless the cylinders have been corrected since."""

    def work() -> float | None:
        test = cylinders.latest(cast, Purpose.RELEASE)
        signed = SignOff.objects.filter(cast=cast, hold=Hold.RELEASE).select_related("signature").first()
        if signed:
            frozen = signed.signature.frozen
            seen = {(one["kind"], one["id"]) for one in frozen["evidence"]}
            corrected = test and test.corrects_id and (test._meta.label_lower, test.pk) not in seen
            used = [one["value"] for part in frozen["parts"] for one in part["checks"] if one["id"] == STRENGTH_USED]
            if used and not corrected:
                return float(used[0])
        return test.strength if test else None

    return remembered("release strength", cast, work)


def _named(checks: Iterable[Check], key: str = "", prefix: str = "") -> list[Check]:
    return [replace(check, id=f"{PREFIX}{key}{check.id}", label=f"{prefix}{check.label}") for check in checks]


def _lacking(inputs: dict[str, object]) -> str:
    return ", ".join(name for name, value in inputs.items() if value is None)


def at_release(cast: Cast, pieces: Sequence[Piece], test: Strength | None) -> list[Check]:
    """Release and lifting, with the force left in the strands, the concrete's strength and the lift points."""
    share, spec = force_share(cast), cast.job.profile
    if share is None or test is None:
        note = _UNKNOWN.format(_lacking({"a force for every strand": share, "a release test": test}))
        return [Check.that(f"{PREFIX}release", "Release stresses and lifting, as built", None, note=note)]
    note = f"And {share:.1%} of the design force in the strands." if pieces[0].design.rows else ""
    label = "The strength that these checks are worked with"
    checks = {
        STRENGTH_USED: Check(STRENGTH_USED, label, Status.PASS, test.strength, measure=Measure.STRENGTH, note=note)
    }
    several = len({piece.revision_id for piece in pieces}) > 1
    for piece in pieces:
        found = calc.Found(force_share=share, release_strength=test.strength, lift_points=lift_points(piece))
        mark = piece.revision.mark
        for check in calc.at_release(piece.design, found, spec):
            if found.lift_points and not check.id.startswith("release."):
                (named,) = _named([check], f"{mark.pk}.piece{piece.place}.", f"{piece}: ")
            else:
                (named,) = _named([check], f"{mark.pk}.", f"{mark}: " if several else "")
            checks[named.id] = named
    return list(checks.values())


class AsBuilt:
    """One piece. Give a `load` to see what a plan that is not saved would do."""

    def __init__(self, piece: Piece, load: Load | None = None) -> None:
        self.piece, self.design, self.spec = piece, piece.design, piece.job.profile
        if load:
            self.load = load

    @cached_property
    def load(self) -> Load | None:
        return Load.objects.filter(piece=self.piece).select_related("rig").first()

    @cached_property
    def _readings(self) -> list[CamberReading]:
        """The last in the shade, since the sun adds camber, and the last of all."""
        readings = list(CamberReading.current(piece=self.piece))
        return [*[one for one in readings if not one.in_sun][-1:], *readings[-1:]]

    @property
    def reading(self) -> CamberReading | None:
        return next(iter(self._readings), None)

    @property
    def read_after(self) -> float:
        """Hours from release to the reading of camber."""
        released = self.piece.cast.released_at
        return max(0.0, clock.hours(released, self.reading.measured_at)) if released and self.reading else 0.0

    @cached_property
    def found(self) -> calc.Found:
        cast, reading = self.piece.cast, self.reading
        test, cored = cylinders.latest(cast, Purpose.DESIGN), cylinders.cores([self.piece], Purpose.DESIGN)[-1:]
        strengths = [fmean(core.corrected(self.spec) for core in one.cylinders) for one in cored]
        return calc.Found(
            force_share=force_share(cast),
            release_strength=release_strength(cast),
            strength=min([*strengths, *([test.strength] if test else [])], default=None),
            camber=reading.camber if reading else None,
            dunnage=reading.dunnage if reading else 0.0,
            sweep=max((one.sweep for one in self._readings), default=None),
            lift_points=lift_points(self.piece),
        )

    @cached_property
    def haul(self) -> engine.Hauling:
        """As planned; or, before there is a plan, as designed."""
        haul, load, plant = calc.designed_haul(self.design), self.load, Plant.current()
        if load is None:
            return haul
        # A load that is late is checked for the day on which it does leave.
        day = max(load.ships_on, plant.day(self.piece.shipped_at))
        age = 24.0 * max((day - plant.day(self.piece.cast.poured_at)).days, 1)
        designed = self.spec.number("hauling.superelevation") if haul.superelevation is None else haul.superelevation
        slope = max(designed, (load.cross_slope or 0) / 100)
        return replace(load.rig.carrying(calc.moved(haul, load.overhangs)), age=age, superelevation=slope)

    @cached_property
    def lacking(self) -> str:
        found = self.found
        inputs = {
            "a force for every strand": found.force_share,
            "a release strength": found.release_strength,
            "a design strength test": found.strength,
        }
        # A panel or a pile that lies flat does not roll, and may never have its sweep read.
        read = {"a reading of camber and sweep": found.sweep} if self.design.hauling or self.design.lifting else {}
        return _lacking({**inputs, **read})

    def lifting(self) -> list[Check]:
        """Onto the truck."""
        if self.design.lifting and self.lacking:
            note = _UNKNOWN.format(self.lacking)
            return [Check.that(f"{PREFIX}yard.lifting", "Lifting in the yard, as built", None, note=note)]
        return _named(calc.in_the_yard(self.design, self.found, self.spec), "yard.")

    def hauling(self) -> list[Check]:
        load, label = self.load, "Hauling, as built"
        if load is None:
            return [Check.that(f"{PREFIX}hauling", label, None, note=_UNKNOWN.format("a plan for the load"))]
        if self.lacking:
            checks = [Check.that("hauling", label, None, note=_UNKNOWN.format(self.lacking))]
        else:
            checks = list(calc.on_the_truck(self.design, self.found, self.haul, self.spec))
        # A check with no number is told by its note, and a disposition on one load must not cover another.
        left, right = (show(end, Measure.SPAN, self.piece.job.system) for end in load.overhangs)
        on = f"On {load.rig}, with supports {left} and {right} from the ends."
        return _named(replace(one, note=f"{one.note} {on}".strip()) if one.value is None else one for one in checks)

    def slope(self) -> calc.Slope | None:
        if self.load is None or self.lacking:
            return None
        return calc.greatest_slope(self.design, self.found, self.haul, self.spec)
