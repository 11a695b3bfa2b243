import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design.specs import load
from qc.pours.calc import Placing, continuity, free_water, water_limits

LRFD, NEBRASKA = load("aashto-lrfd"), load("nebraska")
YARD = 36**3


def test_free_water_is_a_share_of_the_surface_dry_weight():
    # 1,200 lb of surface-dry sand with 5% of free water weighs 1,260 lb.
    assert free_water(1260, 5) == pytest.approx(60)
    assert free_water(990, -1) == pytest.approx(-10)


def test_water_may_miss_by_one_and_a_half_percent_or_a_gallon_whichever_is_more():
    assert water_limits(0.25 / YARD, 8 * YARD, LRFD) == pytest.approx((1.97, 2.03))
    assert water_limits(0.25 / YARD, 2 * YARD, LRFD) == pytest.approx((0.49167, 0.50833))


@pytest.mark.parametrize(
    ("placings", "status", "minutes"),
    [
        ([(0, 10), (40, 50)], "pass", 30),
        ([(41, 50), (0, 10)], "fail", 31),
        ([(0, 60), (5, 10), (85, 90)], "pass", 25),
        ([(0, None), (30, None)], "pass", 30),
        ([(0, None), (31, None)], "missing", None),
        ([(0, None), (50, 55), (90, None)], "fail", 35),
    ],
)
def test_breaks_in_placing(placings, status, minutes):
    (check,) = continuity([Placing(*one) for one in placings], NEBRASKA)
    assert (check.status, check.value) == (status, minutes)
    assert continuity([Placing(*one) for one in placings], LRFD) == []


@settings(derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 200), st.integers(0, 40)), min_size=2, max_size=6))
def test_the_longest_break_is_the_longest_run_of_idle_minutes(batches):
    busy = {minute for start, length in batches for minute in range(start, start + length + 1)}
    ordered = sorted(busy)
    idle = max((b - a for a, b in zip(ordered, ordered[1:], strict=False) if b - a > 1), default=0)  # noqa: RUF007
    (check,) = continuity([Placing(start, start + length) for start, length in batches], NEBRASKA)
    assert max(check.value, 1) == max(idle, 1)
