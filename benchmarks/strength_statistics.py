"""How the strength statistics behave on simulated mixes. Run as `python -m benchmarks.strength_statistics`."""

import numpy as np
from statsmodels.regression.linear_model import OLS

from qc.cylinders.calc.control import control
from qc.cylinders.calc.regression import fit_line

MIXES = 4000
chance = np.random.default_rng(5)


def results(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Release and 28-day strengths, in ksi, of a mix that averages 7.8 at 28 days."""
    release = chance.normal(6.3, 0.4, count)
    return release, 7.8 + 0.8 * (release - 6.3) + chance.normal(0, 0.2, count)


def against_statsmodels() -> None:
    worst = 0.0
    for count in chance.integers(3, 201, 200):
        x, y = results(count)
        line, theirs = fit_line(list(zip(x, y, strict=True))), OLS(y, np.c_[np.ones(count), x]).fit()
        assert line is not None
        at = theirs.get_prediction([[1, 6.0]])
        ours = np.r_[line.intercept, line.slope, line.confidence(6), line.prediction(6)]
        worst = max(worst, np.abs(ours / np.r_[theirs.params, at.conf_int()[0], at.conf_int(obs=True)[0]] - 1).max())
    print(f"Greatest relative difference from statsmodels, over 200 fits: {worst:.0e}")


def early_warning(history: int, specified: float = 7.2) -> None:
    counts = np.zeros(4)
    for _ in range(MIXES):
        line = fit_line(list(zip(*results(history), strict=True)))
        assert line is not None
        for release, strength in zip(*results(10), strict=True):
            low, high = line.prediction(release)
            warns, short = line.prediction(min(release, line.greatest))[0] < specified, strength < specified
            counts += (low <= strength <= high, short, warns and short, warns and not short)
    inside, short, caught, needless = counts
    casts = 10 * MIXES
    print(
        f"{history} earlier results: {inside / casts:.1%} of new casts inside the band; {short / casts:.1%} come out"
        f" low, {caught / short:.0%} of them with a warning; {needless / (casts - short):.0%} of the rest warn too"
    )


def cusum(fall: float) -> None:
    signals = 0
    for _ in range(MIXES):
        chart = control([[one] for one in np.r_[chance.normal(8, 0.3, 50), chance.normal(8 - 0.3 * fall, 0.3, 10)]])
        assert chart is not None
        signals += chart.checks(7)[-1].failed
    print(f"CUSUM signals in {signals / MIXES:.1%} of mixes, 10 tests after a fall of {fall:g} s that follows 50 tests")


if __name__ == "__main__":
    print("All results are simulated.")
    against_statsmodels()
    for earlier in (10, 30):
        early_warning(earlier)
    for size in (0, 1, 2):
        cusum(size)
