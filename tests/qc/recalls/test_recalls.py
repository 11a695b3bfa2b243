from datetime import date, timedelta

import pytest

from castline.dashboard.todo.stressing import due
from castline.demo.crew import steam_log
from core.errors import BadInput, Forbidden, Refused
from core.ledger.attachments import Upload
from core.ledger.verify import verify
from design.specs import load
from plant.casts import keeping
from plant.resources import services as resources
from plant.resources.checks import calibrated
from plant.resources.models import Pack
from plant.stressing import services as sheets
from qc.curing.services import upload_log
from qc.nonconformance.services import split
from qc.pours.services import log_batch
from qc.recalls.models import Recall
from qc.recalls.services import recall
from qc.recalls.tasks import hold_late_entries
from qc.recalls.tracing import touched
from tests.helpers import blocking, decide, point, words

TODAY = date(2026, 3, 17)


def reach(suspect, **fields):
    return {touch.piece.serial: touch.hold for touch in touched(Recall.of(suspect, raised_at=None, **fields))}


def test_one_step_holds_every_piece_and_flags_its_signatures_even_after_shipping(
    crew, manager, bed, mark, piece, visit
):
    crew.ship(piece)
    cast, serials = piece.cast, [one.serial for one in piece.cast.laid_pieces()]
    untouched = crew.lay_out(bed, [mark])
    crew.prepare(untouched)

    assert reach(crew.pack) == reach(crew.jack, since=TODAY) == dict.fromkeys(serials, "pre-pour")
    assert reach(crew.jack, since=TODAY + timedelta(days=1)) == {}
    assert reach(crew.machine, since=TODAY) == dict.fromkeys(serials, "release")
    # Only the 28-day break falls after this day.
    assert reach(crew.machine, since=TODAY + timedelta(days=10)) == dict.fromkeys(serials, "shipping")
    assert reach(crew.hammer, since=TODAY) == {}

    page = visit("manager")
    assert "touched 3 pieces, of which 1 shipped" in words(page.get(f"/plant/packs/{crew.pack.pk}/recall/"))
    done = page.post(f"/plant/packs/{crew.pack.pk}/recall/", {"reason": "Wrong modulus."}, follow=True)
    assert "County, job J-1: 1 piece" in words(done)
    assert [one.pieces.count() for one in cast.nonconformances.all()] == [3]
    assert not untouched.nonconformances.exists()
    assert point("pre-pour", cast).flagged and point("shipping", piece).flagged
    assert blocking("shipping", cast.laid_pieces()[1])["nonconformances"] == "fail"
    assert "Wrong modulus" in words(visit("owner").get(cast.nonconformances.get().get_absolute_url()))
    assert verify().problems == []


def test_a_recalled_heat_cannot_be_used_further(crew, manager, cast, api):
    steel = {"diameter": 0.5, "area": 0.153, "modulus": 28500}
    twin = resources.save_pack(by=manager, number="Twin", heat=crew.pack.heat, **steel)
    other = resources.save_pack(by=manager, number="Other", heat="H-2", **steel)
    waiting = crew.prepare(cast)
    with pytest.raises(Forbidden):
        recall(by=crew.technician.person, suspect=twin, reason="Brittle.")
    sent = api("engineer").post(f"/api/v1/packs/{twin.pk}/recall/", {"reason": "Brittle.", "whole_heat": True})
    assert (sent.status_code, sent.json()["nonconformances"], list(Pack.usable())) == (201, [], [other])
    with pytest.raises(Refused, match="fit to use"):
        sheets.approve(signer=crew.engineer, sheet=waiting)
    assert crew.prepare(cast).status == "draft"
    with pytest.raises(Refused, match="recalled already"):
        recall(by=manager, suspect=crew.pack, reason="Again.")
    resources.save_pack(by=manager, number="Delivered later", heat=crew.pack.heat.lower(), **steel)
    hold_late_entries()
    assert list(Pack.usable()) == [other]


