import math

import pytest

from core.checks import Check, Status, all_pass, verdict
from core.units import Measure, System, parse


@pytest.mark.parametrize(
    ("value", "low", "high", "status"),
    [
        (1, 1, 2, "pass"),
        (2, 1, 2, "pass"),
        (2.0001, 1, 2, "fail"),
        (0.9999, 1, None, "fail"),
        (None, 1, 2, "missing"),
        (math.nan, 1, 2, "missing"),
        (math.inf, 1, None, "missing"),
        (1, None, None, "missing"),
        (1, math.nan, 2, "missing"),
    ],
)
def test_status(value, low, high, status):
    assert Check.within("a", "A", value, low, high, Measure.RATIO).status == status


def test_on_the_limit_passes_in_either_unit_system():
    assert Check.at_most("a", "A", parse("1841.5 mm", Measure.LENGTH), 72.5, Measure.LENGTH).passed
    assert Check.at_least("a", "A", parse("50 degF", Measure.TEMPERATURE), 10, Measure.TEMPERATURE).passed


def test_nothing_checked_is_not_a_pass():
    assert verdict([]) == Status.MISSING
    assert not all_pass([Check.that("a", "A", True), Check.that("b", "B", None)])
    assert verdict([Check.that("a", "A", None), Check.that("b", "B", False)]) == Status.FAIL


def test_a_failed_value_never_reads_like_its_limit():
    check = Check.at_least("a", "A", 5.7998, 5.8, Measure.STRENGTH)
    assert (check.value_text(System.US), check.limit_text(System.US)) == ("5,799.8 psi", "at least 5,800.0 psi")


def test_a_frozen_check_is_not_judged_again():
    frozen = Check.at_most("a", "A", 3, 2, Measure.FORCE, clause="1.2").as_json()
    assert frozen["limit"] == 2
    assert Check.from_json(frozen | {"high": 9}).failed
