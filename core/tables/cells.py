"""What one cell holds: a number, a date, a time of day, or words."""

import math
import re
import unicodedata
from enum import Enum
from functools import lru_cache

_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "º": "°", "˚": "°", "\ufeff": None, "\u200b": None, "\u200e": None}
)
_AS_SPELT = re.compile(r"([²³¼½¾⅛⅜⅝⅞]|(?<=\b[Nn])º)")
"""Made plain, 6½ would be 61/2."""
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]{0,30}?)(e[+-]?[0-9]{1,3})?(-?)", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,9}(?:[.,][0-9]{1,9})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_WITH_UNIT = re.compile(r"(.*\d-?) ?((?:[^\w\s.,]{1,2}|deg ?)?[CF]|%)", re.IGNORECASE)

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan ene", "feb fév fev", "mar mär mrz", "apr abr avr", "may mai", "jun juin", "jul juil",
            "aug ago aoû", "sep", "oct okt", "nov", "dec dez dic déc",
        ),
        start=1,
    )
    for name in names.split()
}  # fmt: skip

# These treat every digit alike, so one match serves all the cells of the same shape.
_MONTH = rf"(?P<name>{'|'.join(MONTHS)})[a-z]{{0,7}}\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?"
_TIME = (
    r"(?P<hour>\d\d?)[:.h](?P<minute>\d\d)(?:(?:[:.]|min)(?P<second>\d\d)(?:s|[.,:](?P<fraction>\d{1,9}))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?)?"
)
_OFFSET = r"(?P<sign>[+-])(?P<zone_hour>\d\d?)(?::?(?P<zone_minute>\d\d))?"
_ZONE = rf" ?(?P<utc>z|utc|gmt)? ?(?:{_OFFSET})?(?: ?\(?[a-z]{{1,3}}[sde]t\)?)?"
_THEN_TIME = rf"(?:(?:t|_|,? |,| ?- ?| at ){_TIME}{_ZONE})?"
TIME = re.compile(_TIME + _ZONE, re.ASCII)
DATES = tuple(
    re.compile(_WEEKDAY + pattern, re.ASCII)
    for pattern in (
        rf"(?P<a>\d{{4}}|\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{{4}}|\d\d?)\.?{_THEN_TIME}",
        rf"(?P<a>\d{{4}}|\d\d?)(?:st|nd|rd|th)?[-/. ]{{0,2}}{_MONTH}[-/, ]{{0,2}}(?P<c>\d{{4}}|\d\d?){_THEN_TIME}",
        rf"{_MONTH}[-/ ](?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]{{1,2}}(?P<c>\d{{4}}|\d\d){_THEN_TIME}",
        rf"{_MONTH} (?P<day>\d\d?) {_TIME}{_ZONE} (?P<c>\d{{4}})",
        rf"{_TIME},? (?P<a>\d{{4}}|\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<c>\d{{4}}|\d\d?)",
        rf"(?P<a>\d{{4}})(?P<b>\d\d)(?P<c>\d\d)[t_ ]?(?P<hour>\d\d):?(?P<minute>\d\d)(?::?(?P<second>\d\d))?{_ZONE}",
    )
)
LONGEST_DATE = 56


class Kind(Enum):
    BLANK = "blank"
    NUMBER = "number"
    DATE = "date"
    TIME = "time"
    WORDS = "words"


def tidy(cell: str) -> str:
    """Plain digits, signs and single spaces."""
    if not cell.isascii():
        parts = _AS_SPELT.split(cell)
        parts[::2] = [unicodedata.normalize("NFKC", part.translate(_SIGNS)) for part in parts[::2]]
        cell = "".join(parts)
    return " ".join(cell.split())


def match_date(text: str) -> re.Match[str] | None:
    lower = text.lower().lstrip("'")
    return next(filter(None, (pattern.fullmatch(lower) for pattern in DATES)), None)


def split_unit(text: str) -> tuple[str, str]:
    """`75.2 °F` as its number and its unit."""
    found = _WITH_UNIT.fullmatch(text) if len(text) < 40 else None
    return (found[1], found[2]) if found else (text, "")


def number(text: str, decimal: str) -> float:
    """NaN unless it is a number. `decimal` is the table's mark; where that is empty, `5,800` is left unread."""
    found = _NUMBER.fullmatch(text.lstrip("'"))
    if not found or (found[1] and found[4]):
        return math.nan
    digits = found[2]
    if grouped := _GROUPED.fullmatch(digits):
        either = grouped[1] in ".," and sum(not mark.isdigit() for mark in digits) == 1
        if either and not decimal and grouped[1] == ",":
            return math.nan
        if not either or grouped[1] != (decimal or "."):
            digits = digits.replace(grouped[1], "")
    try:
        value = float(digits.replace(",", ".") + (found[3] or ""))
    except ValueError:
        return math.nan
    return -value if "-" in (found[1], found[4]) else value


@lru_cache(maxsize=4096)
def _kind(text: str) -> Kind:
    if not text:
        return Kind.BLANK
    compact = text.isdigit() and len(text) in (12, 14) and text.startswith("20")
    if not compact and not math.isnan(number(split_unit(text)[0], ".")):
        return Kind.NUMBER
    if match_date(text):
        return Kind.DATE
    return Kind.TIME if TIME.fullmatch(text.lower()) else Kind.WORDS


def kind(text: str) -> Kind:
    if _PLAIN_NUMBER.fullmatch(text):
        return Kind.NUMBER
    return Kind.WORDS if len(text) > LONGEST_DATE else _kind(text)
