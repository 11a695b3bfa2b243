"""A piece mark, in kip, inch, ksi and hours. In the stages, None means the computed value or the profile's."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from design.engine.sections import Section
from design.engine.strands import Row, Strand
from design.specs import DEFAULT


class Aggregate(StrEnum):
    NORMAL = "normal"
    SAND_LIGHTWEIGHT = "sand-lightweight"
    ALL_LIGHTWEIGHT = "all-lightweight"


@dataclass(frozen=True, slots=True, kw_only=True)
class Concrete:
    release_strength: float
    design_strength: float
    unit_weight: float
    modulus_unit_weight: float | None = None
    release_modulus: float | None = None
    aggregate_factor: float = 1.0
    """K1 in the modulus."""
    aggregate: Aggregate | None = None
    aggregate_size: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class PointLoad:
    at: float
    weight: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Reinforcement:
    """Bars that are provided. An area left out is reported as an amount needed, and is not checked."""

    bonded_area: float | None = None
    """Along the top of the piece, for its whole length."""
    splitting_area: float | None = None
    yield_strength: float = 60.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Storage:
    age: float
    """Of the concrete, which is taken as one day old at release."""
    humidity: float | None = None
    volume_to_surface: float | None = None
    dunnage: float = 0.0
    """From each end."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """What lifting and hauling share."""

    overhang: float
    right_overhang: float | None = None
    strength: float | None = None
    prestress: float | None = None
    camber: float | None = None
    sweep: float | None = None
    placement: float | None = None
    impact: float | None = None
    wind: float = 0.0
    owner_approved: bool = False
    """The owner has approved supports or cables other than those that the specification lists."""

    @property
    def overhangs(self) -> tuple[float, float]:
        return self.overhang, self.overhang if self.right_overhang is None else self.right_overhang


@dataclass(frozen=True, slots=True, kw_only=True)
class Lifting(Move):
    roll_axis_height: float = 0.0
    """Above the top face."""
    cable_angle: float = 90.0
    """Degrees from the horizontal."""
    devices: int = 1
    """At each lift point."""
    device_capacity: float | None = None
    crane_capacity: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Hauling(Move):
    age: float | None = None
    """Of the concrete, as in `Storage`."""
    roll_stiffness: float | None = None
    roll_center_height: float | None = None
    soffit_height: float | None = None
    track: float | None = None
    superelevation: float | None = None
    crown_slope: float | None = None
    speed: float = 0.0
    turn_radius: float | None = None
    max_weight: float | None = None
    max_length: float | None = None
    max_width: float | None = None
    max_height: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Handling:
    """Stripping a panel, a pile or a piece with no prestress."""

    points: tuple[float, ...] = ()
    """From the left end. With none, two at 0.207 of the length from each end."""
    strength: float | None = None
    suction: bool = True
    cable_angle: float = 90.0
    devices: int = 1
    device_capacity: float | None = None
    crane_capacity: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Measured:
    """As built. These drive the mechanics, while the limits on what may be specified still judge the design."""

    strand_stress: float | None = None
    """Anchored in the bed."""
    release_strength: float | None = None


@dataclass(frozen=True, kw_only=True)
class Mark:
    name: str
    section: Section
    length: float
    concrete: Concrete
    strand: Strand | None = None
    rows: tuple[Row, ...] = ()
    spec: str = DEFAULT
    harp_point: float | None = None
    """From each end."""
    bearing: float = 0.0
    point_loads: tuple[PointLoad, ...] = ()
    reinforcement: Reinforcement = Reinforcement()
    storage: Storage | None = None
    lifting: Lifting | None = None
    hauling: Hauling | None = None
    handling: Handling | None = None
    measured: Measured = Measured()

    @cached_property
    def strand_count(self) -> int:
        return sum(row.count for row in self.rows)

    @cached_property
    def strand_area(self) -> float:
        """Of all the strands."""
        return self.strand_count * self.strand.area if self.strand else 0.0

    @cached_property
    def line_weight(self) -> float:
        return self.section.area * self.concrete.unit_weight

    @cached_property
    def weight(self) -> float:
        return self.line_weight * self.length + sum(load.weight for load in self.point_loads)

    @cached_property
    def volume(self) -> float:
        """Of concrete, with the point loads counted as concrete."""
        return self.weight / self.concrete.unit_weight

    @cached_property
    def centre_of_gravity(self) -> float:
        """From the left end."""
        middle = self.length / 2
        return middle + sum(load.weight * (load.at - middle) for load in self.point_loads) / self.weight

    @cached_property
    def strength_at_release(self) -> float:
        """Measured, if it has been; else specified."""
        return given(self.measured.release_strength, self.concrete.release_strength)


def given(value: float | None, default: float) -> float:
    return default if value is None else value
