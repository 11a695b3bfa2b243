import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design.specs import load
from qc.cylinders.calc import Cylinder, as_standard_size, judge, judge_cores

LRFD, WSDOT = load("aashto-lrfd"), load("wsdot")


def breaking_at(diameter, *strengths):
    return [Cylinder(diameter, ksi * math.pi * diameter**2 / 4) for ksi in strengths]


def statuses(cylinders, specified, purpose, spec):
    return {check.id.removeprefix("strength."): check.status for check in judge(cylinders, specified, purpose, spec)}


def test_strength_is_load_over_measured_area():
    # 170 kip over 28.274 in².
    assert Cylinder(6, 170).strength == pytest.approx(6.0125, abs=1e-4)


@pytest.mark.parametrize(("broke", "counts"), [(2.5, 2.5), (4.2, 4.0), (6.42, 6.0), (8.96, 8.0), (7.4, 7.5 / 1.12)])
def test_small_cylinders_follow_bdm_table_3_4_5_2_1(broke, counts):
    assert as_standard_size(broke) == pytest.approx(counts)


@settings(derandomize=True)
@given(st.floats(0.1, 15), st.floats(0, 1))
def test_a_higher_break_never_counts_for_less(strength, more):
    assert as_standard_size(strength) <= as_standard_size(strength + more) <= strength + more


def test_no_cylinders_is_missing():
    assert statuses([], 5.8, "release", LRFD) == {"release": "missing"}


def test_one_cylinder_does_for_release_but_not_for_design_strength():
    assert set(statuses(breaking_at(6, 5.8), 5.8, "release", LRFD).values()) == {"pass"}
    assert statuses(breaking_at(6, 7), 6.5, "design", LRFD)["design.count"] == "fail"


def test_a_wide_range_fails_though_the_mean_is_enough():
    found = statuses(breaking_at(6, 6.6, 7.4), 6.5, "design", LRFD)
    assert (found["design"], found["design.range"]) == ("pass", "fail")


def test_washington_asks_five_percent_more_of_small_cylinders_except_at_release():
    cylinders = breaking_at(4, 6.2, 6.2)
    assert statuses(cylinders, 6.2, "release", WSDOT)["release"] == "pass"
    assert statuses(cylinders, 6.0, "design", WSDOT)["design"] == "fail"
    assert statuses(breaking_at(4, 6.3, 6.3), 6.0, "design", WSDOT)["design"] == "pass"


def test_washington_fails_one_cylinder_over_five_percent_low():
    assert statuses(breaking_at(6, 5.7, 6.4), 6, "release", WSDOT)["release.lowest"] == "pass"
    assert statuses(breaking_at(6, 5.69, 6.4), 6, "release", WSDOT)["release.lowest"] == "fail"


@pytest.mark.parametrize(
    ("length", "factor"), [(8, 1), (7.04, 1), (7, 0.98), (6.5, 0.97), (6, 0.96), (5, 0.93), (4.5, 0.90), (4, 0.87)]
)
def test_a_short_specimen_is_marked_down(length, factor):
    assert Cylinder(4, 80, length).factor(LRFD) == pytest.approx(factor)
    assert Cylinder(101.6 / 25.4, 80, length * 25.4 / 25.4).factor(LRFD) == pytest.approx(factor)


OWN = ((0, 1.0), (3, 1.02), (5.5, 1.04), (7.5, 1.1))


def test_a_mix_s_own_ratios_replace_the_sample_but_never_join_washington_s_margin():
    cylinders = breaking_at(4, 6.24, 6.24)
    assert judge(cylinders, 6, "design", LRFD)[0].value == pytest.approx(6.24 / 1.07)
    assert judge(cylinders, 6, "design", LRFD, OWN)[0].value == pytest.approx(6)
    washington = judge(cylinders, 6, "design", WSDOT, OWN)[0]
    assert (washington.value, washington.low) == pytest.approx((6.24, 6.3))


@settings(derandomize=True)
@given(st.lists(st.floats(1, 1.5), min_size=4, max_size=4), st.floats(0.1, 15), st.floats(0, 3))
def test_with_any_ratios_a_higher_break_never_counts_for_less(ratios, strength, more):
    steps = list(zip((0, 3, 5.5, 7.5), ratios, strict=True))
    assert as_standard_size(strength, steps) <= as_standard_size(strength + more, steps) <= strength + more


def test_nebraska_takes_only_standard_cylinders():
    assert statuses(breaking_at(4, 9, 9), 6, "design", load("nebraska"))["design.size"] == "fail"
    assert set(statuses(breaking_at(150 / 25.4, 6, 6), 6, "design", load("nebraska")).values()) == {"pass"}


@pytest.mark.parametrize(
    ("strengths", "purpose", "spec", "failed"),
    [
        ((4.5, 5.3, 5.5), "design", LRFD, set()),  # The mean is 85% of 6, and the lowest 75%.
        ((4.5, 5.3, 5.49), "design", LRFD, {"mean"}),
        ((4.49, 5.6, 5.6), "design", LRFD, {"lowest"}),
        ((6, 6), "design", LRFD, {"count"}),
        ((5.9, 5.9, 5.9), "release", LRFD, {"mean"}),
        ((5.9, 6.1), "design", WSDOT, set()),
        ((5.9, 6.0), "design", WSDOT, {"mean"}),
    ],
)
def test_cores(strengths, purpose, spec, failed):
    checks = judge_cores(breaking_at(4, *strengths), 6, purpose, spec, "G1")
    assert {check.id.rpartition(".")[2] for check in checks if not check.passed} == failed
