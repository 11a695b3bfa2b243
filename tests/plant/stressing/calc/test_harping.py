"""A leg of 582 in rising 50 in has sin ψ = 0.085595 and cos ψ = 0.996330."""

from dataclasses import replace

from pytest import approx

from plant.stressing.calc import Capacity, Seating
from tests.plant.stressing.calc.plans import bulb_tees, not_passed, slab, work

P = 30.9825


def bare(**changes):
    return bulb_tees(seating=Seating(), shortening=0, **changes)


def with_pieces(plan, **changes):
    return replace(plan, pieces=tuple(replace(piece, **changes) for piece in plan.pieces))


def test_hold_down_force_of_example_9_4():
    plan = bare()
    sheet = work(replace(plan, strands=tuple(replace(s, force=0.8 * 270 * 0.153) for s in plan.strands)))
    assert sheet.devices[1].vertical == approx(35.6, abs=0.1)  # BDM 9.4.7.5


def test_every_device_along_the_bed():
    devices = work(bare()).devices
    assert [d.kind for d in devices] == ["hold-up", "hold-down", "hold-down", "hold-up"] * 3
    assert [d.x for d in devices[:5]] == [150, 732, 1020, 1602, 1650]
    for device in devices:
        assert device.per_strand == approx(1.05 * P * 0.085595, rel=1e-4)
        assert device.vertical == approx(12 * device.per_strand)
        assert device.horizontal == approx(12 * P * 0.003670, rel=1e-3)


def test_a_single_harp_point_carries_both_legs():
    device = work(with_pieces(bare(), harp_point=726)).devices[1]  # sin ψ = 0.068708
    assert (device.vertical, device.horizontal) == approx((2 * 1.05 * 12 * P * 0.068708, 0), abs=0.01)


def test_pieces_that_touch_share_a_hold_up():
    devices = work(with_pieces(bare(), length=1500)).devices
    assert len(devices) == 10
    assert devices[3].vertical == approx(2 * devices[0].vertical)


def test_strand_deflected_afterwards_is_pulled_less_but_loads_the_devices_in_full():
    sheet = work(bare(harped="after"))
    assert sheet.groups[1].jack_force == approx(P - 0.908438 * 12.863, abs=1e-3)
    assert sheet.devices[1].vertical == approx(12 * 1.05 * P * 0.085595, rel=1e-4)


def test_friction_is_an_instruction():
    sheet = work(bare())
    assert sheet.ok
    assert sheet.groups[1].dead_end_force == approx(P * 0.949880, rel=1e-4)  # exp(−0.05 · 12 · 0.085700)
    assert any("at both ends of the bed" in line for line in sheet.instructions)


def test_an_overloaded_hold_down_is_to_be_split():
    sheet = work(bare(hold_down=Capacity(per_strand=4, total=20), hold_up=Capacity(total=48)))
    assert not_passed(sheet.checks) == {"stressing.hold_down.total": "fail", "stressing.hold_up.per_strand": "missing"}
    assert "between 2 devices" in next(check.note for check in sheet.checks if check.failed)


def test_straight_strand_needs_no_devices():
    sheet = work(slab(hold_down=Capacity(), hold_up=Capacity()))
    assert sheet.ok and not sheet.devices and not sheet.uplifts


def test_too_steep():
    assert "stressing.harp_angle" in not_passed(work(with_pieces(bare(), harp_point=310)).checks)  # 9.16°


def test_hold_downs_move_to_the_anchors():
    sheet = work(bare(anchor_spacing=40))
    assert sheet.ok
    assert (sheet.devices[1].planned_x, sheet.devices[1].x) == (732, 720)
    assert sheet.devices[1].per_strand == approx(1.05 * P * 0.087384, rel=1e-4)  # a run of 570 in
    assert not_passed(work(bare(anchor_spacing=120)).checks) == {"stressing.anchors": "fail"}
    assert not_passed(work(bare(anchor_spacing=9000)).checks) == {"stressing.anchors": "fail"}


def test_uplift_is_an_instruction():
    assert not work(bare()).uplifts[0].cut_first
    sheet = work(with_pieces(bare(), weight=50))  # each pair lifts 11.14 kip, and all six 66.83
    assert sheet.ok
    assert sheet.uplifts[0].cut_first == (47, 48, 45, 46)
    assert sheet.uplifts[0].release_first == approx(25.18, abs=0.01)
    assert any(line.startswith("G1 would lift") for line in sheet.instructions)


def test_detensioning_stays_symmetric():
    plan = bare()
    cuts = work(plan).detensioning
    lateral = {strand.number: strand.lateral for strand in plan.strands}
    assert sorted(number for cut in cuts for number in cut.strands) == list(range(1, 49))
    assert all(sum(lateral[number] for number in cut.strands) == 0 for cut in cuts)
    assert [cuts[0].text, cuts[6].text] == ["Cut strands 47 and 48", "Free the hold-downs"]
    assert [cut.strands for cut in work(slab(3)).detensioning] == [(1, 3), (2,)]
