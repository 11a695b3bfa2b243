"""Expected values are worked by hand; the arithmetic stands beside them."""

import json
import math
from dataclasses import replace

import pytest
from pytest import approx

from core.errors import BadInput
from design.specs import names
from plant.resources.calc import fit_curve
from plant.stressing.calc import Bridle, Seating, Sheet, SheetPlan, Tensioning
from tests.plant.stressing.calc.plans import FAHRENHEIT, bulb_tees, not_passed, slab, work


def target(sheet, strand, fahrenheit):
    return sheet.target(strand, strand_temperature=5, concrete_temperature=5 + fahrenheit * FAHRENHEIT)


def test_three_girders_of_example_9_4():
    sheet = work(bulb_tees())
    straight, harped = sheet.groups
    assert sheet.ok
    assert sorted(harped.strands) == list(range(37, 49))
    # k = 4360.5/4800 = 0.908438; the mean of the first 36 of 48 later loses 0.25 · 29.5/48 = 0.153646 in.
    assert straight.jack_force == approx(30.9825 + 0.908438 * (0.375 + 0.153646), abs=1e-4)
    assert straight.gross_elongation == approx(28.46274 / 0.908438 + 0.125 + 0.25 / 48, abs=1e-3)
    assert straight.net_elongation == approx(straight.gross_elongation - 0.375)
    # Six legs add 6 · (√(582² + 50²) − 582) = 12.863 in, so k = 4360.5/4812.863 = 0.906009.
    assert harped.jack_force == approx(30.9825 + 0.906009 * (0.375 + 0.25 * 5.5 / 48), abs=1e-4)
    assert sheet.base.targets[0].gauge == approx(31.46274 / 8, abs=1e-4)
    assert sheet.base.targets[0].initial_gauge == approx(3 / 8)
    assert sheet.total_force == approx(36 * 31.46274 + 12 * 31.34821, abs=0.01)
    # Heights above the axis add up to 36 · 12 + 152 for the straight strands and 12 · 12 + 780 for the harped.
    assert sheet.overturning_moment == approx(584 * 31.46274 + 924 * 31.34821, abs=0.1)


@pytest.mark.parametrize("spec", names())
@pytest.mark.parametrize(("method", "harped"), [("single", "before"), ("single", "after"), ("gang", "after")])
def test_every_profile_gives_unique_checks_and_survives_freezing(spec, method, harped):
    plan = bulb_tees(method=method, harped=harped, anchor_spacing=24)
    sheet = work(plan, spec)
    assert sheet.ok == (spec != "adot")
    assert len({check.id for check in sheet.checks}) == len(sheet.checks)
    thawed = Sheet.from_json(json.loads(json.dumps(sheet.as_json(), allow_nan=False)))
    assert thawed == sheet
    assert target(thawed, 40, 33) == target(sheet, 40, 33)
    assert SheetPlan.from_json(json.loads(json.dumps(plan.as_json()))) == plan


def test_a_thawed_sheet_uses_its_stored_figures():
    frozen = work(slab()).as_json()
    frozen["groups"][0]["jack_force"] = 28.0
    assert target(Sheet.from_json(frozen), 1, 0).gauge == approx(28 / 8)


@pytest.mark.parametrize(("difference", "thermal"), [(24.9, 0), (25, 0.675), (37, 0.999), (-25, -0.675), (-24, 0)])
def test_temperature(difference, thermal):
    found = target(work(slab()), 3, difference)  # 30 · 0.001 · ΔT · 0.9
    assert (found.jack_force, found.gross_elongation) == approx((30 + thermal, 27 + thermal))
    assert found.gauge_range == approx((0.95 * (30 + thermal) / 8, 1.05 * (30 + thermal) / 8))


@pytest.mark.parametrize("unknown", [None, math.nan])
def test_only_a_self_stressing_form_needs_no_temperatures(unknown):
    weather = {"strand_temperature": unknown, "concrete_temperature": 20}
    assert not_passed(work(slab()).target(1, **weather).refusals) == {"stressing.temperatures": "missing"}
    form = work(slab(kind="self-stressing"))
    assert form.target(1, **weather).ok
    assert target(form, 1, 50).jack_force == 30
    assert len(form.table) == 1


def test_a_cold_row_over_the_limit_is_refused_and_not_clipped():
    sheet = work(slab(force=33.5))  # the limit is 0.8 · 270 · 0.16 = 34.56, reached at 35.2 °F
    assert sheet.ok
    assert [round(row.difference / FAHRENHEIT) for row in sheet.table if not row.ok] == [40, 45, 50, 55, 60]
    cold = target(sheet, 1, 40)
    assert (cold.jack_force, cold.gauge) == (approx(34.706), None)
    assert not_passed(cold.refusals) == {"stressing.group_1.jack_force": "fail"}


def test_a_cold_morning_may_not_overload_the_bed():
    sheet = work(slab(force_capacity=309))  # 3% to spare, used up at 33.3 °F
    assert sheet.ok and target(sheet, 1, 33).ok
    assert not_passed(target(sheet, 1, 34).refusals) == {"stressing.equipment": "fail"}


def test_a_cold_morning_may_not_overstress_strand_that_is_deflected_afterwards():
    cold = target(work(bulb_tees(harped="after")), 48, 80)  # 30.98 · 1.0726 is over 33.05
    assert not_passed(cold.refusals) == {"stressing.group_2.deflected_force": "fail"}


