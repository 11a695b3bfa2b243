from datetime import date

import pytest

from castline.dashboard.todo.stressing import due
from core.errors import BadInput
from core.ledger.attachments import Upload
from design.specs import load
from plant.resources import services
from plant.resources.checks import calibrated
from plant.resources.models import Instrument, Kind, Lot
from tests.helpers import words

TODAY = date(2026, 3, 17)


def standing(instrument, day=TODAY):
    return calibrated("", "", instrument, day, load("aashto-lrfd"))


def test_every_kind_of_instrument_is_calibrated_and_lapses(crew):
    assert set(Instrument.objects.values_list("kind", flat=True)) == set(Kind.values)
    for instrument in Instrument.objects.all():
        # Calibrated on 15 February.
        days = (date(2026, 2, 14), date(2027, 2, 15), date(2027, 2, 16))
        assert [standing(instrument, day).status for day in days] == ["missing", "pass", "fail"]


def test_points_too_far_from_the_standard_do_not_hold(crew, visit):
    page = visit("technician")
    for instrument, reading, standard, holds in (
        (crew.thermometer, "142", "140", True),
        (crew.thermometer, "142.1", "140", False),
        (crew.machine, "202,000", "200,000", True),
        (crew.machine, "197,900", "200,000", False),
    ):
        typed = {"calibrated_on": TODAY, "points-1-reading": reading, "points-1-standard": standard}
        typed |= {"points-2-reading": "100", "points-2-standard": "100"}
        shown = page.post(f"/plant/instruments/{instrument.pk}/calibrate/", typed, follow=True)
        assert ("Worst error against the standard" in words(shown), standing(instrument).passed) == (True, holds)


def test_calibrations_fall_due_on_the_home_page_until_the_instrument_is_retired(crew, manager, time):
    def change(**fields):
        services.save_instrument(by=manager, instrument=crew.air_meter, version=crew.air_meter.version, **fields)
        return [(todo.words, todo.alert) for todo in due()]

    assert change(months=24) == []
    assert standing(crew.air_meter, date(2027, 2, 16)).failed
    assert change(months=2) == [("Calibrate Air meter 1", False)]
    assert change(months=1) == [("Calibrate Air meter 1", True)]
    assert change(retired=True) == []


def test_a_lot_is_added_once(manager, visit):
    typed = {"material": "bar", "number": "<B-1>", "supplier": "Mill", "in_stock": "on"}
    assert "Reinforcing steel <B-1>" in words(visit("manager").post("/plant/lots/new/", typed, follow=True))
    with pytest.raises(BadInput, match="on record already"):
        services.save_lot(by=manager, **typed | {"in_stock": True})
    assert Lot.objects.count() == 1


def test_the_api_gives_standings_accuracy_and_certificates(crew, api, time):
    caller, file = api("technician"), Upload("thermometer.pdf", b"%PDF-1.4 made up")
    points = [{"reading": 61, "standard": 60}]
    made = services.calibrate(
        by=crew.technician.person, instrument=crew.thermometer, calibrated_on=TODAY, points=points, certificate=file
    )
    bare, full = caller.get("/api/v1/calibrations/", {"instrument": crew.thermometer.pk}).json()["results"]
    assert (bare["accuracy"], full["accuracy"]["value"], full["expiry"]) == (None, 1, "2027-03-17")
    assert caller.get(f"/api/v1/attachments/{made.certificate_id}/").getvalue() == b"%PDF-1.4 made up"
    time.advance(days=350)
    standings = {
        one["instrument"]: (one["holds"], one["soon"]) for one in caller.get("/api/v1/instruments/standing/").json()
    }
    assert (standings[crew.thermometer.pk], standings[crew.jack.pk]) == ((True, True), (False, False))


def test_a_packs_page_lists_all_that_a_recall_of_its_heat_would_reach(crew, manager, visit):
    services.save_pack(by=manager, number="P-2", heat=crew.pack.heat.lower(), diameter=0.5, area=0.153, modulus=28600)
    assert "P-2" in words(visit("manager").get(crew.pack.get_absolute_url()))
