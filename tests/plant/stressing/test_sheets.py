import math
from datetime import date

import pytest

from castline.demo.equipment import add_bed
from core.errors import BadInput, Forbidden, Refused
from plant.resources import services as resources
from plant.stressing import services
from plant.stressing.checks import approved_sheet, standing_of


def test_example_9_4_by_hand(sheet):
    straight, harped = sheet.worked.groups
    assert (len(straight.strands), len(harped.strands), straight.design_force) == (36, 12, pytest.approx(202.5 * 0.153))
    stiffness = 0.153 * 28600 / 4800
    # The straight strands go first, so on average 29.5 of the 48 shorten the bed after each.
    later = {(1, 36): 29.5, (13, 48): 17.5}[
        tuple(sorted(sheet.worked.order.index(straight.strands[end]) + 1 for end in (0, -1)))
    ]
    jack = 202.5 * 0.153 + stiffness * (0.375 + 0.25 * later / 48)
    target = sheet.worked.base.targets[0]
    assert target.jack_force == pytest.approx(jack, abs=0.002)
    assert target.gross_elongation == pytest.approx((jack - 3) / stiffness + 0.125 + 0.25 / 48, abs=0.005)
    assert target.gauge == pytest.approx(jack / 8, rel=0.002)
    # Twelve strands turn through 50 in over 48.5 ft, with 5% for friction.
    hold_downs = [device.vertical for device in sheet.worked.devices if device.kind == "hold-down"]
    assert hold_downs == pytest.approx([1.05 * 12 * harped.jack_force * math.sin(math.atan(50 / 582))] * 6, rel=0.005)


def test_whoever_prepared_a_sheet_cannot_sign_it(crew, cast):
    sheet = services.prepare(by=crew.engineer.person, cast=cast, jack=crew.jack, pack=crew.pack)
    with pytest.raises(Refused, match="another engineer"):
        services.approve(signer=crew.engineer, sheet=sheet)
    with pytest.raises(Forbidden):
        services.approve(signer=crew.technician, sheet=sheet)


def test_a_sheet_that_overloads_the_bed_is_kept_and_cannot_be_signed(crew, manager, mark):
    weak = add_bed(manager, "Weak")
    resources.save_bed(by=manager, bed=weak, version=weak.version, force_capacity=1400)
    sheet = crew.prepare(crew.lay_out(weak, [mark]))
    with pytest.raises(Refused, match="cannot be signed"):
        services.approve(signer=crew.engineer, sheet=sheet)


def test_strand_of_another_size_cannot_be_signed(crew, manager, cast):
    crew.pack = resources.save_pack(by=manager, number="P6", heat="H", diameter=0.6, area=0.217, modulus=28500)
    with pytest.raises(Refused, match="diameter"):
        crew.approve(cast)


def test_a_sheet_cannot_be_signed_once_its_pack_has_changed(crew, manager, cast):
    sheet = crew.prepare(cast)
    resources.save_pack(by=manager, pack=crew.pack, version=crew.pack.version, modulus=28000)
    with pytest.raises(Refused, match="strand pack"):
        services.approve(signer=crew.engineer, sheet=sheet)


def test_a_signed_sheet_locks_its_packs_mill_values(crew, manager, sheet):
    crew.pack.refresh_from_db()
    with pytest.raises(BadInput, match="signed sheet rests"):
        resources.save_pack(by=manager, pack=crew.pack, version=crew.pack.version, modulus=28000)


def test_a_new_calibration_needs_a_new_sheet_which_supersedes_the_old(crew, manager, cast, sheet):
    points = [{"gauge": kip / 7.5, "force": kip} for kip in (2, 20, 40)]
    resources.calibrate(by=manager, instrument=crew.jack, calibrated_on=date(2026, 3, 17), points=points)
    assert "calibration" in standing_of(approved_sheet(cast)).note and standing_of(approved_sheet(cast)).failed
    crew.approve(cast)
    assert list(cast.sheets.order_by("number").values_list("status", flat=True)) == ["superseded", "approved"]
    assert standing_of(approved_sheet(cast)).passed


def test_a_returned_sheet_cannot_be_signed(crew, cast):
    sheet = services.send_back(by=crew.engineer.person, sheet=crew.prepare(cast), comments="Use jack 2.")
    with pytest.raises(Refused, match="returned"):
        services.approve(signer=crew.engineer, sheet=sheet)


def test_no_sheet_after_pre_pour(crew, cleared):
    with pytest.raises(Refused, match="no longer change"):
        crew.prepare(cleared)
