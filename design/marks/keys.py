"""What people call each key of a mark file. The editor, the list of changes and the report are made from this."""

from dataclasses import dataclass
from enum import Enum, auto

from core.units import Measure
from design import engine
from design.engine.mark import Aggregate
from design.engine.strands import USUAL_GRADE


class Kind(Enum):
    TEXT = auto()
    FLAG = auto()
    CHOICE = auto()
    STRAND_SIZE = auto()
    AMOUNT = auto()
    AMOUNTS = auto()
    OUTLINE = auto()
    VOIDS = auto()


@dataclass(frozen=True)
class Key:
    name: str
    label: str
    measure: Measure = Measure.RATIO
    help: str = ""
    kind: Kind = Kind.AMOUNT
    choices: tuple[str, ...] = ()
    main: bool = False
    """Most marks give it, so the editor does not fold it away."""
    rule: str = ""
    """The profile's rule that holds where the mark is silent."""
    default: float | None = None
    """What the engine takes where the mark is silent."""


@dataclass(frozen=True)
class Group:
    table: str
    """Empty for the top level."""
    title: str
    keys: tuple[Key, ...]

    def path(self, key: Key) -> str:
        return f"{self.table}.{key.name}" if self.table else key.name

    def field(self, key: Key) -> str:
        """The key's name in a form. A list's keys are named within their row."""
        return key.name if self in LISTS else self.path(key).replace(".", "_")


def _move(stage: str, point: str, strength: str, excused: str) -> tuple[Key, ...]:
    worked = "Empty to have it worked out."
    return (
        Key("overhang", f"End to {point}", Measure.SPAN, excused, main=True),
        Key("right_overhang", f"Right end to {point}", Measure.SPAN, "If the ends differ."),
        Key("strength", f"Strength in {stage}", Measure.STRENGTH, f"Empty for the {strength} strength."),
        Key("prestress", f"Prestress force in {stage}", Measure.FORCE, worked),
        Key("camber", f"Camber in {stage}", Measure.LENGTH, worked),
        Key("sweep", f"Sweep in {stage}", Measure.LENGTH, rule=f"{stage}.sweep"),
        Key("placement", f"Off centre in {stage}", Measure.LENGTH, rule=f"{stage}.placement"),
        Key("impact", f"Impact in {stage}", Measure.RATIO, "0.2 is 20%.", rule=f"{stage}.impact"),
        Key("wind", f"Wind in {stage}", Measure.WIND),
    )


def _rig(name: str, label: str, measure: Measure, help: str = "", main: bool = False) -> Key:
    return Key(name, label, measure, help, main=main, rule=f"hauling.{name}")


PIECE = Group("", "Piece", (
    Key("mark", "Mark", kind=Kind.TEXT, main=True),
    Key("length", "Length", Measure.SPAN, main=True),
    Key("harp_point", "End to harp point", Measure.SPAN, main=True),
    Key("bearing", "End to bearing centre", Measure.LENGTH, main=True),
))  # fmt: skip

SECTION = Group("section", "Section", (
    Key("name", "Name of the section", kind=Kind.TEXT),
    Key("family", "Kind of piece", help="It picks the limits and tolerances.", kind=Kind.CHOICE,
        choices=tuple(engine.Family)),
    Key("width", "Width", Measure.LENGTH, "Of an octagon, across the flats."),
    Key("depth", "Depth", Measure.LENGTH),
    Key("void", "Diameter of the void", Measure.LENGTH),
    Key("web_width", "Thinnest web", Measure.LENGTH, "Empty to read it from the outline."),
    Key("bulb_tee", "It is a bulb-tee", kind=Kind.FLAG),
    Key("points", "Corners of the outline", Measure.LENGTH,
        "One corner a line, in order round the whole section: across, then up. Two columns can be pasted.",
        Kind.OUTLINE),
    Key("voids", "Corners of the voids", Measure.LENGTH, "The same, with an empty line between voids.", Kind.VOIDS),
))  # fmt: skip

ROWS = Group("rows", "Rows of strand", (
    Key("count", "Strands", Measure.COUNT, main=True),
    Key("height", "Height", Measure.LENGTH, main=True),
    Key("end_height", "End height, if harped", Measure.LENGTH),
    Key("debond", "Debonded length", Measure.SPAN),
    Key("temporary", "Temporary", kind=Kind.FLAG),
    Key("lateral", "Places across", Measure.LENGTH, kind=Kind.AMOUNTS),
))  # fmt: skip

POINT_LOADS = Group("point_loads", "Diaphragms and other point loads", (
    Key("at", "From the left end", Measure.SPAN, main=True),
    Key("weight", "Weight", Measure.FORCE, main=True),
))  # fmt: skip

STRAND = Group("strand", "Strand", (
    Key("size", "Strand size", kind=Kind.STRAND_SIZE, main=True),
    Key("stress", "Stress before release", Measure.STEEL_STRESS, main=True),
    Key("grade", "Grade", Measure.STEEL_STRESS, default=USUAL_GRADE),
    Key("time_to_release", "Time from anchoring to release", Measure.HOURS, "For relaxation in the bed."),
    Key("jacking_stress", "Stress at the jack", Measure.STEEL_STRESS),
))  # fmt: skip

