"""Strength against maturity: the three forms, their least-squares fits, and the prediction band."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from core.errors import BadInput
from core.units import Measure
from qc.curing.channel import Floats
from qc.curing.maturity import Maturity

LEVEL = 0.95
FEWEST_TESTS, FEWEST_MATURITIES = 5, 4
_GRID = 400


class Basis(StrEnum):
    EQUIVALENT_AGE = "equivalent_age"
    FACTOR = "factor"

    @property
    def label(self) -> str:
        return "Temperature-time factor" if self is Basis.FACTOR else "Equivalent age"

    @property
    def measure(self) -> Measure:
        return Measure.MATURITY if self is Basis.FACTOR else Measure.HOURS

    def of(self, maturity: Maturity) -> Floats:
        return maturity.temperature_time_factors if self is Basis.FACTOR else maturity.equivalent_ages


class Form(StrEnum):
    LOGARITHMIC = "logarithmic"
    HYPERBOLIC = "hyperbolic"
    EXPONENTIAL = "exponential"

    @property
    def formula(self) -> str:
        return {
            Form.LOGARITHMIC: "a + b·log₁₀ M",
            Form.HYPERBOLIC: "Su·k·(M − M0)/(1 + k·(M − M0))",
            Form.EXPONENTIAL: "Su·exp(−(τ/M)^β)",
        }[self]

    def evaluate(self, constants: Sequence[float], maturity: Floats) -> tuple[Floats, Floats]:
        """The strengths, and their slopes with each constant."""
        if self is Form.LOGARITHMIC:
            slopes = np.stack([np.ones_like(maturity), np.log10(maturity)], axis=-1)
            return slopes @ np.asarray(constants), slopes
        if self is Form.HYPERBOLIC:
            limit, rate, start = constants
            since = maturity - start
            share, steepness = rate * since / (1 + rate * since), limit / (1 + rate * since) ** 2
            return limit * share, np.stack([share, steepness * since, -steepness * rate], axis=-1)
        limit, time, shape = constants
        power = (time / maturity) ** shape
        strength = limit * np.exp(-power)
        each = [strength / limit, -strength * power * shape / time, -strength * power * np.log(time / maturity)]
        return strength, np.stack(each, axis=-1)


@dataclass(frozen=True)
class Fit:
    """In ksi. Outside `least` to `most`, the range of its tests, a fit gives NaN."""

    form: Form
    constants: list[float]
    root: list[list[float]]
    """R, where R·Rᵀ is the inverse of JᵀJ. Kept as a root, so that a poorly fixed constant loses no digits."""
    scatter: float
    """The residuals' standard deviation."""
    student: float
    r_squared: float
    least: float
    most: float

    def as_json(self) -> dict[str, Any]:
        return {**asdict(self), "form": self.form.value}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "form": Form(data["form"])})

    def band(self, maturity: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The lower edge, the fit and the upper edge: where 95% of new tests should fall."""
        given = np.asarray(maturity, float)
        inside = (given >= self.least * (1 - 1e-9)) & (given <= self.most * (1 + 1e-9))
        strength, slopes = self.form.evaluate(self.constants, np.where(inside, given, np.nan))
        half = self.student * self.scatter * np.sqrt(1 + ((slopes @ np.asarray(self.root)) ** 2).sum(axis=-1))
        return strength - half, strength, strength + half

    def grid(self, count: int = _GRID) -> Floats:
        return np.geomspace(self.least, self.most, count)

    def needed(self, strength: float) -> float | None:
        """The least maturity at which the lower edge reaches a strength. None if it does not within the range."""
        low, high = self.least, self.most
        for _ in range(3):
            grid = np.geomspace(low, high, _GRID)
            reached = np.flatnonzero(self.band(grid)[0] >= strength)
            if not len(reached):
                return None
            low, high = grid[max(reached[0] - 1, 0)], grid[reached[0]]
        return float(high)

    def share_inside(self, tests: Sequence[Sequence[float]]) -> float:
        maturity, strength = np.asarray(tests, float).T
        low, _, high = self.band(maturity)
        return float(np.mean((strength >= low - 1e-9) & (strength <= high + 1e-9)))


def fit(form: Form, tests: Sequence[Sequence[float]]) -> Fit:
    """`tests` are pairs of maturity and strength."""
    from scipy.special import stdtrit

    if len(tests) < FEWEST_TESTS or len({pair[0] for pair in tests}) < FEWEST_MATURITIES:
        raise BadInput(f"A curve needs at least {FEWEST_TESTS} tests, at {FEWEST_MATURITIES} or more maturities.")
    maturity, strength = np.asarray(tests, float).T
    if not np.all(np.isfinite(maturity) & np.isfinite(strength) & (maturity > 0) & (strength > 0)):
        raise BadInput("Every maturity and every strength must be more than zero.")
    slope, intercept = np.polyfit(np.log10(maturity), strength, 1)
    if slope <= 1e-9:
        raise BadInput("These strengths do not rise with maturity. Check the numbers.")
    constants = [intercept, slope] if form is Form.LOGARITHMIC else _search(form, maturity, strength)

    fitted, slopes = form.evaluate(constants, maturity)
    sizes = np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)
    _, singular, directions = np.linalg.svd(slopes / sizes, full_matrices=False)
    if singular[-1] < 1e-10 * singular[0]:
        raise BadInput(f"These tests do not settle the constants of the {form} form. Choose another form.")
    freedom, squares = len(tests) - len(constants), float(((strength - fitted) ** 2).sum())
    return Fit(
        form,
        [float(constant) for constant in constants],
        (directions.T / singular / sizes[:, None]).tolist(),
        (squares / freedom) ** 0.5,
        float(stdtrit(freedom, (1 + LEVEL) / 2)),
        1 - squares / float(((strength - strength.mean()) ** 2).sum()),
        float(maturity.min()),
        float(maturity.max()),
    )


def fit_all(tests: Sequence[Sequence[float]]) -> list[Fit]:
    """Each form that the tests settle, the one with the least scatter first."""
    fits = [fit(Form.LOGARITHMIC, tests)]
    for form in (Form.HYPERBOLIC, Form.EXPONENTIAL):
        try:
            fits.append(fit(form, tests))
        except BadInput:
            continue
    return sorted(fits, key=lambda one: one.scatter)


def _search(form: Form, maturity: Floats, strength: Floats) -> list[float]:
    """From several starts, as these forms have false minima. Strength cannot start before placing, so M0 ≥ 0."""
    from scipy.optimize import least_squares

    top, first, last = 1.1 * strength.max(), maturity.min(), maturity.max()
    middles = np.geomspace(first, last, 3)
    bounds: tuple[tuple[float, ...], ...]
    if form is Form.HYPERBOLIC:
        starts = [(top, 1 / middle, first / 2) for middle in middles]
        bounds = (top / 100, 1e-4 / last, 0), (100 * top, 1e4 / first, first)
    else:
        starts = [(top, middle, 0.8) for middle in middles]
        bounds = (top / 100, 1e-4 * first, 0.02), (100 * top, 1e6 * last, 10)
    found = (
        least_squares(
            lambda constants: form.evaluate(constants, maturity)[0] - strength,
            start,
            lambda constants: form.evaluate(constants, maturity)[1],
            bounds,
            x_scale="jac",
            ftol=1e-12,
            xtol=1e-12,
        )
        for start in starts
    )
    return list(min(found, key=lambda result: result.cost).x)
