"""A specification profile: its rules, and how they are loaded and frozen."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Self

from core.checks import PLANT_DEFAULT
from core.errors import BadInput
from core.units import Measure, System, parse, show

DEFAULT = "aashto-lrfd"
_HERE = Path(__file__).parent

Band = Mapping[str, float]
"""A tolerance: `plus` and `minus`, optionally `per` a length and with a `cap`, for pieces `up_to` a length."""
Value = float | str | bool | list[Band] | None


@dataclass(frozen=True, slots=True)
class Definition:
    """What a rule means. Its value is a quantity, a tolerance, one of some choices, or else yes or no."""

    key: str
    topic: str
    label: str
    measure: Measure | None = None
    choices: tuple[str, ...] = ()
    optional: bool = False
    """Whether a profile may leave the rule out, and so set no such limit."""
    tolerance: bool = False
    ends: tuple[float, float] | None = None
    """The range outside which a value cannot be meant, where the shipped values are no guide to it."""
    si_label: str = ""
    """Where the label has a US unit in it."""

    def label_in(self, system: System) -> str:
        return self.si_label if self.si_label and system == System.SI else self.label

    def read(self, typed: object) -> Value:
        if typed == "none" and self.optional:
            return None
        if self.tolerance and isinstance(typed, list):
            return [{key: parse(size, Measure.LENGTH) for key, size in band.items()} for band in typed]
        if self.measure and isinstance(typed, str | int | float):
            return parse(typed, self.measure)
        if isinstance(typed, str) and typed in self.choices:
            return typed
        if isinstance(typed, bool) and not self.choices:
            return typed
        raise BadInput(f"“{typed}” is not a value of this rule.", field=self.key)

    def text(self, value: Value, system: System) -> str:
        if isinstance(value, list):
            return "; ".join(_band_text(band, system) for band in value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if self.measure and isinstance(value, int | float):
            return show(value, self.measure, system, extra=int(self.measure is Measure.RATIO))
        return "no limit" if value is None else str(value)


def _band_text(band: Band, system: System) -> str:
    plus, minus = (show(band[side], Measure.LENGTH, system) for side in ("plus", "minus"))
    parts = (("per", " per", Measure.SPAN), ("cap", ", at most", Measure.LENGTH), ("up_to", ", up to", Measure.SPAN))
    rest = "".join(f"{words} {show(band[key], measure, system)}" for key, words, measure in parts if key in band)
    return (f"±{plus}" if plus == minus else f"+{plus}, −{minus}") + rest


@dataclass(frozen=True, slots=True)
class Rule:
    value: Value
    clause: str
    """Where the value is printed, or `PLANT_DEFAULT`."""
    edition: str = ""


@dataclass(frozen=True)
class Profile:
    name: str
    title: str
    edition: str
    rules: Mapping[str, Rule]
    base: str = ""
    """Of a plant's own profile, the shipped one that it was copied from."""

    def number(self, key: str) -> float:
        value = self.optional(key)
        if value is None:
            raise BadInput(f"The specification {self.name} gives no value for this.", field=key)
        return value

    def optional(self, key: str) -> float | None:
        """None where this profile sets no such limit."""
        value = self.rules[key].value
        return float(value) if isinstance(value, int | float) else None

    def tolerance(self, key: str, length: float) -> tuple[float, float] | None:
        """How far under and over its nominal size an item may be, on a piece of this length."""
        bands = self.rules[key].value if key in self.rules else None
        if not isinstance(bands, list):
            return None
        band = next(band for band in bands if length <= band.get("up_to", math.inf) + 1e-6)
        scale, cap = length / band["per"] if "per" in band else 1, band.get("cap", math.inf)
        return min(band["minus"] * scale, cap), min(band["plus"] * scale, cap)

    def choice(self, key: str) -> str:
        return str(self.rules[key].value)

    def flag(self, key: str) -> bool:
        return self.rules[key].value is True

    def clause(self, key: str) -> str:
        return self.rules[key].clause

    def as_json(self) -> dict[str, Any]:
        rules = {key: [rule.value, rule.clause, rule.edition] for key, rule in self.rules.items()}
        return {"name": self.name, "title": self.title, "edition": self.edition, "base": self.base, "rules": rules}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """A frozen profile keeps every value. Rules that did not exist when it was frozen come from today's."""
        base = data.get("base", "")
        today = load(next(name for name in (base, data["name"], DEFAULT) if name in names())).rules
        rules = {**today, **{key: Rule(*rule) for key, rule in data["rules"].items()}}
        return cls(data["name"], data["title"], data["edition"], rules, base)


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in _HERE.glob("profiles/*/profile.toml")))


@cache
def catalogue() -> Mapping[str, Definition]:
    return {
        key: Definition(
            key,
            path.stem,
            entry["label"],
            Measure[entry["measure"].upper()] if "measure" in entry else None,
            tuple(entry.get("choices", ())),
            entry.get("optional", False),
            entry.get("tolerance", False),
            _ends(entry),
            entry.get("si_label", ""),
        )
        for path in sorted(_HERE.glob("rules/*.toml"))
        for key, entry in _read(path).items()
    }


@cache
def editions() -> Mapping[str, str]:
    """The documents that are cited, by the short name that stands before a clause."""
    return _read(_HERE / "editions.toml")


@cache
def load(name: str) -> Profile:
    if name not in names():
        raise BadInput(f"“{name}” is not a known specification. Use one of {', '.join(names())}.", field="spec")
    folder = _HERE / "profiles" / name
    about = _read(folder / "profile.toml")
    rules = dict(load(about["parent"]).rules) if "parent" in about else dict.fromkeys(catalogue(), Rule(None, ""))
    for path in sorted(folder.glob("*.toml")):
        for key, entry in _read(path).items() if path.stem != "profile" else ():
            value = catalogue()[key].read(entry["value"])
            if entry.get("plant_default"):
                rules[key] = Rule(value, PLANT_DEFAULT)
            else:
                rules[key] = Rule(value, f"{entry['source']} {entry['clause']}".strip(), editions()[entry["source"]])
    return Profile(name, about["title"], about["edition"], rules)


def _ends(entry: Mapping[str, Any]) -> tuple[float, float] | None:
    if "range" not in entry:
        return None
    low, high = (parse(end, Measure[entry["measure"].upper()]) for end in entry["range"])
    return low, high


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))
