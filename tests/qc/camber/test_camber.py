from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.background import runs
from core.background.models import Run
from core.errors import BadInput
from qc.camber.checks import piece_checks, predicted
from qc.camber.models import CamberReading
from qc.camber.services import record_camber
from qc.nonconformance.models import NonConformance
from tests.helpers import blocking, decide, words


def test_readings_are_judged_against_the_design_at_their_age(crew, released, time):
    piece = released.pieces.first()
    assert predicted(piece, released.released_at, 0) == pytest.approx(2.28, abs=0.02)
    assert predicted(piece, released.released_at + timedelta(days=60), 0) > 3
    for camber, sweep, raised in ((3.25, 1.5, []), (1.25, 0, ["camber"]), (2.25, 1.5625, ["camber", "sweep"])):
        record_camber(by=crew.technician.person, piece=piece, camber=camber, sweep=sweep)
        assert sorted(one.topic for one in NonConformance.objects.all()) == raised

    time.advance(days=40)
    record_camber(by=crew.technician.person, piece=piece, camber=3.5, sweep=0, in_sun=True)
    judged = {one.id: (one.value, one.status) for one in piece_checks(piece)}
    assert (judged["camber"], judged["camber.recent"]) == ((2.25, "pass"), (None, "missing"))


def test_camber_read_before_release_was_signed_is_raised(crew, poured):
    crew.read_camber(poured.pieces.first())
    assert NonConformance.objects.get().topic == "release.sequence"


def test_measured_sweep_goes_back_into_the_hauling_check(crew, piece):
    crew.read_camber(piece, sweep=12)
    decide(crew, NonConformance.objects.get(topic="sweep"))
    left = blocking("shipping", piece)
    assert "sweep" not in left and left["as_built.hauling.fs_cracking"] == "fail"


def test_typed_readings_are_refused_questioned_or_saved(crew, released, time, visit, api):
    piece, client = released.pieces.first(), visit("technician")
    levels = {"level_live": 50, "level_middle": 48, "level_dead": 50.5}
    for field, found in (
        ("measured_at", {"camber": 2, "measured_at": released.poured_at - timedelta(hours=1)}),
        ("measured_at", {"camber": 2, "measured_at": time.moment + timedelta(hours=1)}),
        ("camber", {}),
        ("level_dead", {"method": "rod", "level_live": 50, "level_middle": 48}),
        ("method", levels),
        ("camber", {"method": "rod", "camber": 3, **levels}),
        ("dunnage", {"camber": 2, "dunnage": 480}),
    ):
        with pytest.raises(BadInput) as refusal:
            record_camber(by=crew.technician.person, piece=piece, sweep=0, **found)
        assert refusal.value.field == field

    url, sent = reverse("camber-new", args=[piece.pk]), {"camber": "0.19", "sweep": "0", "dunnage": "0"}
    assert "Is it feet typed as inches?" in words(client.post(url, sent))
    route = f"/api/v1/pieces/{piece.pk}/camber-readings/"
    assert "confirmed" in api("technician").post(route, {"camber": 0.19, "sweep": 0}).json()
    assert not CamberReading.objects.exists()
    client.post(url, sent | {"confirmed": "on"})
    assert NonConformance.objects.get().checks[0].value == 0.19

    rod = {"method": "rod", "reason": "Feet"} | {name: f"{inches} in" for name, inches in levels.items()}
    client.post(reverse("camber-correct", args=[CamberReading.objects.get().pk]), sent | rod)
    assert CamberReading.current().get().camber == 2.25
    again = f"/api/v1/camber-readings/{CamberReading.current().get().pk}/correct/"
    assert api("technician").post(again, {"level_middle": 47.75, "reason": "Misread"}).json()["camber"] == 2.5


def test_a_spreadsheet_is_saved_whole_or_not_at_all(released, time, api):
    time.advance(days=2)
    first, second, _ = (piece.serial for piece in released.live_pieces())

    def send(*lines):
        text = "\n".join(["Serial,Date,Camber (mm),Sweep,Method,Live end,Midspan,Dead end,Sun,Confirmed", *lines])
        sent = {"file": SimpleUploadedFile("camber.csv", text.encode())}
        answer = api("technician").post("/api/v1/camber-readings/import/", sent, format="multipart")
        runs.catch_up()
        return Run.objects.last().message if answer.status_code == 201 else answer.text

    good = f"{first.lower()},2026-03-19 06:00,63.5,1/4,,,,,,"
    assert "No piece has this serial number" in send(good, "C9-9,2026-03-19 06:00,60,0,,,,,,")
    assert "put yes under Confirmed" in send(good, f"{second},2026-03-19 06:00,2.5,0,,,,,,")
    assert "in the future" in send(good, f"{second},2026-04-19 06:00,60,0,,,,,,")
    assert not CamberReading.objects.exists()
    assert "2" in send(good, f"{second},2026-03-19 14:00,,0,rod,4.62,4.42,4.62,yes,")
    found = list(CamberReading.objects.values_list("camber", "sweep", "in_sun"))
    assert found == [(pytest.approx(2.5), 0.25, False), (pytest.approx(2.4), 0, True)]
    assert "at this time already" in send(good)
