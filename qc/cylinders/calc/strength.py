"""The strength of one cylinder or core."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from design.specs import Profile
from qc.cylinders.calc.sizes import SAMPLE_RATIOS, Ratios, as_standard_size

# Halfway between the two standard diameters.
_SMALL = 5.0
_SHORT = (1.0, 1.25, 1.5, 1.75)


@dataclass(frozen=True)
class Cylinder:
    diameter: float
    load: float
    length: float | None = None
    """None for a moulded cylinder of the usual two diameters."""

    @property
    def strength(self) -> float:
        """Load over area, with no correction."""
        return self.load / (math.pi * self.diameter**2 / 4)

    @property
    def small(self) -> bool:
        return self.diameter < _SMALL

    @property
    def slenderness(self) -> float:
        # Rounded, so that 1.75 diameters is the same in inches and in millimetres.
        return 2 if self.length is None else round(self.length / self.diameter, 9)

    def factor(self, spec: Profile) -> float:
        """For a short specimen, which the platens hold together."""
        if self.slenderness > _SHORT[-1]:
            return 1
        table = [(ratio, spec.number(f"cylinders.short_{100 * ratio:.0f}")) for ratio in _SHORT]
        (start, low), (end, high) = next(step for step in pairwise(table) if self.slenderness <= step[1][0])
        return low + (high - low) * (self.slenderness - start) / (end - start)

    def corrected(self, spec: Profile) -> float:
        return self.strength * self.factor(spec)

    def as_standard(self, spec: Profile, ratios: Ratios) -> float:
        return as_standard_size(self.corrected(spec), ratios) if self.small else self.corrected(spec)


def correlates(spec: Profile) -> bool:
    """A profile that asks more of small cylinders does not also mark them down."""
    return spec.choice("cylinders.small") != "margin"


def strengths(cylinders: Sequence[Cylinder], spec: Profile, ratios: Ratios = SAMPLE_RATIOS) -> list[float]:
    """As they count for acceptance."""
    return [one.as_standard(spec, ratios) if correlates(spec) else one.corrected(spec) for one in cylinders]