CONCRETE = Group("concrete", "Concrete", (
    Key("release_strength", "Release strength", Measure.STRENGTH, main=True),
    Key("design_strength", "Design strength", Measure.STRENGTH, main=True),
    Key("unit_weight", "Unit weight", Measure.UNIT_WEIGHT, main=True),
    Key("modulus_unit_weight", "Unit weight for the modulus", Measure.UNIT_WEIGHT, "Without the steel."),
    Key("release_modulus", "Measured modulus at release", Measure.MODULUS),
    Key("aggregate_factor", "Aggregate factor K1"),
    Key("aggregate", "Aggregate", kind=Kind.CHOICE, choices=tuple(Aggregate)),
    Key("aggregate_size", "Aggregate size", Measure.LENGTH),
))  # fmt: skip

REINFORCEMENT = Group("reinforcement", "Bars", (
    Key("bonded_area", "Bonded steel in the top", Measure.STEEL_AREA, "It raises the tension limit.", main=True),
    Key("splitting_area", "Splitting steel at each end", Measure.STEEL_AREA, main=True),
    Key("yield_strength", "Yield strength of the bars", Measure.STEEL_STRESS,
        default=engine.Reinforcement().yield_strength),
))  # fmt: skip

LIFTING = Group("lifting", "Lifting", (
    *_move("lifting", "lift point", "release", "A panel or a pile may have its stripping checked instead."),
    Key("cable_angle", "Cable angle", Measure.ANGLE, "From the horizontal. Empty for vertical.", main=True),
    Key("roll_axis_height", "Roll axis above the top", Measure.LENGTH, "For a rigid yoke."),
    Key("devices", "Devices at each lift point", Measure.COUNT),
    Key("device_capacity", "Safe load of a lifting device", Measure.FORCE),
    Key("crane_capacity", "Capacity of the crane", Measure.WEIGHT),
    Key("owner_approved", "The owner has approved these cables", kind=Kind.FLAG),
))  # fmt: skip

HAULING = Group("hauling", "Hauling", (
    *_move("hauling", "truck support", "design", "A panel or a pile may go without."),
    _rig("roll_stiffness", "Roll stiffness", Measure.ROLL_STIFFNESS, main=True),
    _rig("roll_center_height", "Roll centre above the road", Measure.LENGTH),
    _rig("soffit_height", "Soffit above the road", Measure.LENGTH),
    _rig("track", "Track", Measure.LENGTH),
    _rig("superelevation", "Steepest cross slope", Measure.RATIO, "0.06 is 6%."),
    _rig("crown_slope", "Crown slope", Measure.RATIO),
    _rig("age", "Age at hauling", Measure.DAYS),
    Key("speed", "Speed in a turn", Measure.SPEED),
    Key("turn_radius", "Radius of the turn", Measure.SPAN),
    Key("max_weight", "Heaviest load on the route", Measure.WEIGHT),
    Key("max_length", "Longest load on the route", Measure.SPAN),
    Key("max_width", "Widest load on the route", Measure.SPAN),
    Key("max_height", "Tallest load on the route", Measure.SPAN),
    Key("owner_approved", "The owner has approved these supports", kind=Kind.FLAG),
))  # fmt: skip

STORAGE = Group("storage", "Storage", (
    Key("age", "Age in storage", Measure.DAYS, "The other values here need it."),
    Key("humidity", "Relative humidity", Measure.PERCENT, rule="storage.humidity"),
    Key("volume_to_surface", "Volume ÷ surface", Measure.LENGTH, "Empty to read it from the outline."),
    Key("dunnage", "End to dunnage", Measure.SPAN),
))  # fmt: skip

HANDLING = Group("handling", "Stripping a panel or a pile", (
    Key("points", "Stripping points", Measure.SPAN,
        "From the left end, with ; between. Empty for two, at 0.207 of the length.", Kind.AMOUNTS),
    Key("strength", "Strength in stripping", Measure.STRENGTH, "Empty for the release strength."),
    Key("cable_angle", "Cable angle in stripping", Measure.ANGLE),
    Key("devices", "Devices at each stripping point", Measure.COUNT),
    Key("device_capacity", "Safe load of a stripping device", Measure.FORCE),
    Key("crane_capacity", "Capacity of the stripping crane", Measure.WEIGHT),
    Key("suction", "Count form suction", kind=Kind.FLAG),
))  # fmt: skip

TABLES = (PIECE, SECTION, STRAND, CONCRETE, REINFORCEMENT, LIFTING, HAULING, STORAGE, HANDLING)
LISTS = (ROWS, POINT_LOADS)
SHAPES = {
    "rectangle": "Rectangle or panel",
    "square-pile": "Square pile",
    "octagonal-pile": "Octagonal pile",
    "outline": "Own outline",
}
