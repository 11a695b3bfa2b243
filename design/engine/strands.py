"""Seven-wire, low-relaxation strand: its sizes (BDM Table 2.11-1), and rows of it."""

import re
from dataclasses import dataclass

from core.errors import BadInput
from core.units import Measure, System, parse, show

STRAND_MODULUS = 28_500.0
YIELD_SHARE = 0.9
USUAL_GRADE = 270.0


@dataclass(frozen=True, slots=True)
class StrandSize:
    name: str
    """As a mark file spells it."""
    diameter: float
    area_270: float
    area_250: float | None = None

    @property
    def special(self) -> bool:
        return self.name.endswith("special")

    def label(self, system: System) -> str:
        if system == System.US:
            return self.name
        return show(self.diameter, Measure.LENGTH, system) + (" special" if self.special else "")


STRAND_SIZES = (
    StrandSize("3/8 in", 0.375, 0.085, 0.080),
    StrandSize("7/16 in", 0.4375, 0.115, 0.108),
    StrandSize("0.5 in", 0.5, 0.153, 0.144),
    StrandSize("0.5 in special", 0.5, 0.167),
    StrandSize("9/16 in", 0.5625, 0.192),
    StrandSize("0.6 in", 0.6, 0.217, 0.216),
)


def strand_size(typed: str) -> StrandSize:
    """Metric sizes are rounded in the trade (13 mm is 1/2 in), so a third of a millimetre is let pass."""
    plain, special = re.subn("special", "", typed, flags=re.IGNORECASE)
    diameter = parse(plain, Measure.FINE_LENGTH)
    for size in STRAND_SIZES:
        if abs(size.diameter - diameter) < 0.013 and size.special == bool(special):
            return size
    system = System.SI if "mm" in typed else System.US
    raise BadInput(f"“{typed}” is not a strand size. Use {', '.join(size.label(system) for size in STRAND_SIZES)}.")


@dataclass(frozen=True, slots=True)
class Strand:
    size: str
    diameter: float
    area: float
    stress: float
    """As specified, anchored in the bed."""
    grade: float = USUAL_GRADE
    """The tensile strength, fpu."""
    time_to_release: float | None = None
    jacking_stress: float | None = None

    def label(self, system: System) -> str:
        return strand_size(self.size).label(system)

    @property
    def yield_strength(self) -> float:
        return YIELD_SHARE * self.grade


@dataclass(frozen=True, slots=True)
class Row:
    count: int
    height: float
    """Above the soffit; of a harped row, between the harp points."""
    end_height: float
    """The same as `height` in a straight row."""
    debond: float = 0.0
    """From each end."""
    temporary: bool = False
    lateral: tuple[float, ...] = ()
    """Each strand's distance to the right of the centreline."""

    @property
    def harped(self) -> bool:
        return self.end_height != self.height

    @property
    def kind(self) -> str:
        return "harped" if self.harped else "debonded" if self.debond else "temporary" if self.temporary else "straight"
