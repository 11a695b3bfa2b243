from datetime import timedelta

import pytest
from django.urls import reverse

from castline.dashboard.todo import yard
from core.background import runs
from core.errors import BadInput
from core.ledger.verify import verify
from core.people.models import Plant
from plant.casts.models import Piece
from qc.camber import erection, forecast, learning, upkeep
from qc.camber.drawings import camber_plot
from qc.camber.models import Sample, Span
from qc.camber.services import record_camber, save_span
from tests.helpers import hidden, words


def ahead(piece, days=60):
    return forecast.of(Piece.objects.get(pk=piece.pk)).at(24 * days, 0)


def test_a_mix_learns_from_its_casts_and_an_owner_is_shown_none_of_it(
    crew, released, bed, mark, time, visit, api, monkeypatch
):
    piece, by = released.live_pieces()[0], crew.technician.person
    unread = ahead(piece)
    # The cylinders broke above the specified strength, so the concrete is stiffer than designed.
    assert unread.learned == unread.built < unread.designed
    planned = crew.lay_out(bed, [mark], Plant.current().day() + timedelta(days=2)).live_pieces()[0]
    assert ahead(planned).built is None and ahead(planned).learned == ahead(planned).designed

    for one in released.live_pieces():
        record_camber(by=by, piece=one, camber=1.75, sweep=0)
    record_camber(by=by, piece=piece, camber=3, sweep=0, in_sun=True)
    told = ahead(piece)
    assert told.learned < 0.9 * told.built and told.band < unread.band
    upkeep.keep_up()
    # Its own cast's readings are in the fit now, and must not count twice.
    assert ahead(piece).learned == pytest.approx(told.learned, abs=0.03)
    assert ahead(planned).learned < 0.9 * ahead(planned).designed

    report = api("engineer").get(f"/api/v1/mixes/{released.mix_id}/camber-model/").json()
    assert (report["pieces"], report["readings"]) == (3, 3) and report["stiffness"] > 1.15
    errors = report["left_out"]
    assert errors["designed"]["mean"] == pytest.approx(2.28 - 1.75, abs=0.02)
    # With its only cast left out, the model knows nothing.
    assert errors["learned"]["rms"] == pytest.approx(errors["built"]["rms"])

    before = Sample.objects.first().total
    test = released.strength_tests.get(purpose="release")
    crew.break_cylinders(released, "release", 1.4, corrects=test, reason="Mistyped", broken_at=test.broken_at)
    url, engineer = reverse("mix-camber", args=[released.mix_id]), visit("engineer")
    engineer.post(url)
    runs.catch_up()
    assert Sample.objects.first().total < before - 0.1

    monkeypatch.setattr(learning, "fit", None)
    assert "1 read in the sun" in words(engineer.get(url))
    assert "Learned" in words(engineer.get(piece.get_absolute_url()))
    upkeep.keep_up()
    monkeypatch.setattr(forecast.CastForecast, "mix", None)
    owner = visit("owner")
    assert "Learned" not in words(owner.get(piece.get_absolute_url())) and camber_plot(piece)
    assert owner.get(url).status_code == 403


def test_a_span_warns_early_and_the_dunnage_that_it_names_brings_the_piece_back(crew, released, job, time, visit, api):
    low, middle, high = released.live_pieces()
    by, day = crew.technician.person, Plant.current().day() + timedelta(days=90)
    for field, wrong in (
        ("pieces[2].piece", {"pieces": [low, low]}),
        ("erection_date", {"erection_date": released.pour_date}),
        ("ship_date", {"ship_date": day + timedelta(days=1)}),
    ):
        with pytest.raises(BadInput) as refusal:
            save_span(**{"by": by, "job": job, "name": "A", "erection_date": day, "pieces": [low], **wrong})
        assert refusal.value.field == field
    rows = [{"piece": one.pk} for one in (middle, low, high)]
    made = api("engineer").post(
        f"/api/v1/jobs/{job.pk}/spans/", {"name": "A", "erection_date": str(day), "pieces": rows}
    )
    assert made.json()["order"] == [middle.pk, low.pk, high.pk]
    with pytest.raises(BadInput, match="in A already"):
        save_span(by=by, job=job, name="B", erection_date=day, pieces=[low])
    upkeep.keep_up()

    def warnings():
        upkeep.keep_up()
        return [todo.about for todo in yard.due() if "Review" in todo.words]

    assert warnings() == []
    for days in (0, 10):
        time.advance(days=days)
        for piece, off in ((low, -0.625 - days / 40), (middle, -0.25), (high, -0.25)):
            crew.read_camber(piece, off)
    assert not released.nonconformances.exists()
    assert warnings() == [f"Forecast out of tolerance: {low}, camber."]
    span = Span.objects.get()
    seat = erection.of_span(span).seats[1]
    assert seat.advice in words(visit("technician").get(span.get_absolute_url()))
    assert api("manager").get(f"/api/v1/spans/{span.pk}/forecast/").json()["seats"][1]["move_to"] == seat.move_to > 0

    expected = seat.forecast.learned(240, seat.move_to)[0]
    record_camber(by=by, piece=low, camber=expected, sweep=0, dunnage=seat.move_to, just_moved=True)
    assert warnings() == []

    client, url = visit("manager"), reverse("span-edit", args=[span.pk])
    sent = hidden(client.get(url)) | {"name": "A", "erection_date": day, "plan_camber": "1", "pieces-1-piece": high.pk}
    assert client.post(url, sent).status_code == 302
    assert "too high. Moving its dunnage cannot help" in words(client.get(span.get_absolute_url()))
    assert "Someone changed this span" in words(client.post(url, sent | {"name": "B"}))
    assert verify().problems == []


def test_the_api_forecasts_a_piece_for_its_spans_day_or_else_the_usual_age(crew, released, job, api):
    piece, today = released.live_pieces()[0], Plant.current().day()
    url, usual = f"/api/v1/pieces/{piece.pk}/camber-forecast/", job.profile.number("storage.erection_age")
    early = api("engineer").get(url).json()
    assert early["day"] == str(today + timedelta(hours=usual))
    day = today + timedelta(days=300)
    span = save_span(by=crew.engineer.person, job=job, name="Span 1", erection_date=day, pieces=[piece])
    late = api("engineer").get(url).json()
    assert late["day"] == str(day) and late["designed"] > early["designed"]
    assert [late] == api("engineer").get(f"/api/v1/spans/{span.pk}/forecast/").json()["seats"]
