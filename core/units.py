"""The one parser and the one formatter between what people type and read, and the units inside."""

import math
import re
from fractions import Fraction
from functools import cache
from typing import Any

from core.errors import BadInput
from core.measures import Measure, System

__all__ = ["Measure", "System", "convert", "parse", "show", "show_range", "spell", "spell_short"]

LONGEST = 60

_DECIMAL = r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d*)?|\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?"
_NUMBER = rf"(?:(?:\d+(?: +|-))?\d+/\d+|{_DECIMAL})"
_QUANTITY = re.compile(rf"({_NUMBER}) *([^\d\s.,+/-].*)?", re.IGNORECASE)
_FEET_INCHES = re.compile(rf"({_DECIMAL}) *(?:'|ft\.?|feet|foot) *-? *({_NUMBER}) *(?:\"|in\.?|inch|inches)?", re.I)
_SPACED = re.compile(r"^([1-9]\d{0,2}) (?=\d{3}(?![\d/]))")
"""5 000."""
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "º": "°", "⁄": "/"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
_SPELLINGS = {
    "in": ['"', "inch", "inches", "in."], "ft": ["'", "feet", "foot", "ft."], "kip": ["kips", "k"],
    "lb": ["lbs", "lbf", "pound", "pounds"], "ton": ["tons"], "°": ["deg", "degree", "degrees"], "°f": ["degf", "f"],
    "°c": ["degc", "c"], "h": ["hr", "hrs", "hour", "hours"], "d": ["day", "days"], "%": ["percent"],
    "°f/h": ["degf/h", "f/h"], "°c/h": ["degc/h", "c/h"], "°c*h": ["degc*h"], "°f*h": ["degf*h"],
    "yd3": ["cy"], "km/h": ["kph"], "m": ["metre", "metres", "meter", "meters"],
    "mm": ["millimetre", "millimetres", "millimeter", "millimeters"],
}  # fmt: skip
_ALIASES = {alias: unit for unit, aliases in _SPELLINGS.items() for alias in aliases}


def parse(text: str | float, measure: Measure, system: System | None = None) -> float:
    """Read `121'-0"`, `18 3/4` or `5,800 psi`. A bare number is in the system's unit; with no system it is refused."""
    typed = " ".join(str(text).translate(_SIGNS).replace("''", '"').split())
    if len(typed) > LONGEST:
        raise BadInput(f"This is too long to be a {measure.value.noun}.")
    sign = -1 if typed.startswith("-") else 1
    body = _SPACED.sub(r"\1", typed[1:].lstrip() if typed[:1] in ("+", "-") else typed)

    if "ft" in measure.value.units and (both := _FEET_INCHES.fullmatch(body)):
        inches = _number(both[2])
        if inches >= 12:
            raise BadInput(f"“{typed}” has 12 or more inches after the feet.")
        return sign * (12 * _number(both[1]) + inches)

    found = _QUANTITY.fullmatch(body)
    if not found:
        raise BadInput(f"“{typed}” is not a {measure.value.noun}. Type it like {_example(measure, system)}.")
    number, unit = sign * _number(found[1]), found[2]
    if unit is None:
        if system is None and measure.unit(System.US) not in ("", "%"):
            raise BadInput(f"“{typed}” needs a unit, like {_example(measure, system)}.")
        unit = measure.unit(system or System.US)
    if measure is Measure.COUNT and number != int(number):
        raise BadInput(f"“{typed}” is not a whole number.")
    if measure is Measure.TEMPERATURE and _key(unit) == "°f":
        number -= 32
    return number * _size(unit, measure)


def convert(value: float, measure: Measure, system: System) -> float:
    """The number that people read, in `measure.unit(system)`. It works on arrays too."""
    unit = measure.unit(system)
    number = value / measure.value.units[unit]
    return number + 32 if measure is Measure.TEMPERATURE and unit == "°F" else number


def show(value: float | None, measure: Measure, system: System = System.US, *, extra: int = 0) -> str:
    """Text for reading. `extra` adds decimal places, and gives decimal inches in place of sixteenths."""
    if value is None or not math.isfinite(value):
        return "—"
    if system == System.US and measure in (Measure.SPAN, Measure.LENGTH):
        return _inches(value, feet=measure is Measure.SPAN, places=2 + extra if extra else None)
    number = f"{convert(value, measure, system):z,.{measure.places(system) + extra}f}"
    unit = measure.unit(system)
    return number + unit if unit in ("", "%", "°") else f"{number} {unit}"


def show_range(low: float, high: float, measure: Measure, system: System = System.US) -> str:
    """An allowed range, rounded inward, so that a value typed as one of its ends is inside it."""
    return " to ".join(show(end, measure, system) for end in inward(low, high, measure, system))


def inward(low: float, high: float, measure: Measure, system: System) -> tuple[float, float]:
    sixteenths = system == System.US and measure in (Measure.SPAN, Measure.LENGTH)
    step = 1 / 16 if sixteenths else measure.value.units[measure.unit(system)] / 10 ** measure.places(system)
    inner = math.ceil(low / step - 1e-9) * step, math.floor(high / step + 1e-9) * step
    # Fahrenheit's steps do not start at zero, and a range may be narrower than a step.
    return (low, high) if measure is Measure.TEMPERATURE or inner[0] > inner[1] else inner


