"""How a mix's cambers depart from the as-built prediction: a Bayesian linear model of mix, cast and piece.

A reading is `parts.total + parts · θ + noise`. θ is the mix's own, plus a cast's scatter, plus a piece's. All are
Gaussian, so each level is integrated out exactly, and only the sizes of the scatters are searched for.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

Z90 = 1.6449
_MIX = np.array([0.15, 0.35, 1e-3, 0.10]) ** 2
"""Before any reading: the variances of θ, in the order of `calc.Parts`."""
_FORCE = 0.01
"""How far a cast's true strand force may be from the measured one."""
_EYE = np.eye(4)
_TUNED_ON = 400


class Scatter(NamedTuple):
    """Standard deviations: shares of the camber and of its growth, and inches of reading noise."""

    cast: float = 0.04
    cast_growth: float = 0.08
    piece: float = 0.03
    piece_growth: float = 0.05
    noise: float = 0.08

    @property
    def of_casts(self) -> Array:
        return np.diag([self.cast**2, self.cast_growth**2, _FORCE**2, 0])

    @property
    def of_pieces(self) -> Array:
        return np.diag([self.piece**2, self.piece_growth**2, 0, 0])


class Evidence(NamedTuple):
    """What readings say of θ: a likelihood exp(−θ·matrix·θ/2 + vector·θ). Leading axes run over pieces or casts."""

    matrix: Array
    vector: Array

    def through(self, scatter: Array) -> tuple["Evidence", float]:
        """What it says of the level above, and the log of the factor that integrating leaves."""
        spread = _EYE + self.matrix @ scatter
        solved = np.linalg.solve(spread, np.concatenate([self.matrix, self.vector[..., None]], axis=-1))
        left = np.sum(self.vector @ scatter * solved[..., 4]) - np.sum(np.linalg.slogdet(spread)[1])
        return Evidence(solved[..., :4], solved[..., 4]), float(left) / 2

    def summed(self, groups: Array) -> "Evidence":
        """`groups` numbers each row's group, from 0."""
        columns = np.concatenate([self.matrix.reshape(-1, 16), self.vector], axis=1).T
        sums = np.array([np.bincount(groups, column) for column in columns]).T
        return Evidence(sums[:, :16].reshape(-1, 4, 4), sums[:, 16:])

    def total(self) -> "Evidence":
        return Evidence(self.matrix.sum(axis=0), self.vector.sum(axis=0))

    def without(self, other: "Evidence") -> "Evidence":
        return Evidence(self.matrix - other.matrix, self.vector - other.vector)

    def at(self, index: Any) -> "Evidence":
        return Evidence(self.matrix[index], self.vector[index])

    def flat(self) -> list[float]:
        return [*self.matrix.ravel().tolist(), *self.vector.tolist()]

    @classmethod
    def from_flat(cls, numbers: Sequence[float] | None) -> "Evidence":
        flat = np.array(numbers or [0.0] * 20)
        return cls(flat[:16].reshape(4, 4), flat[16:])

    @classmethod
    def of_readings(cls, parts: Array, camber: Array, noise: float) -> "Evidence":
        """One row for each reading."""
        scaled = parts / noise**2
        return cls(scaled[:, :, None] * parts[:, None, :], scaled * (camber - parts[:, 0])[:, None])


class Belief(NamedTuple):
    mean: Array
    covariance: Array

    def told(self, evidence: Evidence) -> "Belief":
        spread = _EYE + self.covariance @ evidence.matrix
        mean = np.linalg.solve(spread, self.mean[..., None] + self.covariance @ evidence.vector[..., None])
        return Belief(mean[..., 0], np.linalg.solve(spread, np.broadcast_to(self.covariance, spread.shape)))

    def widened(self, scatter: Array) -> "Belief":
        return Belief(self.mean, self.covariance + scatter)

    def at(self, index: Any) -> "Belief":
        return Belief(self.mean[index], self.covariance[index])

    def predict(self, parts: Array, noise: float) -> tuple[Array, Array]:
        """The camber, and how far to either side nine readings in ten should fall."""
        variance = np.einsum("...i,...ij,...j->...", parts, self.covariance, parts) + noise**2
        return parts[..., 0] + (parts * self.mean).sum(axis=-1), Z90 * np.sqrt(variance)

    @property
    def stiffness(self) -> float:
        """As a multiple of the formula's modulus."""
        return float(1 / (1 + self.mean[0]))

    @property
    def creep(self) -> float:
        """As a multiple of the formula's growth."""
        return float(1 + self.mean[1] * self.stiffness)


PRIOR = Belief(np.zeros(4), np.diag(_MIX))


