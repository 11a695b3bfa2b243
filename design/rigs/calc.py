"""A vehicle's roll stiffness from a tilt test (BDM 8.10.3)."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from core.errors import BadInput


class Reading(NamedTuple):
    """How far each end of the bolster went down, from where it stood with the load centred."""

    eccentricity: float
    """To the right of the vehicle's centreline."""
    left: float
    right: float


class Tilt(NamedTuple):
    reading: Reading
    moment: float
    angle: float

    @property
    def stiffness(self) -> float:
        return self.moment / self.angle


def tilts(load: float, gauge: float, readings: Sequence[Reading]) -> list[Tilt]:
    """`gauge` is the distance between the two points whose movement was read."""
    found = []
    for number, reading in enumerate(readings, 1):
        angle = math.atan((reading.right - reading.left) / gauge)
        if abs(reading.eccentricity) < 1:
            message = "Leave the centred load out: the movements are measured from it."
            raise BadInput(message, field=f"readings[{number}].eccentricity")
        if angle * reading.eccentricity <= 0:
            message = "The end under the load must go down more than the other. Check the signs."
            raise BadInput(message, field=f"readings[{number}]")
        found.append(Tilt(reading, load * reading.eccentricity, angle))
    if len({tilt.angle > 0 for tilt in found}) < 2:
        raise BadInput("Give at least one reading on each side of the centreline.", field="readings")
    return found


def roll_stiffness(found: Sequence[Tilt]) -> float:
    return fmean(tilt.stiffness for tilt in found)