def test_strand_pulled_from_a_recalled_pack_is_recorded_and_raised(crew, manager, cast, sheet, visit):
    recall(by=manager, suspect=crew.pack, reason="Brittle.")
    assert "Do not pull to this sheet. Pack P-1001: It is recalled." in words(
        visit("technician").get(sheet.get_absolute_url())
    )
    crew.stress(sheet, count=2)
    assert [one.topic for one in cast.nonconformances.order_by("pk")] == ["recall.1", f"pack.{crew.pack.pk}.fit"]


def test_a_recalled_instrument_needs_a_calibration_made_afterwards(crew, manager):
    def holds(day):
        return calibrated("", "", crew.scales, day, load("aashto-lrfd")).passed

    since = TODAY - timedelta(days=5)
    with pytest.raises(BadInput, match="past"):
        recall(by=manager, suspect=crew.scales, reason="Reads high.", since=TODAY + timedelta(days=1))
    recall(by=manager, suspect=crew.scales, reason="Reads high.", since=since)
    assert [holds(day) for day in (since - timedelta(days=1), since, TODAY)] == [True, False, False]
    for days_ago in (30, 2):
        resources.calibrate(by=manager, instrument=crew.scales, calibrated_on=TODAY - timedelta(days=days_ago))
        assert not holds(TODAY)
    with pytest.raises(Refused, match="recalled already"):
        recall(by=manager, suspect=crew.scales, reason="Reads high.", since=since)
    resources.calibrate(by=manager, instrument=crew.scales, calibrated_on=TODAY)
    assert holds(TODAY)


def test_a_lot_reaches_only_the_pieces_of_its_batches_even_those_logged_late(crew, manager, cast, time):
    first, second, third = cast.laid_pieces()
    cement = crew.lots[0]

    def log(ticket, pieces, lots):
        log_batch(by=crew.technician.person, cast=cast, ticket=ticket, volume=400_000, pieces=pieces, lots=lots)

    log("1", [first, second], [cement])
    log("2", [third], crew.lots[1:])
    made = recall(by=manager, suspect=cement, reason="Low strength.")
    assert set(made.nonconformances.get().pieces.all()) == {first, second}
    with pytest.raises(BadInput, match="recalled"):
        resources.save_lot(by=manager, lot=cement, version=cement.version, in_stock=True)

    split(by=crew.engineer.person, nonconformance=made.nonconformances.get(), pieces=[second])
    log("3", [third], [cement])
    hold_late_entries()
    hold_late_entries()
    assert [list(one.pieces.all()) for one in made.nonconformances] == [[first], [second], [third]]
    assert [todo.words for todo in due() if todo.alert] == ["Recall R-001 still holds pieces"]


def test_recalled_hardware_stops_pre_pour_until_one_decision(crew, manager, cast):
    inserts = resources.save_lot(by=manager, material="hardware", number="I-1")
    keeping.build_in(by=manager, cast=cast, lots=[inserts, inserts])
    assert recall(by=manager, suspect=inserts, reason="Undersize.").nonconformances.get().stops == "pre-pour"
    assert blocking("pre-pour", cast)[f"lot.{inserts.pk}.fit"] == "fail"
    decide(crew, cast.nonconformances.get())
    assert not {f"lot.{inserts.pk}.fit", "nonconformances"} & blocking("pre-pour", cast).keys()


def test_a_thermometer_is_traced_through_the_cure_log_that_names_it(crew, manager, poured):
    logger = resources.save_instrument(by=manager, name="Logger 2", kind="thermometer")
    assert reach(logger, since=TODAY) == {}
    poured.refresh_from_db()
    file = Upload("cure.csv", steam_log(poured.poured_at))
    upload_log(by=crew.technician.person, cast=poured, file=file, thermometer=logger)
    assert reach(logger, since=TODAY) == {piece.serial: "release" for piece in poured.laid_pieces()}


@pytest.mark.parametrize(("whole_heat", "count"), [("0", 0), ("false", 0), ("1", 3), ("true", 3)])
def test_the_api_traces_a_whole_heat_only_when_asked(crew, manager, sheet, api, whole_heat, count):
    twin = resources.save_pack(by=manager, number="P-2", heat=crew.pack.heat, diameter=0.5, area=0.153, modulus=28600)
    assert api("manager").get(f"/api/v1/packs/{twin.pk}/touched/", {"whole_heat": whole_heat}).json()["count"] == count
