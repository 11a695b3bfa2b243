"""The slab's target is 30 kip, which is 3.75 ksi on the gauge, and 27 in."""

import math

import pytest
from pytest import approx

from core.errors import BadInput
from plant.stressing.calc import Seating
from qc.tensioning.calc import Reading, broken_wire_checks, judge_reading
from tests.plant.stressing.calc.plans import slab, work


def judge(gauge, elongation, *, plan=None, basis="gross", wires=0, strand=1, warming=0):
    sheet = work(plan or slab())
    target = sheet.target(strand, strand_temperature=0, concrete_temperature=warming)
    reading = Reading(strand=strand, gauge=gauge, elongation=elongation, basis=basis, broken_wires=wires)
    return judge_reading(sheet, target, reading)


def failed(judgement):
    return [check.id.rsplit(".")[-1] for check in judgement.checks if check.failed]


@pytest.mark.parametrize(
    ("force", "elongation", "failures", "cause"),
    [
        (0, 0, [], ""),
        (5, 5, [], ""),
        (-5, 0, [], ""),
        (2.5, -2.5, [], ""),
        (3, -3, ["agreement"], "friction"),
        (0, -5.1, ["elongation", "agreement"], "friction"),
        (0, 7, ["elongation", "agreement"], "slipping chuck"),
        (-6, -7, ["force", "elongation"], "not pulled far enough"),
        (5.1, 4, ["force"], "too far"),
    ],
)
def test_errors_in_percent(force, elongation, failures, cause):
    found = judge(3.75 * (1 + force / 100), 27 * (1 + elongation / 100))
    assert (found.force_error, found.elongation_error) == approx((force, elongation), abs=1e-9)
    assert failed(found) == failures
    assert found.ok == (not failures) == (not found.cause)
    assert cause in found.cause


def test_gross_and_net_have_their_own_targets():
    plan = slab(seating=Seating(live_end=0.5))
    assert judge(30.5 / 8, 27.5, plan=plan).elongation_error == approx(0, abs=1e-9)
    assert judge(30.5 / 8, 27, plan=plan, basis="net").elongation_error == approx(0, abs=1e-9)


def test_a_gang_is_judged_by_the_total():
    found = judge(306 / 200, 27, plan=slab(method="gang"))
    assert found.ok and found.force == approx(30.6)


def test_a_gauge_off_the_calibration_is_flagged():
    found = judge(5.5, 27)
    assert (failed(found), found.force, found.force_left) == (["gauge"], None, None)


@pytest.mark.parametrize(("gauge", "elongation"), [(None, 27), (3.75, None), (math.nan, 27), (3.75, math.inf)])
def test_missing_is_never_a_pass(gauge, elongation):
    assert judge(gauge, elongation).status == "missing"


def test_a_refused_pull_fails_even_on_target():
    found = judge(35.1281 / 8, 32.1281, plan=slab(force=33.5), warming=30)
    assert failed(found) == ["jack_force"]


def test_force_left_as_built():
    # Strand 5 is pulled first: to 30.45 kip, to be left with 29.55. It read 0.4 kip and 0.2 in over.
    found = judge(30.85 / 8, 27.45 + 0.1 + 0.2, plan=slab(shortening=1), strand=5)
    assert found.force_left == approx(29.55 + 0.3)


def test_one_broken_wire_in_a_strand_but_not_two():
    assert judge(3.75, 27, wires=1).ok
    assert failed(judge(3.75, 27, wires=2)) == ["broken_wires"]


@pytest.mark.parametrize("bad", [{"wires": 8}, {"wires": -1}, {"strand": 11}, {"basis": "both"}])
def test_impossible_readings(bad):
    with pytest.raises(BadInput):
        judge(3.75, 27, **bad)


@pytest.mark.parametrize(
    ("spec", "count", "wires", "passes"),
    [
        ("aashto-lrfd", 50, 7, True),  # 7 of 350 is 2%
        ("aashto-lrfd", 50, 8, False),
        ("nebraska", 14, 1, True),  # 1.02%
        ("nebraska", 14, 2, False),
        ("nebraska", 15, 1, True),  # 0.95%
        ("nebraska", 15, 2, False),  # 1.9%
    ],
)
def test_broken_wires_of_a_cast(spec, count, wires, passes):
    each, area = broken_wire_checks(work(slab(count), spec), {n: int(n <= wires) for n in range(1, count + 1)})
    assert each.passed
    assert (area.value, area.passed) == (approx(100 * wires / 7 / count), passes)


def test_unread_strands_leave_the_cast_missing_unless_it_has_failed():
    sheet = work(slab())
    assert [check.status for check in broken_wire_checks(sheet, {1: 0})] == ["missing", "missing"]
    assert [check.status for check in broken_wire_checks(sheet, {1: 2})] == ["fail", "fail"]
