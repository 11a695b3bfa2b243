import math
from datetime import date

import pytest
from pytest import approx

from core.errors import BadInput
from design.specs import load
from plant.resources.calc import accuracy_check, fit_curve, last_valid_day

SPEC = load("aashto-lrfd")


def test_least_squares_by_hand():
    # The means are 2 and 20.2; the slope is (30 − 10)/2; the line misses the first point by 0.2 in 10.
    curve = fit_curve([(3, 30), (1, 10), (2, 20.6)])
    assert (curve.slope, curve.intercept, curve.worst_error) == approx((10, 0.2, 2))
    assert (curve.force(2.5), curve.gauge(25.2)) == approx((25.2, 2.5))
    assert accuracy_check(curve, SPEC).passed
    assert accuracy_check(fit_curve([(3, 30), (1, 10), (2, 20.7)]), SPEC).failed
    assert accuracy_check(None, SPEC).status == "missing"


def test_never_extrapolated_even_with_a_zero_point():
    curve = fit_curve([(0, 0), (1, 10), (2, 20), (3, 30)])
    assert (curve.gauge(10), curve.gauge(30), curve.force(3)) == approx((1, 3, 30))
    assert [curve.gauge(9.99), curve.gauge(30.01), curve.force(3.001), curve.force(math.nan)] == [None] * 4


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([(1, 10), (2, 20)], "at least 3"),
        ([(1, 10), (1, 20), (1, 30)], "at least 3"),
        ([(1, 10), (2, 30), (3, 20)], "Point 3"),
        ([(1, 10), (2, math.nan), (3, 30)], "Point 2"),
        ([(-1, 10), (2, 20), (3, 30)], "Point 1"),
        ([(0, 10), (2, 20), (3, 30)], "nothing on the gauge"),
        ([(1, 10.2), (2, 10.1), (3, 10)], "must rise"),
        ([(n, n) for n in range(201)], "at most 200"),
    ],
)
def test_points_that_cannot_be_true(points, words):
    with pytest.raises(BadInput, match=words):
        fit_curve(points)


def test_a_calibration_lasts_twelve_months():
    assert last_valid_day(date(2025, 12, 31), SPEC) == date(2026, 12, 31)
    assert last_valid_day(date(2024, 2, 29), SPEC) == date(2025, 2, 28)
