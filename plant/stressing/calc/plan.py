"""What a stressing sheet is worked from. Kip, inch, ksi and °C; positions run along the bed from one chuck."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Any, Self

from core.errors import BadInput
from core.units import System
from plant.resources.calc import Curve
from plant.stressing.calc.frozen import freeze, thaw

MOST_STRANDS = 400
MOST_PIECES = 100
TOUCHING = 1e-6
"""Two positions closer than this are the same place."""


class BedKind(StrEnum):
    ABUTMENT = "abutment"
    STRUTTED = "strutted"
    SELF_STRESSING = "self-stressing"


class Method(StrEnum):
    SINGLE = "single"
    GANG = "gang"


class Harped(StrEnum):
    BEFORE = "before"
    """The strand is pulled in its deflected place."""
    AFTER = "after"
    """The strand is pulled straight, then deflected."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Seating:
    """Measured movements. The last two occur only in gang tensioning."""

    dead_end: float = 0.0
    live_end: float = 0.0
    splice: float = 0.0
    anchor_rod: float = 0.0
    lock_off: float = 0.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Capacity:
    """The vertical force that one harping device may carry."""

    per_strand: float | None = None
    total: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Bed:
    """A capacity that is None gives a missing check where the cast needs it."""

    kind: BedKind
    length: float
    """Chuck to chuck, in a straight line."""
    force_capacity: float | None = None
    overturning_capacity: float | None = None
    soffit_height: float = 0.0
    """Above the axis about which the overturning capacity is stated."""
    anchor_spacing: float | None = None
    """None where a hold-down can be fixed anywhere."""
    first_anchor: float = 0.0
    hold_down: Capacity = Capacity()
    hold_up: Capacity = Capacity()
    seating: Seating = Seating()
    shortening: float = 0.0
    """Of the bed and its abutments, under all the strands of this cast."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Piece:
    label: str
    start: float
    length: float
    weight: float
    harp_point: float | None = None
    """From each end; half the length for a single hold-down."""

    @property
    def end(self) -> float:
        return self.start + self.length


@dataclass(frozen=True, slots=True, kw_only=True)
class Strand:
    number: int
    lateral: float
    """From the centre line."""
    height: float
    """Above the soffit, at midspan."""
    end_height: float
    force: float
    """The design force, to be left in the strand once the concrete is in."""
    pack: str
    area: float
    modulus: float
    grade: float = 270.0

    @property
    def rise(self) -> float:
        return round(self.end_height - self.height, 6)


@dataclass(frozen=True, slots=True, kw_only=True)
class Bridle:
    """Reused strand that takes the place of part of the chuck-to-chuck length."""

    length: float
    area: float
    modulus: float
    grade: float = 270.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Tensioning:
    method: Method
    initial_force: float
    """In each strand."""
    harped: Harped = Harped.BEFORE
    splices: int = 0
    """In each strand, counting the bridle's."""
    bridle: Bridle | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class SheetPlan:
    bed: Bed
    pieces: tuple[Piece, ...]
    strands: tuple[Strand, ...]
    tensioning: Tensioning
    curve: Curve | None
    """The jack's calibration. For gang tensioning its force is that of all the strands in the pull."""
    system: System = System.US
    """The units of the figures inside notes and instructions, and of the temperature table's steps."""

    def as_json(self) -> dict[str, Any]:
        return freeze(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return thaw(cls, data)


def refuse_impossible(plan: SheetPlan) -> None:
    """Raise `BadInput` for a plan that cannot be true. A plan that is merely unsafe fails a check instead."""
    bed = plan.bed
    for field, value, kinds in (
        ("bed.kind", bed.kind, BedKind),
        ("tensioning.method", plan.tensioning.method, Method),
        ("tensioning.harped", plan.tensioning.harped, Harped),
    ):
        if value not in tuple(kinds):
            raise BadInput(f"This must be one of {', '.join(kinds)}.", field=field)
    _sizes("bed", bed, "length force_capacity overturning_capacity anchor_spacing", "shortening first_anchor")
    _sizes("bed", bed, any_sign="soffit_height")
    _sizes("bed.seating", bed.seating, or_zero="dead_end live_end splice anchor_rod lock_off")
    _sizes("bed.hold_down", bed.hold_down, or_zero="per_strand total")
    _sizes("bed.hold_up", bed.hold_up, or_zero="per_strand total")
    _sizes("tensioning", plan.tensioning, "initial_force", "splices")
    _refuse_strands(plan)
    _refuse_pieces(plan)
    if bridle := plan.tensioning.bridle:
        _sizes("tensioning.bridle", bridle, "length area modulus grade")
        free = max(min(piece.start for piece in plan.pieces), bed.length - max(piece.end for piece in plan.pieces))
        if bridle.length > free + TOUCHING:
            raise BadInput("The bridle is so long that it would end inside a piece.", field="tensioning.bridle.length")
        if not plan.tensioning.splices:
            raise BadInput("A bridle is joined by a splice: count it here.", field="tensioning.splices")


def _refuse_strands(plan: SheetPlan) -> None:
    if not 1 <= len(plan.strands) <= MOST_STRANDS:
        raise BadInput(f"A sheet needs from 1 to {MOST_STRANDS} strands.", field="strands")
    number, times = Counter(strand.number for strand in plan.strands).most_common(1)[0]
    if times > 1:
        raise BadInput(f"More than one strand has the number {number}.", field="strands")
    for index, strand in enumerate(plan.strands, 1):
        _sizes(f"strands[{index}]", strand, "force area modulus grade", "height end_height", "lateral")
        if strand.rise < 0:
            raise BadInput(
                "A strand cannot be lower at the ends than at midspan.", field=f"strands[{index}].end_height"
            )
        if plan.tensioning.initial_force >= strand.force:
            raise BadInput(
                f"This must be less than the design force of strand {strand.number}.", field="tensioning.initial_force"
            )


def _refuse_pieces(plan: SheetPlan) -> None:
    if not 1 <= len(plan.pieces) <= MOST_PIECES:
        raise BadInput(f"A sheet needs from 1 to {MOST_PIECES} pieces.", field="pieces")
    harped = any(strand.rise for strand in plan.strands)
    for index, piece in enumerate(plan.pieces, 1):
        name = f"pieces[{index}]"
        _sizes(name, piece, "length weight harp_point" if harped else "length weight", "start")
        if piece.end > plan.bed.length + TOUCHING:
            raise BadInput(f"{piece.label} runs past the end of the bed.", field=f"{name}.start")
        if harped and (piece.harp_point is None or piece.harp_point > piece.length / 2 + TOUCHING):
            raise BadInput(
                f"The line has harped strands, so {piece.label} needs a harp point no farther in than its middle.",
                field=f"{name}.harp_point",
            )
    for one, other in pairwise(sorted(plan.pieces, key=lambda piece: piece.start)):
        if other.start < one.end - TOUCHING:
            raise BadInput(f"{one.label} and {other.label} overlap.", field="pieces")


def _sizes(path: str, record: object, above_zero: str = "", or_zero: str = "", any_sign: str = "") -> None:
    for names, least, words in (
        (above_zero, 1e-6, " above zero"),
        (or_zero, 0, ", zero or more"),
        (any_sign, -1e9, ""),
    ):
        for name in names.split():
            value = getattr(record, name)
            if value is not None and not least <= value < 1e9:
                raise BadInput(f"This must be a number{words}.", field=f"{path}.{name}")
