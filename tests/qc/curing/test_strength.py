import math
from datetime import datetime, timedelta

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import curve_fit
from statsmodels.tools.numdiff import approx_fprime

from core.errors import BadInput
from qc.curing.channel import Channel
from qc.curing.curves.files import read_tests
from qc.curing.forecast import forecast
from qc.curing.maturity import maturity
from qc.curing.strength import Basis, Fit, Form, fit, fit_all

AGES = np.geomspace(10, 600, 24)
SHAPES = {
    Form.LOGARITHMIC: (lambda m, a, b: a + b * np.log10(m), (-1.0, 3.0)),
    Form.HYPERBOLIC: (lambda m, su, k, m0: su * k * (m - m0) / (1 + k * (m - m0)), (8.0, 0.03, 4.0)),
    Form.EXPONENTIAL: (lambda m, su, tau, beta: su * np.exp(-((tau / m) ** beta)), (8.0, 20.0, 0.8)),
}
START = datetime(2026, 3, 17)  # noqa: DTZ001


def sample(form, scatter=0.15, seed=1):
    shape, constants = SHAPES[form]
    return shape(AGES, *constants) + np.random.default_rng(seed).normal(0, scatter, len(AGES))


def pairs(strengths):
    return np.column_stack([AGES, strengths]).tolist()


def test_the_logarithmic_fit_and_band_are_those_of_statsmodels():
    strengths, at = sample(Form.LOGARITHMIC), np.array([10, 55, 600])
    theirs = sm.OLS(strengths, sm.add_constant(np.log10(AGES))).fit()
    band = theirs.get_prediction(sm.add_constant(np.log10(at))).summary_frame(alpha=0.05)
    ours = Fit.from_json(fit(Form.LOGARITHMIC, pairs(strengths)).as_json())
    assert [*ours.constants, ours.r_squared] == pytest.approx([*theirs.params, theirs.rsquared])
    assert pytest.approx(band[["obs_ci_lower", "mean", "obs_ci_upper"]].to_numpy()) == np.array(ours.band(at)).T


@pytest.mark.parametrize("form", [Form.HYPERBOLIC, Form.EXPONENTIAL])
def test_a_curved_fit_is_minpacks_and_its_band_is_that_of_statsmodels_on_the_tangent(form):
    (shape, truth), strengths, at = SHAPES[form], sample(form), np.array([10, 55, 600])
    constants = curve_fit(shape, AGES, strengths, truth, method="lm")[0]

    def slopes(ages):
        return approx_fprime(constants, lambda tried: shape(ages, *tried), centered=True)

    tangent = sm.OLS(strengths - shape(AGES, *constants), slopes(AGES)).fit()
    band = tangent.get_prediction(slopes(at)).summary_frame(alpha=0.05)[["obs_ci_lower", "mean", "obs_ci_upper"]]
    ours = fit(form, pairs(strengths))
    assert ours.constants == pytest.approx(constants, rel=1e-4)
    assert np.array(ours.band(at)) == pytest.approx(band.to_numpy().T + shape(at, *constants), rel=1e-4)


@pytest.mark.parametrize("form", Form)
def test_the_closest_form_is_the_one_that_made_the_tests(form):
    best = fit_all(pairs(sample(form, scatter=0.002)))[0]
    assert (best.form, best.constants) == (form, pytest.approx(SHAPES[form][1], rel=0.02))


def test_a_curve_holds_only_within_its_tests():
    found = fit(Form.LOGARITHMIC, pairs(sample(Form.LOGARITHMIC, scatter=0)))
    assert np.isnan(found.band([9.9, 601])).all()
    # −1 + 3·log 100 = 5; the range ends at 7.33 and starts at 2.
    assert [found.needed(strength) for strength in (5, 7.4, 1)] == [pytest.approx(100), None, pytest.approx(10)]


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.lists(st.tuples(st.floats(0.1, 1e6), st.floats(0.01, 30)), max_size=9))
def test_any_tests_give_a_finite_band_or_a_refusal(tests):
    try:
        fits = fit_all(tests)
    except BadInput:
        return
    for one in fits:
        low, middle, high = one.band(one.grid(9))
        assert np.all(np.isfinite(high) & (low <= middle))
        assert np.all(np.diff(middle) >= -1e-9)


