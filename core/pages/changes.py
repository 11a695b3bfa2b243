"""What a correction changed, in few words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst

from core.checks import Check
from core.units import Measure, System, show

_OF_A_CHECK = Check.that("", "", None).as_json().keys()
# The keys that the plant's forms put into lists, such as a test's breaks and a calibration's points.
_MEASURES = {"load": Measure.LOAD, "diameter": Measure.LENGTH, "gauge": Measure.GAUGE, "force": Measure.FORCE}
_MEASURES |= {"length": Measure.LENGTH, "strength": Measure.STRENGTH}
_NOTHING: tuple[Any, ...] = (None, "", [], {})


class Change(NamedTuple):
    label: str
    was: str
    text: str

    def __str__(self) -> str:
        return f"{self.label}: from {self.was or '—'} to {self.text or '—'}"


def spelled(value: Any, system: System, key: str = "") -> str:
    """The value of a JSON field."""
    if value in _NOTHING:
        return ""
    if isinstance(value, Mapping) and value.keys() >= _OF_A_CHECK:
        check = Check.from_json(value)
        found = filter(None, (check.value_text(system), check.limit_text(system), check.status))
        return f"{check.label}: {', '.join(found)}"
    if isinstance(value, Mapping):
        told = ((name, one) for name, one in value.items() if one not in _NOTHING)
        return ", ".join(f"{name.replace('_', ' ')} {spelled(one, system, name)}" for name, one in told)
    if isinstance(value, list):
        return "; ".join(spelled(one, system, key) for one in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return show(value, _MEASURES[key], system) if key in _MEASURES else f"{value:g}"
    return str(value)


def within(label: str, old: Any, new: Any, system: System, key: str = "") -> Iterator[Change]:
    """Only those parts of a JSON field that differ."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for name in {**old, **new}:
            yield from within(f"{label}, {name.replace('_', ' ')}", old.get(name), new.get(name), system, name)
    elif isinstance(old, list) and isinstance(new, list) and all(isinstance(one, Mapping) for one in old + new):
        before, after = _named(label, old), _named(label, new)
        for name in before | after:
            yield from within(name, before.get(name), after.get(name), system)
    elif (was := spelled(old, system, key)) != (text := spelled(new, system, key)):
        yield Change(label, was, text)


def _named(label: str, rows: list[Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """A cylinder goes by its own label, and any other row by its place."""
    named = {}
    for place, row in enumerate(rows, 1):
        rest = dict(row)
        cylinder = rest.pop("cylinder", "")
        named[f"Cylinder {cylinder}" if cylinder else f"{capfirst(label)}, row {place}"] = rest
    return named


def of_result(old: Any, new: Any, system: System) -> Iterator[Change]:
    """A test keeps its loads, but people know it by the strength that they give."""
    if isinstance(getattr(type(new), "strength", None), property):
        yield from within("Strength", old.strength, new.strength, system, "strength")