def test_targets_never_leave_the_calibration():
    short = work(replace(slab(), curve=fit_curve([(0.3, 3), (2, 20), (3.1, 31)])))
    assert short.ok
    assert short.base.targets[0].gauge_range == approx((2.85, 3.1))
    assert not_passed(target(short, 1, 40).refusals) == {"stressing.group_1.final_gauge": "fail"}
    high = work(replace(slab(), curve=fit_curve([(0.5, 5), (2, 20), (4, 40)])))
    assert not_passed(high.checks) == {"stressing.group_1.initial_gauge": "fail"}


def test_what_is_not_known_is_missing():
    sheet = work(replace(slab(force_capacity=None), curve=None))
    assert set(not_passed(sheet.checks).values()) == {"missing"}
    assert {"calibration.accuracy", "stressing.bed.force"} < set(not_passed(sheet.checks))
    assert not sheet.base.ok


def test_a_short_bed_fails_and_says_what_would_help():
    sheet = work(slab(length=360, seating=Seating(live_end=3 / 8)))  # k = 13.33
    (check,) = (check for check in sheet.checks if check.failed)
    assert check.value == approx(35)
    assert "longer bed" in check.note and "below 29.56 kip" in check.note


def test_adot_allows_overpull_only_up_to_its_limit():
    seating = Seating(live_end=3 / 8)  # the limit is 0.75 · 270 · 0.16 = 32.4
    assert work(slab(force=32, seating=seating), "adot").ok
    (check,) = (check for check in work(slab(force=32.4, seating=seating), "adot").checks if check.failed)
    assert "may not be overstressed" in check.note


def test_a_bed_that_shortens_much_is_pulled_in_groups():
    # k = 4 and each strand shortens the bed 0.1 in. One group would be 4 · 0.45 = 1.8 kip out, over 5% of 30.
    first, second = work(slab(length=1200, shortening=1)).groups
    assert (first.strands, second.strands) == ((5, 6, 4, 7, 3), (8, 2, 9, 1, 10))
    assert (first.jack_force, second.jack_force) == approx((30 + 4 * 0.7, 30 + 4 * 0.2))
    assert (first.first_left, first.last_left) == approx((29.2, 30.8))


def with_second_pack(plan):
    return replace(
        plan, strands=tuple(replace(s, pack="B", modulus=28800) if s.number > 5 else s for s in plan.strands)
    )


def test_each_pack_has_its_own_elongation():
    assert [g.gross_elongation for g in work(with_second_pack(slab())).groups] == approx([27, 27 / 0.96])


def test_packs_in_one_gang_share_a_stroke_and_a_gauge():
    sheet = work(with_second_pack(slab(method="gang")))
    stroke = 27 / 0.98
    assert sheet.ok
    assert [t.gross_elongation for t in sheet.base.targets] == approx([stroke, stroke])
    assert [g.first_left for g in sheet.groups] == approx([3 + stroke, 3 + 0.96 * stroke])
    assert [(t.initial_gauge, t.gauge) for t in sheet.base.targets] == [approx((30 / 200, 300 / 200))] * 2


def test_strands_too_unlike_for_one_gang_fail():
    plan = slab(method="gang")
    plan = replace(plan, strands=(replace(plan.strands[0], force=10), *plan.strands[1:]))
    assert not_passed(work(plan).checks)["stressing.group_2.force_left"] == "fail"


def test_a_bridle_is_a_spring_in_series_with_its_own_limit():
    bridle = Bridle(length=480, area=0.12, modulus=30000)
    tensioning = Tensioning(method="single", initial_force=3, splices=1, bridle=bridle)
    sheet = work(replace(slab(seating=Seating(splice=0.125)), tensioning=tensioning))
    assert sheet.groups[0].gross_elongation == approx(27 * (4320 / 4800 + 480 / 3600) + 0.125)
    (check,) = (check for check in sheet.checks if check.failed)
    assert check.high == approx(0.8 * 270 * 0.12) and "stronger bridle" in check.note


def test_initial_force_out_of_range():
    plan = replace(slab(), tensioning=Tensioning(method="single", initial_force=8))
    assert not_passed(work(plan).checks) == {"stressing.group_1.initial_force": "fail"}


def changed(records, **changes):
    return (replace(records[0], **changes), *records[1:])


PLAN = bulb_tees()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"strands": ()}, "strands"),
        ({"strands": changed(PLAN.strands, number=2)}, "strands"),
        ({"strands": changed(PLAN.strands, area=math.nan)}, "strands[1].area"),
        ({"strands": changed(PLAN.strands, end_height=1)}, "strands[1].end_height"),
        ({"strands": changed(PLAN.strands, force=2)}, "tensioning.initial_force"),
        ({"pieces": ()}, "pieces"),
        ({"pieces": changed(PLAN.pieces, start=400)}, "pieces"),
        ({"pieces": changed(PLAN.pieces, start=4000)}, "pieces[1].start"),
        ({"pieces": changed(PLAN.pieces, harp_point=None)}, "pieces[1].harp_point"),
        ({"bed": replace(PLAN.bed, shortening=-1)}, "bed.shortening"),
        ({"bed": replace(PLAN.bed, kind="long")}, "bed.kind"),
    ],
)
def test_impossible_plans(changes, field):
    with pytest.raises(BadInput) as error:
        work(replace(PLAN, **changes))
    assert error.value.field == field