def test_too_few_or_falling_tests_are_refused():
    for tests, named in (([[10, 1], [20, 2], [30, 3]] * 2, "4 or more"), (pairs(8 - np.log10(AGES)), "do not rise")):
        with pytest.raises(BadInput, match=named):
            fit_all(tests)


def cure(celsius, name="Web"):
    times = np.datetime64(START) + np.arange(len(celsius)) * np.timedelta64(10, "m")
    return maturity(Channel.of(name, times, np.array(celsius, float)))


def hours_to(found):
    return (found.at - START) / timedelta(hours=1)


def test_the_forecast_is_for_the_channel_that_gets_there_last():
    hot, cool = cure([60] * 37), cure([40] * 37, "Flange")
    ahead, behind = (forecast([hot, cool], Basis.FACTOR, needed) for needed in (600, 100))
    assert (hours_to(ahead), ahead.reached, ahead.maturity) == (pytest.approx(15), False, cool)
    assert (hours_to(behind), behind.reached) == (pytest.approx(2.5), True)
    rate = math.exp(5000 * (1 / 293.15 - 1 / 313.15))
    assert hours_to(forecast([cool], Basis.EQUIVALENT_AGE, 50)) == pytest.approx(50 / rate)
    assert forecast([cool, cure([-5] * 37)], Basis.FACTOR, 100).at is None
    assert not forecast([hot, cure([60] * 3)], Basis.FACTOR, 300).reached


def test_the_forecast_counts_on_cooling_but_not_on_warming():
    # It has earned 240 °C·h in six hours.
    warming = cure(np.linspace(20, 60, 37))
    found = forecast([warming], Basis.FACTOR, 840)
    assert (hours_to(found), found.warming) == (pytest.approx(16), True)
    cooling = cure([10] * 7 + [*np.linspace(60, 55, 31)])
    earned = cooling.temperature_time_factor
    # From 55 °C, falling 1 °C an hour: six hours earn 49·6 + 36·(1 − 1/e).
    found = forecast([cooling], Basis.FACTOR, earned + 294 + 36 * (1 - 1 / math.e))
    assert hours_to(found) == pytest.approx(37 / 6 + 6, abs=1e-3)


def test_heat_still_to_come_is_taken_from_the_last_cure_unless_it_is_overdue():
    # Four hours at 20 °C, two hours up to 60 °C, then a hold: 160 °C·h by the sixth hour, and 400 by the tenth.
    earlier = cure([20] * 24 + [*np.linspace(20, 60, 13)] + [60] * 30)
    waiting, a_late_ramp, overdue = [20] * 13, [20] * 30 + [*np.linspace(20, 40, 7)], [20] * 43
    found = [forecast([cure(one)], Basis.FACTOR, 400, earlier) for one in (waiting, a_late_ramp, overdue)]
    assert [hours_to(one) for one in found] == pytest.approx([10, 10 + 2 / 3, 20])
    assert [one.follows for one in found] == [True, True, False]


def test_a_table_of_tests_is_read_by_its_headings_or_asks():
    table = "Mix;Age (d);Equivalent age (days);f'c\nA;1;0,5;20,7\nB;2;1,5;x\nA;3;2,5;41,4\n".encode("cp1252")
    found = read_tests(table, Basis.EQUIVALENT_AGE, unit="MPa", only="a")
    assert np.array(found) == pytest.approx(np.array([[12, 3.002], [60, 6.005]]), abs=1e-3)
    for options, basis, named in (
        ({"only": "a"}, Basis.EQUIVALENT_AGE, "in what unit"),
        ({"unit": "MPa"}, Basis.EQUIVALENT_AGE, "Line 3, column 4"),
        ({"unit": "MPa"}, Basis.FACTOR, "which column holds the maturity"),
    ):
        with pytest.raises(BadInput, match=named):
            read_tests(table, basis, **options)
