"""The working behind a result, so that an engineer can follow it by hand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from core.checks import finite
from core.units import Measure, System, show

Term = tuple[str, float, Measure]
"""A number put into a formula: its symbol, its value and what it measures."""


@dataclass(frozen=True, slots=True)
class Step:
    symbol: str
    label: str
    value: float
    measure: Measure
    formula: str = ""
    terms: tuple[Term, ...] = ()
    clause: str = ""

    def value_text(self, system: System) -> str:
        return show(self.value, self.measure, system)

    def terms_text(self, system: System) -> str:
        return "; ".join(f"{symbol} = {show(value, measure, system)}" for symbol, value, measure in self.terms)

    def as_json(self) -> dict[str, Any]:
        return {
            "symbol": self.symbol,
            "label": self.label,
            "value": finite(self.value),
            "measure": self.measure.name.lower(),
            "formula": self.formula,
            "terms": [[symbol, finite(value), measure.name.lower()] for symbol, value, measure in self.terms],
            "clause": self.clause,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        terms = tuple((symbol, value, Measure[measure.upper()]) for symbol, value, measure in data["terms"])
        measure = Measure[data["measure"].upper()]
        return cls(data["symbol"], data["label"], data["value"], measure, data["formula"], terms, data["clause"])
