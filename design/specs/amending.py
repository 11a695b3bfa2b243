"""Changing one rule of a plant's own profile: the values that can be meant, and the source that a value may cite."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from core.checks import PLANT_DEFAULT
from core.errors import BadInput
from core.units import Measure, System, show
from design.specs.profile import Band, Definition, Rule, Value, catalogue, load, names

_FACTOR = 20
"""How far from the shipped values another may lie. A slip of unit is a factor of 24, 25.4 or 1,000."""
_TEMPERATURES = (-30.0, 110.0)


def amended(key: str, value: Value, clause: str, edition: str, *, now: Rule, shipped: Rule, system: System) -> Rule:
    """A value keeps a source only while it is the value that the source gives."""
    if key not in catalogue():
        raise BadInput(f"“{key[:60]}” is not a rule.", field="key")
    definition, clause, edition = catalogue()[key], clause.strip(), edition.strip()
    _require_possible(definition, value, shipped, system)
    if not clause and not edition:
        return next((rule for rule in (now, shipped) if same(rule.value, value)), Rule(value, PLANT_DEFAULT))
    if not clause or not edition:
        raise BadInput("Give both the clause and its edition, or neither.", field="edition" if clause else "clause")
    if (shipped.clause.casefold(), shipped.edition.casefold()) == (clause.casefold(), edition.casefold()) and not same(
        shipped.value, value
    ):
        message = f"That clause, in that edition, gives {definition.text(shipped.value, system)}."
        raise BadInput(f"{message} Cite where the new value is printed, or leave the source empty.", field="clause")
    # A check prints only the clause, so the same number from a later edition must not read as the old one.
    return Rule(
        value,
        f"{clause} ({edition})"
        if clause.casefold() == shipped.clause.casefold() and edition != shipped.edition
        else clause,
        edition,
    )


def same(one: object, other: object) -> bool:
    """But for the last digits, which a change of units disturbs."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return one == other


@cache
def ends(key: str) -> tuple[float, float]:
    definition = catalogue()[key]
    if definition.ends:
        return definition.ends
    if definition.measure is Measure.TEMPERATURE:
        return _TEMPERATURES
    values = [value for name in names() if (value := load(name).optional(key)) is not None]
    low, high = min(values, default=0.0), max(values, default=0.0)
    low, high = (low / _FACTOR if low > 0 else low * _FACTOR), (high * _FACTOR if high > 0 else 1e6)
    if definition.measure is Measure.COUNT:
        return math.ceil(low), high
    return low, (min(high, max(100, 2 * max(values, default=0))) if definition.measure is Measure.PERCENT else high)


def _require_possible(definition: Definition, value: Value, shipped: Rule, system: System) -> None:
    if value is None:
        if not definition.optional and shipped.value is not None:
            raise BadInput("This rule needs a value.", field="bands" if definition.tolerance else "value")
    elif definition.tolerance:
        _require_bands(value if isinstance(value, list) else [])
    elif measure := definition.measure:
        low, high = ends(definition.key)
        if isinstance(value, bool) or not isinstance(value, int | float) or not low - 1e-9 <= value <= high + 1e-9:
            span = " to ".join(show(end, measure, system) for end in (low, high))
            raise BadInput(f"This cannot be right: it must be from {span}. Check the number and unit.", field="value")
    elif value not in definition.choices if definition.choices else not isinstance(value, bool):
        raise BadInput(f"Use one of {', '.join(definition.choices or ('yes', 'no'))}.", field="value")


def _require_bands(bands: Sequence[Band]) -> None:
    if not bands or "up_to" in bands[-1]:
        raise BadInput("The last row holds for every longer piece, so leave its length empty.", field="bands")
    lengths = [0.0, *(band.get("up_to", 0.0) for band in bands[:-1])]
    for number, (shorter, longer) in enumerate(pairwise(lengths), 1):
        if longer <= shorter:
            raise BadInput(
                "Each row but the last needs a length, longer than the row before.", field=f"bands[{number}]"
            )
