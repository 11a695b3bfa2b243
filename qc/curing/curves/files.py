"""A curve's tests from a table: one column of maturities and one of strengths."""

import re

import numpy as np

from core.errors import BadInput
from core.tables import Column, Table, read_table, refuse_cells
from core.tables.cells import Kind
from core.units import Measure, parse
from qc.curing.strength import Basis

LARGEST = 2 * 2**20
STRENGTH_UNITS = ("psi", "ksi", "MPa")
_STRENGTH = r"strength|\bf ?'?c\b|\b(?:psi|ksi|mpa)\b"
_MATURITY = {Basis.EQUIVALENT_AGE: r"equiv|\bt ?eq?\b", Basis.FACTOR: r"\bttf\b|factor|nurse|\bns\b|[cf] ?[-·*x ] ?h"}


def read_tests(
    raw: bytes, basis: Basis, *, maturity_column: str = "", strength_column: str = "", unit: str = "", only: str = ""
) -> list[list[float]]:
    """Pairs of maturity and ksi. `only` keeps the rows that have a cell of that text, such as a mix's name."""
    table = read_table(raw)
    strength = _column(table, strength_column, [_STRENGTH], "strength")
    maturity = _column(table, maturity_column, [_MATURITY[basis], "maturity"], "maturity")
    if maturity is strength:
        raise BadInput("Maturity and strength cannot be one column.", field="maturity_column")
    stated = next((one for one in STRENGTH_UNITS if re.search(rf"\b{one}\b", _heading(strength), re.I)), unit)
    if not stated:
        raise BadInput(f"The file does not say in what unit “{strength.name}” is. Choose it.", field="unit")
    rows = ~(maturity.blank & strength.blank)
    if only:
        rows &= np.any([_holds(column, only) for column in table.columns], axis=0)
        if not rows.any():
            raise BadInput(f"No row has a cell that reads “{only}”.", field="only")
    maturities, strengths = (
        maturity.numbers() * _scale(maturity),
        strength.numbers() * parse(f"1 {stated}", Measure.STRENGTH),
    )
    wrong = (
        (maturity, ~((maturities >= 0.1) & (maturities <= 1e6)), "is not a maturity"),
        (strength, ~((strengths >= 0.01) & (strengths <= 30)), f"is not a strength in {stated}"),
    )
    refuse_cells((column, marked & rows, reason) for column, marked, reason in wrong)
    return list(np.column_stack([maturities[rows], strengths[rows]]).tolist())


def _heading(column: Column) -> str:
    return " ".join((column.name, *column.headings)).replace("_", " ")


def _holds(column: Column, text: str) -> np.ndarray:
    codes, texts = column.distinct
    return np.array([one.casefold() == text.casefold() for one in texts])[codes]


def _column(table: Table, name: str, patterns: list[str], noun: str) -> Column:
    numeric = [column for column in table.columns if column.kind is Kind.NUMBER]
    for pattern in [rf"^{re.escape(name.replace('_', ' '))}$"] if name else patterns:
        found = [one for one in numeric if re.search(pattern, one.name.replace("_", " "), re.I)]
        if len(found) == 1:
            return found[0]
        if found:
            break
    names = "; ".join(column.name for column in numeric[:40])
    raise BadInput(f"Say which column holds the {noun}. These hold numbers: {names}.", field=f"{noun}_column")


def _scale(column: Column) -> float:
    """To hours, or °C·h, from days or °F where the heading has them."""
    days = re.search(r"\bdays?\b|[(\[·*-]d[)\]]?$", _heading(column), re.I)
    fahrenheit = re.search(r"(?:°|deg\.? ?|\()F\b", _heading(column), re.I)
    return (24 if days else 1) * (5 / 9 if fahrenheit else 1)
