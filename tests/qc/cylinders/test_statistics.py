"""Fits and intervals against statsmodels; the rest by hand."""

import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.weightstats import DescrStatsW

from qc.cylinders.calc.control import control, few_tests_factor, required_mean
from qc.cylinders.calc.regression import fit_line
from qc.cylinders.calc.sizes import fit_ranges

CLOSE = {"rel": 1e-9}


@pytest.mark.parametrize("count", [3, 4, 10, 30, 200])
def test_a_line_and_both_its_bands_agree_with_statsmodels(count):
    chance = np.random.default_rng(count)
    x = chance.uniform(30, 55, count)
    y = 0.2 * x - 2 + chance.normal(0, 0.3, count)
    line, theirs = fit_line(list(zip(x, y, strict=True))), OLS(y, np.c_[np.ones(count), x]).fit()
    assert (line.intercept, line.slope, line.error**2, line.r_squared) == pytest.approx(
        (*theirs.params, theirs.scale, theirs.rsquared), **CLOSE
    )
    for at in (20, 41.5, 55):
        predicted = theirs.get_prediction([[1, at]])
        assert line.confidence(at) == pytest.approx(predicted.conf_int()[0], **CLOSE)
        assert line.prediction(at) == pytest.approx(predicted.conf_int(obs=True)[0], **CLOSE)


def test_too_little_gives_no_line():
    assert fit_line([(1, 1), (2, 2)]) is None
    assert fit_line([(0.1 + 0.2, 1), (0.3, 2), (0.3, 3)]) is None


def test_size_ratios_and_their_limits_agree_with_statsmodels():
    chance = np.random.default_rng(48)
    small = np.r_[chance.uniform(3, 5.5, 12), chance.uniform(5.5, 7.5, 9), chance.uniform(7.5, 11, 10)]
    ratio = np.r_[chance.normal(1.03, 0.02, 12), chance.normal(1.02, 0.02, 9), chance.normal(0.97, 0.01, 10)]
    ranges = fit_ranges(list(zip(small, small / ratio, strict=True)))
    for one, theirs in zip(ranges[1:], map(DescrStatsW, np.split(ratio, [12, 21])), strict=True):
        assert (one.mean, one.low, one.high) == pytest.approx((theirs.mean, *theirs.tconfint_mean()), **CLOSE)
    # No pairs, and nine, leave the sample's ratio; one below 1 is not applied.
    assert [one.ratio for one in ranges] == pytest.approx([1, ratio[:12].mean(), 1.07, 1])


def test_scatter_between_and_within_tests_agrees_with_statsmodels():
    chance = np.random.default_rng(28)
    tests = [list(chance.normal(chance.normal(8, 0.4), 0.1, 1 + nth % 3)) for nth in range(30)]
    chart, between = control(tests), DescrStatsW([np.mean(test) for test in tests], ddof=1)
    of_test = np.repeat(np.eye(30), [len(test) for test in tests], axis=0)
    within = OLS(np.concatenate(tests), of_test).fit().scale ** 0.5
    assert (chart.mean, chart.deviation, chart.within) == pytest.approx((between.mean, between.std, within), **CLOSE)


@pytest.mark.parametrize(
    ("specified", "deviation", "required"),
    [(4, 0.4, 4.536), (4, 0.6, 4.898), (5, 0.6, 5.898), (8, 0.6, 8.804), (8, 1, 9.53)],
)
def test_required_mean_by_hand(specified, deviation, required):
    assert required_mean(specified, deviation) == pytest.approx(required)


def test_few_tests_raise_the_deviation_and_too_few_give_no_verdict():
    assert [few_tests_factor(count) for count in (14, 15, 22, 30, 99)] == pytest.approx([None, 1.16, 1.06, 1, 1])
    assert control([[9], [9.2]] * 7).checks(5)[0].status == "missing"
    assert {check.status for check in control([[9], [9.2]] * 15).checks(None)[:3]} == {"missing"}
    assert control([[9]]) is None


def test_moving_mean_and_cusum_by_hand():
    # The mean is 7 and s is 1, so each result is measured against 6.5.
    chart = control([[8], [6], [6], [8], [7]])
    assert chart.moving_means == pytest.approx([20 / 3, 20 / 3, 7])
    assert chart.cusum == pytest.approx([0, -0.5, -1, 0, 0])


def test_cusum_signals_a_fall_that_no_single_test_shows():
    steady = [[8.4], [8.0]] * 20
    assert all(check.passed for check in control(steady).checks(7))
    assert [check.id for check in control([*steady, *[[7.6]] * 8]).checks(7) if check.failed] == ["mix.cusum"]
