"""A piece's camber with age, on dunnage that may be moved. Times are hours since release."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.doubts import unit_slip
from core.units import Measure, System, show
from design.engine import Mark, beam, camber, concrete, limits, losses
from design.specs import Profile

_EARLY = 5 * 24.0


class Stay(NamedTuple):
    """From this time on, the piece lay on dunnage this far from each end."""

    since: float
    dunnage: float


class Parts(NamedTuple):
    """A predicted camber, and the parts of it that the learned model scales."""

    total: float
    growth: float
    """Since release, by creep and losses."""
    prestress: float
    """What the strands alone would give."""
    early: float
    """The elastic camber, let in over the first days. It lets a mix creep sooner or later than the formula says."""


class Curve:
    def __init__(self, mark: Mark, spec: Profile, release_age: float = losses.RELEASE_AGE) -> None:
        self.mark, self.spec, self.release_age = mark, spec, max(release_age, losses.RELEASE_AGE)
        self.prestress, self.at_release = camber.released(mark, spec)
        self._sags = {0.0: self.at_release.self_weight}

    @property
    def planned(self) -> list[Stay]:
        return [Stay(0, self.mark.storage.dunnage if self.mark.storage else 0.0)]

    def sag(self, dunnage: float) -> float:
        if dunnage not in self._sags:
            self._sags[dunnage] = camber.sag(self.mark, self.prestress.modulus, (dunnage, dunnage))
        return self._sags[dunnage]

    def parts(self, hours: float, supports: float, stays: Sequence[Stay] = ()) -> Parts:
        """Read on `supports`, after `stays` or else after the storage that the mark plans.

        BDM 8.7.2, with each move of the dunnage as a change of load that creeps from its own day.
        """
        hours, prestress = max(hours, 0.0), self.prestress
        lost = losses.refined(self.mark, self.spec, prestress, hours)

        def aged(since: float) -> float:
            # LRFD 5.4.2.3.2: concrete that is older when it is loaded creeps less.
            return ((self.release_age + since) / 24) ** -0.118

        creep = lost.creep_coefficient * aged(0)
        loss = lost.shrinkage + lost.creep * aged(0) + lost.relaxation
        share = loss / prestress.after_release if prestress.after_release else 0.0
        up = self.at_release.prestress * (1 + creep - share * (1 + 0.7 * creep))
        crept = before = 0.0
        for since, dunnage in stays or self.planned:
            if since >= hours:
                break
            climate = (prestress.strength, lost.humidity, lost.volume_to_surface)
            creep = concrete.creep_coefficient((hours - since) / 24, *climate) * aged(since)
            crept, before = crept + (self.sag(dunnage) - before) * creep, self.sag(dunnage)
        elastic = self.at_release.prestress - self.sag(supports)
        total = up - self.sag(supports) - crept
        return Parts(total, total - elastic, up, self.at_release.release * -math.expm1(-hours / _EARLY))

    def bears(self, dunnage: float, hours: float, strength: float) -> bool:
        """Whether the piece can lie on this dunnage within the specification's stresses for handling."""
        mark, prestress = self.mark, self.prestress
        supports = (dunnage, mark.length - dunnage)
        x = beam.stations(mark, prestress.transfer_length, supports)
        effective = prestress.after_release - losses.refined(mark, self.spec, prestress, hours).total
        fibres = prestress.fibres(mark, beam.bonded_strand(mark, x, prestress.transfer_length))
        top, bottom = fibres.stress(prestress.applied(effective), beam.moments(mark, x, supports))
        stresses = limits.Stresses(x, ["stored"], top[None], bottom[None], np.zeros((1, len(x))))
        return all(check.passed for check in limits.judge(mark, self.spec, "handling", strength, stresses).checks)


@dataclass(frozen=True)
class Read:
    hours: float
    dunnage: float
    just_moved: bool = False


def stays_of(readings: Sequence[Read]) -> list[Stay]:
    """A piece is taken to have lain on a reading's dunnage since the reading before, unless it was just moved."""
    stays: list[Stay] = []
    last = 0.0
    for one in readings:
        if one.just_moved and not stays:
            stays.append(Stay(0, 0.0))
        if not stays or stays[-1].dunnage != one.dunnage:
            stays.append(Stay(one.hours if one.just_moved else last, one.dunnage))
        last = one.hours
    return stays


def from_levels(live: float, middle: float, dead: float, *, rod: bool) -> float:
    """A rod that stands on a higher point reads less."""
    rise = middle - (live + dead) / 2
    return -rise if rod else rise


def doubt(value: float, expected: float, system: System) -> str:
    """Why a camber is unlikely, or nothing. Real ones stray far from the design's, so the net is wide."""
    off, size = abs(value - expected), abs(expected)
    if off <= max(0.5, 0.6 * size):
        return ""
    hint = unit_slip(value, expected, 0.4 * size, system)
    if not hint and abs(value + expected) <= 0.4 * size:
        hint = " Is it upside down? Upward is positive, and a rod reads less on a higher point."
    if not hint and off <= 1.5:
        return ""
    read, near = (show(one, Measure.LENGTH, system) for one in (value, expected))
    return f"{read} is far from the {near} that is expected.{hint}"
