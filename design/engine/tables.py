"""The keys of a mark file, each with the range outside which it cannot be true."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from core.errors import BadInput
from core.inputs import Table, quantity
from core.units import Measure, parse
from design.engine.catalogue import standard_section
from design.engine.mark import Aggregate
from design.engine.sections import Family
from design.engine.strands import USUAL_GRADE
from design.specs import DEFAULT


@dataclass(frozen=True)
class Within:
    """A quantity whose range the editor and the spreadsheet import can look up."""

    measure: Measure
    low: str
    high: str

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return quantity(self.measure, self.low, self.high).__get_pydantic_core_schema__(source, handler)


def _share(most: float) -> BeforeValidator:
    """A ratio, typed as 0.06 or as 6%."""

    def read(typed: Any) -> float:
        percent = isinstance(typed, str) and typed.strip().endswith("%")
        value = parse(typed, Measure.PERCENT) / 100 if percent else parse(typed, Measure.RATIO)
        if not 0 <= value <= most:
            raise BadInput(f"“{typed}” cannot be right: it must be from 0 to {most}, which is “{most:.0%}”.")
        return value

    return BeforeValidator(read)


def _count(most: int) -> BeforeValidator:
    def read(typed: Any) -> int:
        value = parse(typed, Measure.COUNT)
        if not 1 <= value <= most:
            raise BadInput(f"“{typed}” cannot be right: it must be from 1 to {most}.")
        return int(value)

    return BeforeValidator(read)


def _grade(typed: Any) -> float:
    """270, “270 ksi” and “1860 MPa” are the same grade."""
    bare = str(typed).strip().replace(".", "", 1).isdecimal()
    value = parse(f"{typed} {'ksi' if float(typed) < 1000 else 'MPa'}" if bare else typed, Measure.STEEL_STRESS)
    for grade in (250.0, 270.0):
        if abs(value - grade) < 1:
            return grade
    raise BadInput(f"“{typed}” is not a grade of strand. Use Grade 270 (1860 MPa) or Grade 250 (1725 MPa).")


def _one_line(typed: Any) -> Any:
    # TOML can spell a NUL, which PostgreSQL cannot store.
    if isinstance(typed, str) and any(letter < " " for letter in typed.strip()):
        raise BadInput("A name is one line, with no control characters.")
    return typed


def _named(typed: Any) -> Any:
    if isinstance(typed, str):
        return {"shape": "catalogue", "name": standard_section(typed).name}
    return typed


Name = Annotated[str, Field(max_length=60), BeforeValidator(_one_line)]
Along = Annotated[float, Within(Measure.SPAN, "0 ft", "300 ft")]
Height = Annotated[float, Within(Measure.LENGTH, "0 in", "240 in")]
Size = Annotated[float, Within(Measure.LENGTH, "1 in", "240 in")]
Across = Annotated[float, Within(Measure.LENGTH, "-240 in", "240 in")]
Offset = Annotated[float, Within(Measure.LENGTH, "-36 in", "36 in")]
Strength = Annotated[float, Within(Measure.STRENGTH, "1,000 psi", "20,000 psi")]
UnitWeight = Annotated[float, Within(Measure.UNIT_WEIGHT, "80 pcf", "200 pcf")]
StrandStress = Annotated[float, Within(Measure.STEEL_STRESS, "10 ksi", "270 ksi")]
Capacity = Annotated[float, Within(Measure.FORCE, "0.01 kip", "5000 kip")]
Payload = Annotated[float, Within(Measure.WEIGHT, "10 lb", "5,000,000 lb")]
BarArea = Annotated[float, Within(Measure.STEEL_AREA, "0 in²", "100 in²")]
Age = Annotated[float, Within(Measure.DAYS, "0 d", "36500 d")]
CableAngle = Annotated[float, Within(Measure.ANGLE, "10°", "90°")]
Clearance = Annotated[float, Within(Measure.SPAN, "1 ft", "1000 ft")]
Points = Annotated[list[Annotated[list[Across], Field(min_length=2, max_length=2)]], Field(max_length=200)]


class SectionTable(Table):
    shape: Literal["catalogue", "rectangle", "square-pile", "octagonal-pile", "outline"]
    name: Name | None = None
    family: Annotated[Family, Field(strict=False)] | None = None
    bulb_tee: bool = False
    width: Size | None = None
    depth: Size | None = None
    void: Size | None = None
    points: Points | None = None
    voids: Annotated[list[Points], Field(max_length=12)] = []
    web_width: Size | None = None


class RowTable(Table):
    count: Annotated[int, _count(100)]
    height: Height
    end_height: Height | None = None
    debond: Along = 0.0
    temporary: bool = False
    lateral: Annotated[list[Across], Field(max_length=100)] = []


class PointLoadTable(Table):
    at: Along
    weight: Annotated[float, Within(Measure.FORCE, "0 kip", "100 kip")]


class ConcreteTable(Table):
    release_strength: Strength
    design_strength: Strength
    unit_weight: UnitWeight
    modulus_unit_weight: UnitWeight | None = None
    release_modulus: Annotated[float, Within(Measure.MODULUS, "1000 ksi", "10000 ksi")] | None = None
    aggregate_factor: Annotated[float, Within(Measure.RATIO, "0.5", "1.5")] = 1.0
    aggregate: Annotated[Aggregate, Field(strict=False)] | None = None
    aggregate_size: Annotated[float, Within(Measure.LENGTH, "0.1 in", "3 in")] | None = None


class StrandTable(Table):
    size: str
    stress: StrandStress
    grade: Annotated[float, BeforeValidator(_grade)] = USUAL_GRADE
    time_to_release: Annotated[float, Within(Measure.HOURS, "0 h", "60 d")] | None = None
    jacking_stress: StrandStress | None = None


class ReinforcementTable(Table):
    bonded_area: BarArea | None = None
    splitting_area: BarArea | None = None
    yield_strength: Annotated[float, Within(Measure.STEEL_STRESS, "30 ksi", "120 ksi")] = 60.0


class StorageTable(Table):
    age: Age
    humidity: Annotated[float, Within(Measure.PERCENT, "5%", "100%")] | None = None
    volume_to_surface: Annotated[float, Within(Measure.LENGTH, "0.25 in", "30 in")] | None = None
    dunnage: Along = 0.0


class MoveTable(Table):
    overhang: Along
    right_overhang: Along | None = None
    strength: Strength | None = None
    prestress: Annotated[float, Within(Measure.FORCE, "0 kip", "20000 kip")] | None = None
    camber: Offset | None = None
    sweep: Offset | None = None
    placement: Offset | None = None
    impact: Annotated[float, _share(0.9)] | None = None
    wind: Annotated[float, Within(Measure.WIND, "0 psf", "150 psf")] = 0.0
    owner_approved: bool = False


class LiftingTable(MoveTable):
    roll_axis_height: Across = 0.0
    cable_angle: CableAngle = 90.0
    devices: Annotated[int, _count(20)] = 1
    device_capacity: Capacity | None = None
    crane_capacity: Payload | None = None


class HaulingTable(MoveTable):
    age: Age | None = None
    roll_stiffness: Annotated[float, Within(Measure.ROLL_STIFFNESS, "100 kip·in/rad", "1e7 kip·in/rad")] | None = None
    roll_center_height: Height | None = None
    soffit_height: Height | None = None
    track: Annotated[float, Within(Measure.LENGTH, "24 in", "300 in")] | None = None
    superelevation: Annotated[float, _share(0.3)] | None = None
    crown_slope: Annotated[float, _share(0.3)] | None = None
    speed: Annotated[float, Within(Measure.SPEED, "0 mph", "90 mph")] = 0.0
    turn_radius: Annotated[float, Within(Measure.SPAN, "10 ft", "100000 ft")] | None = None
    max_weight: Payload | None = None
    max_length: Clearance | None = None
    max_width: Clearance | None = None
    max_height: Clearance | None = None


class HandlingTable(Table):
    points: Annotated[list[Along], Field(max_length=12)] = []
    strength: Strength | None = None
    suction: bool = True
    cable_angle: CableAngle = 90.0
    devices: Annotated[int, _count(20)] = 1
    device_capacity: Capacity | None = None
    crane_capacity: Payload | None = None


class MarkTable(Table):
    mark: Name
    spec: Name = DEFAULT
    section: Annotated[SectionTable, BeforeValidator(_named)]
    length: Annotated[float, Within(Measure.SPAN, "2 ft", "300 ft")]
    harp_point: Along | None = None
    bearing: Along = 0.0
    rows: Annotated[list[RowTable], Field(max_length=100)]
    point_loads: Annotated[list[PointLoadTable], Field(max_length=30)] = []
    concrete: ConcreteTable
    strand: StrandTable | None = None
    reinforcement: ReinforcementTable = ReinforcementTable()
    storage: StorageTable | None = None
    lifting: LiftingTable | None = None
    hauling: HaulingTable | None = None
    handling: HandlingTable | None = None


@cache
def range_of(path: str) -> Within | None:
    """Of a key such as `lifting.overhang`, or of each number in its list."""
    hint: Any = MarkTable
    for name in path.split("."):
        table = next(part for part in _parts(hint) if hasattr(part, "model_fields"))
        hint = table.model_fields[name].rebuild_annotation()
    return next((part for part in _parts(hint) if isinstance(part, Within)), None)


def _parts(hint: Any) -> Iterator[Any]:
    for inner in get_args(hint):
        yield from _parts(inner)
    yield hint
