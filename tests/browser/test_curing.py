import pytest

from castline.demo.crew.curing import made_up_tests, steam_log
from qc.curing.imports import services
from qc.curing.live.readings import Reading
from qc.curing.live.services import receive

pytestmark = pytest.mark.browser


def choose(tablet, label, content):
    tablet.page.get_by_label(label).set_input_files({"name": "made-up.csv", "mimeType": "text/csv", "buffer": content})


def test_a_curve_a_long_import_and_a_sensor(tablet, crew, bed, mark, time, monkeypatch):
    monkeypatch.setattr(services, "AT_ONCE", 100)
    cast = crew.lay_out(bed, [mark])
    crew.pour(cast)
    log = steam_log(time.moment, hours=11).replace(" (°F)".encode(), b"")
    time.advance(hours=11)
    tablet.log_in("engineer")

    tablet.page.goto(f"/casts/{cast.pk}/cure/")
    tablet.follow("Upload a cure log")
    choose(tablet, "Logger file", log)
    tablet.press("Upload")
    tablet.page.get_by_label("°F").check()
    tablet.look("question")
    tablet.press("Read it again")
    tablet.sees("What the file holds")
    tablet.look("preview")
    tablet.save({"Ambient": "Not in use"}, "Save this log")

    tablet.follow("strength-maturity curve")
    tablet.follow("Fit a curve")
    rows = (f"{one['maturity']},{1000 * one['strength']:.0f}" for one in made_up_tests())
    choose(tablet, "Table of tests", "\n".join(["Equivalent age (h),Strength (psi)", *rows]).encode())
    tablet.look("new-curve")
    tablet.save({"How the cylinders were cured": "Made up"}, "Fit")
    tablet.sees("The 32 tests")
    tablet.look("curve")
    tablet.sign("Approve")

    tablet.page.goto(f"/casts/{cast.pk}/cure/")
    tablet.follow("Live sensors")
    tablet.follow("New sensor")
    tablet.save({"Name": "Gateway", "Bed": "Bed 1"}, "Make its key")
    tablet.sees("Copy its key now")
    tablet.look("key")
    receive(bed.sensors.get(), [Reading("Air", time.moment, 15)])
    tablet.page.goto(f"/casts/{cast.pk}/cure/")
    tablet.sees("Break the release cylinders at", "Gateway: Air")
    tablet.look("cure")
    tablet.page.set_viewport_size({"width": 390, "height": 800})
    tablet.look("cure-on-a-phone")