def spell(value: float, measure: Measure, system: System = System.US) -> str:
    """Text that `parse` reads back as the same value, for a form field or a file."""
    if system == System.US and measure in (Measure.SPAN, Measure.LENGTH):
        if math.isclose(value * 16, round(value * 16), abs_tol=1e-9):
            return show(value, measure)
        return f"{value:.12g} in"
    return f"{convert(value, measure, system):z.12g} {measure.unit(system)}".strip()


def spell_short(value: float, measure: Measure, system: System = System.US) -> str:
    """As `spell`, but a value with the long tail of a conversion is rounded to what a person would type."""
    feet_and_inches = system == System.US and measure in (Measure.SPAN, Measure.LENGTH)
    if feet_and_inches and math.isclose(value * 16, round(value * 16), abs_tol=1e-9):
        return show(value, measure)
    number = value if feet_and_inches else convert(value, measure, system)
    if math.isclose(number, float(f"{number:.7g}"), rel_tol=1e-11, abs_tol=1e-11):
        number = round(number, 10)
    else:
        # To the places that it is read in, and never to fewer than four figures.
        places = 3 if feet_and_inches else measure.places(system)
        number = round(number, max(places, 3 - math.floor(math.log10(abs(number)))))
    if not feet_and_inches:
        return f"{number:z.12g} {measure.unit(system)}".strip()
    if measure is Measure.SPAN and number >= 12 and number % (1 / 16):
        return f"{number // 12:.0f}'-{round(number % 12, 6):g}\""
    return spell(number, measure, system)


def _inches(value: float, *, feet: bool, places: int | None) -> str:
    steps = 16 if places is None else 10**places
    size = Fraction(math.floor(abs(value) * steps + 0.5), steps)
    sign = "-" if value < 0 and size else ""
    whole_feet, inches = divmod(size, 12) if feet else (0, size)
    if places is None:
        whole, part = divmod(inches, 1)
        text = f"{whole} {part}" if part and (whole or feet) else str(part or whole)
    else:
        text = f"{float(inches):.{places}f}"
    return f"{sign}{whole_feet}'-{text}\"" if feet else f"{sign}{text} in"


def _number(text: str) -> float:
    if "/" in text:
        *whole, top, bottom = (int(part) for part in re.split(r"[ /-]+", text))
        # 313/8 is 31 3/8 with its space lost, and must not be read as 39 1/8.
        if top >= bottom:
            raise BadInput(f"“{text}” is not a proper fraction. Put a space after the whole number, as in 31 3/8.")
        return sum(whole) + top / bottom
    grouped = re.match(r"[1-9]\d{0,2}(,\d{3})+(?!\d)", text)
    return float(text.replace(",", "" if grouped else "."))


def _key(unit: str) -> str:
    key = unit.lower().replace(" ", "").replace("**", "").translate(str.maketrans("²³⁴·-", "234**", "^"))
    return _ALIASES.get(key, key)


@cache
def _sizes(measure: Measure) -> dict[str, float]:
    return {_key(unit): size for unit, size in measure.value.units.items()}


def is_usual(unit: str, measure: Measure) -> bool:
    """`parse` takes many more, among them the printer's point and the surveyor's rod."""
    return _key(unit) in _sizes(measure)


def _size(unit: str, measure: Measure) -> float:
    size = _sizes(measure).get(_key(unit)) or _unusual_size(unit, measure)
    if size is None:
        known = ", ".join(name for name in measure.value.units if name) or "no unit"
        raise BadInput(f"“{unit}” is not a unit of {measure.value.noun}. Use {known}.")
    return size


def _unusual_size(unit: str, measure: Measure) -> float | None:
    """Ask pint, which takes half a second to load, only about units that the tables lack."""
    term = r"[A-Za-z_]+(?:(?:\^|\*\*)?[234]|[²³⁴])?"
    if not measure.value.base or not re.fullmatch(rf"{term}(?: *[*/·-] *{term}){{0,3}}", unit):
        return None
    import pint

    spelt = re.sub(r"(?<=[a-z])([234])", r"**\1", unit.replace("-", "*"))
    # People give weights in units of mass.
    for attempt in (spelt, f"{spelt} * standard_gravity"):
        try:
            return float(_registry().Quantity(1, attempt).to(measure.value.base).magnitude)
        except (pint.PintError, ValueError, TypeError):
            continue
    return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _example(measure: Measure, system: System | None) -> str:
    feet_and_inches = {Measure.SPAN: "121'-6\" or 121.5 ft", Measure.LENGTH: "18 3/4 in"}
    if system != System.SI and measure in feet_and_inches:
        return feet_and_inches[measure]
    return f"{'12' if measure is Measure.COUNT else '12.5'} {measure.unit(system or System.US)}".strip()
