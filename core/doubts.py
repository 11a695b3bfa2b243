"""Questioning an entry that is unlikely, but could be true."""

from core.errors import BadInput
from core.units import System


class Doubt(BadInput):
    """The person is asked to look again. If they stand by the entry, it is saved."""


def unit_slip(value: float, expected: float, within: float, system: System) -> str:
    """A sentence that names the wrong unit, if one would bring `value` to `within` of what was expected."""
    slips = {
        System.US: ((12, "feet typed as inches"), (1 / 12, "inches typed as feet"), (1 / 25.4, "millimetres")),
        System.SI: ((10, "centimetres"), (25.4, "inches"), (1000, "metres"), (1 / 1000, "millimetres")),
    }
    return next((f" Is it {words}?" for factor, words in slips[system] if abs(value * factor - expected) <= within), "")
