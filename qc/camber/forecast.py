"""A piece's three predictions, from its records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db.models.fields.json import KeyTransform

from core import clock
from core.people.models import Plant
from design import engine
from plant.casts.models import Cast, Piece
from qc.camber import learning
from qc.camber.calc import Curve, Parts, Read, Stay, stays_of
from qc.camber.learning import Array, Belief, Evidence, Scatter
from qc.camber.models import CamberReading, Fit
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.tensioning.pulled import pulled


class Prediction(NamedTuple):
    designed: float
    built: float | None
    """None until the strand force and the release strength are known."""
    learned: float
    band: float


class CastForecast:
    """What a cast's pieces share. Before release it takes release to be the day after the pour."""

    def __init__(self, cast: Cast) -> None:
        self.cast, self.spec = cast, cast.job.profile
        self._curves: dict[int, tuple[Curve, Curve]] = {}

    @cached_property
    def released(self) -> datetime:
        expected = max(noon(self.cast.pour_date) + timedelta(days=1), clock.now())
        return self.cast.released_at or expected

    @cached_property
    def _measured(self) -> tuple[float, float, float] | None:
        """The strands' share of their design force, the hours that they stood stressed, and the release strength."""
        strands = pulled(self.cast) if self.cast.released_at else None
        test = cylinders.latest(self.cast, Purpose.RELEASE) if strands else None
        if strands is None or test is None:
            return None
        return strands.force_share, clock.hours(strands.last_at, self.released), test.strength

    @property
    def is_measured(self) -> bool:
        return self._measured is not None

    def curves(self, piece: Piece) -> tuple[Curve, Curve]:
        """As designed, and as built. The first stands in for the second while the cast is not measured."""
        if piece.revision_id not in self._curves:
            design = piece.design
            designed = built = Curve(design, self.spec)
            if self._measured and design.strand:
                share, stood, strength = self._measured
                measured = engine.Measured(strand_stress=design.strand.stress * share, release_strength=strength)
                mark = replace(design, measured=measured, strand=replace(design.strand, time_to_release=stood))
                built = Curve(mark, self.spec, clock.hours(self.cast.poured_at or self.released, self.released))
            self._curves[piece.revision_id] = designed, built
        return self._curves[piece.revision_id]

    @cached_property
    def readings(self) -> dict[Piece, list[CamberReading]]:
        found: dict[Piece, list[CamberReading]] = {}
        for one in CamberReading.current(piece__cast=self.cast).select_related("piece__revision"):
            found.setdefault(one.piece, []).append(one)
        return found

    @cached_property
    def mix(self) -> tuple[Belief, Scatter, int]:
        """What the mix's other casts say, by the last fit, and how many they are."""
        own = KeyTransform(f"c{self.cast.pk}", "by_cast")
        fits = Fit.objects.filter(mix=self.cast.mix_id).annotate(own=own)
        found = fits.values_list("scatter", "evidence", "own", "report__casts").first()
        scatter, evidence, share, casts = found or ([], None, None, 0)
        others = Evidence.from_flat(evidence).without(Evidence.from_flat(share))
        return learning.PRIOR.told(others), Scatter(*scatter), (casts or 0) - bool(share)

    def of(self, piece: Piece) -> "Forecast":
        return Forecast(self, piece, *self.curves(piece), self.readings.get(piece, []))


@dataclass(frozen=True)
class Forecast:
    cast: CastForecast
    piece: Piece
    designed: Curve
    built: Curve
    readings: Sequence[CamberReading]

    def hours(self, moment: datetime) -> float:
        return max(0.0, clock.hours(self.cast.released, moment))

    @cached_property
    def stays(self) -> list[Stay]:
        read = [Read(self.hours(one.measured_at), one.dunnage, one.just_moved) for one in self.readings]
        return stays_of(read) or self.designed.planned

    @property
    def dunnage(self) -> float:
        return self.stays[-1].dunnage

    def parts_of(self, reading: CamberReading) -> Parts:
        return self.built.parts(self.hours(reading.measured_at), reading.dunnage, self.stays)

    def _usable(self) -> tuple[Array, Array]:
        shaded = [one for one in self.readings if not one.in_sun]
        parts = np.array([self.parts_of(one) for one in shaded]).reshape(-1, 4)
        return parts, np.array([one.camber for one in shaded])

    @cached_property
    def belief(self) -> Belief:
        """A piece's own readings count however wild they are; its neighbours' do not."""
        others = []
        for piece in self.cast.readings.keys() - {self.piece}:
            parts, camber = self.cast.of(piece)._usable()
            tame = ~learning.wild(parts[:, 0], camber)
            others.append((parts[tame], camber[tame]))
        mix, scatter, _ = self.cast.mix
        own = self._usable()
        # What is wrong with such a piece is its own, so the other pieces must not talk the forecast out of it.
        if learning.wild(own[0][:, 0], own[1]).any():
            return learning.for_piece(learning.PRIOR.widened(learning.PRIOR.covariance), scatter, own, [])
        return learning.for_piece(mix, scatter, own, others)

    def plain(self, hours: float, supports: float) -> tuple[float, float | None]:
        """As designed and as built, which owe nothing to other jobs."""
        built = self.built.parts(hours, supports, self.stays).total if self.cast.is_measured else None
        return self.designed.parts(hours, supports).total, built

    def learned(self, hours: float, supports: float, move: Stay | None = None) -> tuple[float, float]:
        """The camber, and its 90% band to either side."""
        parts = self.built.parts(hours, supports, [*self.stays, move] if move else self.stays)
        camber, band = self.belief.predict(np.array(parts), self.cast.mix[1].noise)
        return float(camber), float(band)

    def at(self, hours: float, supports: float) -> Prediction:
        return Prediction(*self.plain(hours, supports), *self.learned(hours, supports))


def of(piece: Piece) -> Forecast:
    return CastForecast(piece.cast).of(piece)


def noon(day: date) -> datetime:
    return datetime.combine(day, time(12), Plant.current().zone)
