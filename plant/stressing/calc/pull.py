"""The pull of one group of like strands: what it is worked from, and what comes of it."""

import math
from dataclasses import dataclass

from core.working import Step
from design.specs import Profile
from plant.stressing.calc.plan import BedKind, Harped, Seating, Tensioning

THERMAL_STEP = 50 / 9
"""The 10 °F for which a profile states its thermal rate."""


@dataclass(frozen=True, slots=True)
class Leg:
    """Sloping lengths of a harped strand."""

    count: int
    run: float
    rise: float

    @property
    def slope(self) -> float:
        return math.atan2(self.rise, self.run)

    @property
    def stretch(self) -> float:
        return self.count * (math.hypot(self.run, self.rise) - self.run)


@dataclass(frozen=True, slots=True, kw_only=True)
class Pull:
    bed_kind: BedKind
    bed_length: float
    seating: Seating
    tensioning: Tensioning
    force: float
    area: float
    modulus: float
    grade: float
    legs: tuple[Leg, ...] = ()
    own_shortening: float = 0.0
    """How much the bed shortens during this pull."""
    later_shortening: tuple[float, ...] = (0.0,)
    """How much it shortens afterwards, for each strand in the order of pulling."""
    temperature_difference: float = 0.0
    """Concrete less strand."""
    bed_in_use: float = 1.0
    shared_stroke: float = 0.0
    """The force gained because unlike strands in one gang all move the same distance."""

    @property
    def stretch(self) -> float:
        return sum(leg.stretch for leg in self.legs)

    @property
    def deflected_after(self) -> bool:
        return bool(self.legs) and self.tensioning.harped == Harped.AFTER

    @property
    def length(self) -> float:
        """Along the strand, as it lies while it is pulled."""
        return self.bed_length + (0 if self.deflected_after else self.stretch)

    @property
    def stiffness(self) -> float:
        if bridle := self.tensioning.bridle:
            own = (self.length - bridle.length) / (self.area * self.modulus)
            return 1 / (own + bridle.length / (bridle.area * bridle.modulus))
        return self.area * self.modulus / self.length


@dataclass(frozen=True, slots=True, kw_only=True)
class PullResult:
    basic_elongation: float
    thermal_force: float
    jack_force: float
    gross_elongation: float
    net_elongation: float
    forces_left: tuple[float, ...]
    """In each strand, in the order of pulling, once everything has seated and the concrete is in."""
    dead_end_force: float | None
    """An estimate, where friction takes some of the jack force."""
    steps: tuple[Step, ...]

    @property
    def held_force(self) -> float:
        """The most that a strand holds, seated and deflected, while it waits for the concrete."""
        return max(self.forces_left) + self.thermal_force


def corrected_difference(difference: float, threshold: float) -> float:
    """The temperature difference that is corrected for: all of it from the threshold up, none of it below."""
    return difference if abs(difference) >= threshold - 1e-9 else 0.0


def thermal_force_per_degree(pull: Pull, spec: Profile) -> float:
    if pull.bed_kind == BedKind.SELF_STRESSING:
        return 0.0
    return pull.force * spec.number("stressing.thermal_rate") / 100 / THERMAL_STEP * pull.bed_in_use


def jack_limit(pull: Pull, spec: Profile) -> float:
    """The bridle carries the same force, so the weaker of the two sets the limit."""
    breaking = pull.area * pull.grade
    if bridle := pull.tensioning.bridle:
        breaking = min(breaking, bridle.area * bridle.grade)
    return spec.number("strand.jack_limit") * breaking
