"""What a logger file's headings say: which columns are temperatures, in what unit, and of what."""

import re
from collections.abc import Iterable, Sequence

from core.tables import Column
from qc.curing.channel import Role

UNITS = ("degC", "degF")

_DEGREE = r"(?:[°*?\ufffd∞¡øЎ][^\x00-\x7f]?|ï¿1⁄2|(?<![a-z])o|deg(?:rees?)?\.?|grad)"
_PLAIN_UNIT = re.compile(rf"{_DEGREE}[ _]?([cf])(?![a-z])|(?<![a-z])(c)(?:elsius|entigrade)|(f)ahrenheit", re.I)
# A bare letter, which may also be one of a series: Probe_B, Probe_C.
_LETTER = re.compile(
    r"[(\[] ?[^\x00-\x7f]{0,3}([cf]) ?[)\]]|_([cf])(?=_|$)|[,/] ?([cf])(?= \(|$)|temp[a-z]*\.? ?\d* ([cf])$"
    r"|temp(?:erature)?([cf])(?![a-z])|^([cf])$",
    re.I,
)
_KELVIN = re.compile(r"kelvin|(?:^|[(\[_°, ])k[)\]]?$", re.I)
_STATED = re.compile(r"\bunits?\b|\bscale\b|\b(?:temperatures?|readings|values|data) (?:are )?in\b", re.I)
_DERIVED = re.compile(
    r"\b(?:dew\w*|dp|taupunkt|ros[ée]e|maturity|ttf|set ?points?|sp|target|alarms?|limits?|threshold|delta"
    r"|diff\w*|std\w*|wet ?bulb|heat (?:stress )?index|td|frost|wind ?chill|rate|batt\w*)\b"
)
# “Temp C Min” is a minimum, where “°C/min” is a rate.
_PER_TIME = re.compile(r"(?<![a-z])(?:deg)?[cf] ?(?:[-·*/x×. ] ?(?:h|hrs?|hours?|days?)|[·*/×] ?min)\b", re.I)
_OTHER = re.compile(
    r"\b(?:rh|hum\w*|feuchte|volt\w*|event\w*|index|record|rec|row|no|nr|num\w*|id|serial|s n|sn|count\w*|elapsed"
    r"|hours?|hrs?|minutes?|seconds?|age|time|date|timestamp|status|flags?|signal|rssi|pressure|strength|coupler|button"
    r"|host|eof|end of file|stopped|notes?|comments?|units?|lat\w*|lon\w*|seq\w*|pct|psi|mpa|mv)\b"
    r"|^(?:sample|reading|scan|line|n|year|month|day|m?sec|ms|level|depth|adc|conductivity|intensity|light)$"
)
_OTHER_UNIT = re.compile(
    r"%|(?:^|[(\[]|, )(?:m?v|volts?|ma|ohms?|psi|[kmh]pa|mm|h|hrs?|min|s|lux|dbm?)(?:[)\]]|$)", re.I
)
_THERMAL = re.compile(r"\b(?:p?temp\w*|thermo\w*|tc|t \d+|probe|sensor|ch|channel)\b")
_CYLINDER = re.compile(r"\b(?:cyl\w*|match\w*|mou?lds?|specimens?|cubes?|sure ?cure)\b")
_AMBIENT = re.compile(r"\b(?:amb\w*|air|outdoors?|weather|room|p temp|cjc?|junction|luft\w*)\b")
_AROUND = re.compile(r"\b(?:steam|enclosure|chamber|tarp|tent|kiln|outside|indoors?|logger|water)\b")
_CONCRETE = re.compile(r"\b(?:concrete|girder|beam|web|flange|core|slab|pile|piece|embedded)\b")


def unit_in(text: str, siblings: Sequence[str] = ()) -> str | None:
    if found := _PLAIN_UNIT.search(text):
        return "deg" + found[found.lastindex or 0].upper()
    for found in reversed(list(_LETTER.finditer(text))):
        start, end = found.span(found.lastindex or 0)
        before = text[:start] + chr(ord(text[start]) - 1) + text[end:]
        if before not in siblings:
            return "deg" + text[start].upper()
    # “Girder C” alone is a name. Where several end alike, and none in another letter, that is the unit.
    letters = [other[-1] for other in siblings if re.search(r" [A-F]$", other)]
    if text.endswith((" C", " F")) and len(letters) > 1 and len(set(letters)) == 1:
        return "deg" + text[-1]
    return None


def column_unit(column: Column, columns: Sequence[Column]) -> str | None:
    """A row of units outranks a letter in the name."""
    siblings = [text for other in columns for text in (other.name, *other.headings)]
    texts = sorted((*column.headings, column.name), key=lambda text: not _PLAIN_UNIT.search(text))
    return next(filter(None, (unit_in(text, siblings) for text in texts)), None)


def in_kelvin(column: Column, typical: float) -> bool:
    """K may also name a type of thermocouple, so the readings must look like kelvin too."""
    return typical > 230 and any(map(_KELVIN.search, (column.name, *column.headings)))


def preamble_unit(lines: Iterable[str]) -> str | None:
    """Only a line about units counts: an alarm may be printed in another unit than the readings."""
    units = set()
    for line in lines:
        if stated := _STATED.search(line):
            rest = line[stated.end() :].strip(" :=.")
            units.add(unit_in(rest) if len(_PLAIN_UNIT.findall(rest)) < 2 else None)
    units.discard(None)
    return units.pop() if len(units) == 1 else None


def is_derived(column: Column) -> bool:
    """In degrees, but not what a sensor felt: a dew point, a set point, a maturity."""
    return bool(_DERIVED.search(_words(column.name))) or any(map(_PER_TIME.search, (column.name, *column.headings)))


def is_other(column: Column) -> bool:
    """Named as something that is no temperature."""
    texts = (column.name, *column.headings)
    if column.name == "#" or any(map(_OTHER_UNIT.search, texts)):
        return True
    words = _words(column.name)
    return bool(_OTHER.search(words)) and not re.search(r"\b(?:temp|thermo)", words)


def is_other_unit(text: str) -> bool:
    return bool(_OTHER_UNIT.search(text))


def is_thermal(column: Column) -> bool:
    words = _words(column.name)
    return any(pattern.search(words) for pattern in (_THERMAL, _CYLINDER, _AMBIENT, _CONCRETE))


def role_of(name: str) -> Role:
    """Concrete unless the name says otherwise, so that a doubtful channel is held to the limits."""
    words = _words(name)
    if _CYLINDER.search(words):
        return Role.CYLINDER
    if _AMBIENT.search(words) or (_AROUND.search(words) and not _CONCRETE.search(words)):
        return Role.AMBIENT
    return Role.CONCRETE


def _words(name: str) -> str:
    """`AirTC_Avg2` as `air tc avg 2`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name[:200])
    return " ".join(re.findall(r"[^\W\d_]+|\d+", spaced.lower()))