@dataclass(frozen=True)
class Readings:
    """One row for each reading, a piece's own in the order of time. Later pieces have higher numbers."""

    cast: Array
    piece: Array
    parts: Array
    camber: Array

    def where(self, chosen: Array) -> "Readings":
        return Readings(self.cast[chosen], self.piece[chosen], self.parts[chosen], self.camber[chosen])


class _Grouped:
    def __init__(self, readings: Readings) -> None:
        self.casts, self.cast = np.unique(readings.cast, return_inverse=True)
        _, self.first, self.piece = np.unique(readings.piece, return_index=True, return_inverse=True)
        self.by_piece = Evidence.of_readings(readings.parts, readings.camber, 1).summed(self.piece)
        self.squares = float(np.sum((readings.camber - readings.parts[:, 0]) ** 2))

    def by_cast(self, scatter: Scatter) -> tuple[Evidence, float]:
        """What each cast says of the mix, and the log likelihood of all the readings."""
        weight = scatter.noise**-2
        pieces, first = Evidence(*(part * weight for part in self.by_piece)).through(scatter.of_pieces)
        casts, second = pieces.summed(self.cast[self.first]).through(scatter.of_casts)
        _, third = casts.total().through(PRIOR.covariance)
        return casts, first + second + third - weight * self.squares / 2 - len(self.piece) * np.log(scatter.noise)


@dataclass(frozen=True)
class Model:
    scatter: Scatter
    casts: Array
    by_cast: Evidence

    @property
    def belief(self) -> Belief:
        return PRIOR.told(self.by_cast.total())


def fit(readings: Readings) -> Model:
    """There is at least one reading."""
    grouped = _Grouped(readings)
    # A few hundred pieces settle the scatters, and the newest show the plant as it is.
    scatter = _tuned(_Grouped(readings.where(grouped.piece >= len(grouped.first) - _TUNED_ON)))
    return Model(scatter, grouped.casts, grouped.by_cast(scatter)[0])


def _tuned(grouped: _Grouped) -> Scatter:
    from scipy.optimize import minimize

    usual = np.log(Scatter())

    def cost(logs: Array) -> float:
        # The usual sizes, give or take a factor of two, hold until the readings say otherwise.
        return float(np.sum(((logs - usual) / 0.7) ** 2) / 2 - grouped.by_cast(Scatter(*np.exp(logs)))[1])

    # A few readings that happen to agree must not close the band.
    best = minimize(cost, usual, method="L-BFGS-B", bounds=[(one - 1, one + 2.5) for one in usual], tol=1e-6)
    return Scatter(*np.exp(best.x).tolist())


def for_piece(mix: Belief, scatter: Scatter, own: tuple[Array, Array], others: Sequence[tuple[Array, Array]]) -> Belief:
    """`mix` owes nothing to the piece's cast. `own` and the cast's `others` are each (parts, cambers)."""
    belief = mix.widened(scatter.of_casts)
    for other in others:
        belief = belief.told(Evidence.of_readings(*other, scatter.noise).total().through(scatter.of_pieces)[0])
    return belief.widened(scatter.of_pieces).told(Evidence.of_readings(*own, scatter.noise).total())


class LeftOut(NamedTuple):
    """For each reading, what was predicted with its whole cast left out of the fit."""

    camber: Array
    band: Array
    updated: Array
    """Once told the piece's first reading. It is NaN for that reading itself."""
    updated_band: Array


def left_out(model: Model, readings: Readings) -> LeftOut:
    """Pieces of one cast share their concrete, so leaving out a single piece would flatter the model."""
    grouped, scatter = _Grouped(readings), model.scatter
    others = PRIOR.told(model.by_cast.total().without(model.by_cast))
    unread = others.widened(scatter.of_casts + scatter.of_pieces).at(grouped.cast[grouped.first])
    first = readings.where(grouped.first)
    read = unread.told(Evidence.of_readings(first.parts, first.camber, scatter.noise))
    updated, band = read.at(grouped.piece).predict(readings.parts, scatter.noise)
    updated[grouped.first] = band[grouped.first] = np.nan
    return LeftOut(*unread.at(grouped.piece).predict(readings.parts, scatter.noise), updated, band)


def errors(predicted: Array, read: Array, band: Array | None = None) -> dict[str, float | None] | None:
    """The mean and the root mean square of predicted less read, and the percentage of readings inside the band."""
    known = np.isfinite(predicted)
    if not known.any():
        return None
    off = (predicted - read)[known]
    held = None if band is None else float(100 * np.mean(abs(off) <= band[known]))
    return {"count": len(off), "mean": float(off.mean()), "rms": float(np.sqrt(np.mean(off**2))), "held": held}


def wild(built: Array, camber: Array) -> NDArray[np.bool_]:
    """So far from the as-built prediction that it is a slip or a fault in the piece, and no trait of the mix."""
    return ~np.asarray(abs(camber - built) <= np.maximum(1.0, 0.7 * abs(built)))
