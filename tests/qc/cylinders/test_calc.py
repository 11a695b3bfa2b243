import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design.specs import load
from qc.cylinders.calc import Cylinder, as_standard_size, judge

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
