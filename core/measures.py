"""The kinds of quantity that Castline handles, and the units that each is typed and read in.

Inside, everything is in kip, inch, ksi, °C and hours. Each table gives a unit's size in those.
"""

import math
from dataclasses import dataclass, field
from enum import Enum, StrEnum


class System(StrEnum):
    US = "US"
    SI = "SI"


_MM = 1 / 25.4
_M = 1000 * _MM
_KN = 1 / 4.4482216152605
_KG = 9.80665e-3 * _KN
_MPA = 1e-3 * _KN / _MM**2

_LENGTHS = {"in": 1, "ft": 12, "yd": 36, "mm": _MM, "cm": 10 * _MM, "m": _M}
_FORCES = {"kip": 1, "lb": 1e-3, "kN": _KN, "N": _KN / 1000, "ton": 2, "kg": _KG, "t": 1000 * _KG}
_STRESSES = {
    "ksi": 1, "psi": 1e-3, "psf": 1e-3 / 144, "ksf": 1 / 144,
    "GPa": 1000 * _MPA, "MPa": _MPA, "kPa": _MPA / 1000, "Pa": _MPA / 1e6, "bar": _MPA / 10,
}  # fmt: skip
_MOMENTS = {"kip·in": 1, "kip·ft": 12, "kN·m": _KN * _M}
_TIMES = {"h": 1, "min": 1 / 60, "d": 24}
_DEGREES = {"°C": 1, "°F": 5 / 9}


@dataclass(frozen=True, eq=False)
class Scale:
    noun: str
    us: tuple[str, int]
    """The unit that people read, and its decimal places."""
    si: tuple[str, int]
    units: dict[str, float] = field(default_factory=lambda: {"": 1.0})
    base: str = ""
    """The inside unit, as pint spells it; empty where only the listed units are taken."""


def _powers(power: int, mark: str) -> dict[str, float]:
    return {unit + mark: size**power for unit, size in _LENGTHS.items()}


class Measure(Enum):
    """What a number is. Several share a dimension and differ in how people read them."""

    SPAN = Scale("length", ("ft", 2), ("m", 3), _LENGTHS, "inch")
    LENGTH = Scale("length", ("in", 3), ("mm", 1), _LENGTHS, "inch")
    FINE_LENGTH = Scale("length", ("in", 3), ("mm", 2), _LENGTHS, "inch")
    AREA = Scale("area", ("in²", 1), ("mm²", 0), _powers(2, "²"), "inch**2")
    STEEL_AREA = Scale("area", ("in²", 4), ("mm²", 1), _powers(2, "²"), "inch**2")
    SECTION_MODULUS = Scale("section modulus", ("in³", 0), ("cm³", 0), _powers(3, "³"), "inch**3")
    INERTIA = Scale("moment of inertia", ("in⁴", 0), ("cm⁴", 0), _powers(4, "⁴"), "inch**4")
    VOLUME = Scale("volume", ("yd³", 2), ("m³", 2), _powers(3, "³"), "inch**3")
    FORCE = Scale("force", ("kip", 2), ("kN", 1), _FORCES, "kip")
    LOAD = Scale("load", ("lb", 0), ("kN", 1), _FORCES, "kip")
    WEIGHT = Scale("weight", ("lb", 0), ("kg", 0), _FORCES, "kip")
    LINE_LOAD = Scale("load per length", ("kip/ft", 3), ("kN/m", 2), {"kip/in": 1, "kip/ft": 1 / 12, "klf": 1 / 12, "plf": 1e-3 / 12, "kN/m": _KN / _M}, "kip/inch")  # noqa: E501  # fmt: skip
    STIFFNESS = Scale("stiffness", ("kip/in", 4), ("kN/mm", 4), {"kip/in": 1, "kN/mm": _KN / _MM}, "kip/inch")
    MOMENT = Scale("moment", ("kip·ft", 1), ("kN·m", 1), _MOMENTS, "kip*inch")
    ROLL_STIFFNESS = Scale(
        "roll stiffness",
        ("kip·in/rad", 0),
        ("kN·m/rad", 0),
        {f"{unit}/rad": size for unit, size in _MOMENTS.items()},
        "kip*inch/radian",
    )
    STRESS = Scale("stress", ("ksi", 3), ("MPa", 2), _STRESSES, "ksi")
    STEEL_STRESS = Scale("stress", ("ksi", 1), ("MPa", 0), _STRESSES, "ksi")
    MODULUS = Scale("modulus", ("ksi", 0), ("MPa", 0), _STRESSES, "ksi")
    STRENGTH = Scale("strength", ("psi", 0), ("MPa", 1), _STRESSES, "ksi")
    GAUGE = Scale("pressure", ("psi", 0), ("MPa", 2), _STRESSES, "ksi")
    WIND = Scale("pressure", ("psf", 1), ("kPa", 2), _STRESSES, "ksi")
    UNIT_WEIGHT = Scale(
        "unit weight",
        ("pcf", 1),
        ("kg/m³", 0),
        {"pcf": 1e-3 / 1728, "kcf": 1 / 1728, "kg/m³": _KG / _M**3, "kN/m³": _KN / _M**3},
        "kip/inch**3",
    )
    CONTENT = Scale(
        "weight per volume",
        ("lb/yd³", 0),
        ("kg/m³", 0),
        {"lb/yd³": 1e-3 / 36**3, "kg/m³": _KG / _M**3},
        "kip/inch**3",
    )
    SPEED = Scale("speed", ("mph", 1), ("km/h", 1), {"mph": 17.6, "km/h": _M / 3.6}, "inch/second")
    ANGLE = Scale("angle", ("°", 2), ("°", 2), {"°": 1, "rad": 180 / math.pi})
    TILT = Scale("angle", ("rad", 4), ("rad", 4), {"rad": 1, "°": math.pi / 180})
    TEMPERATURE = Scale("temperature", ("°F", 1), ("°C", 1), _DEGREES)
    TEMPERATURE_CHANGE = Scale("temperature difference", ("°F", 1), ("°C", 1), _DEGREES)
    HEATING_RATE = Scale("change per hour", ("°F/h", 1), ("°C/h", 1), {"°C/h": 1, "°F/h": 5 / 9})
    MATURITY = Scale("temperature-time factor", ("°C·h", 0), ("°C·h", 0), {"°C·h": 1, "°F·h": 5 / 9})
    HOURS = Scale("time", ("h", 1), ("h", 1), _TIMES, "hour")
    DAYS = Scale("time", ("d", 1), ("d", 1), _TIMES, "hour")
    PERCENT = Scale("percentage", ("%", 1), ("%", 1), {"%": 1})
    RATIO = Scale("number", ("", 3), ("", 3))
    FACTOR = Scale("number", ("", 2), ("", 2))
    COUNT = Scale("whole number", ("", 0), ("", 0))

    def unit(self, system: System) -> str:
        return (self.value.us if system == System.US else self.value.si)[0]

    def places(self, system: System) -> int:
        return (self.value.us if system == System.US else self.value.si)[1]
