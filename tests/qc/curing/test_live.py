import random
import re
from datetime import timedelta

import pytest
from django.core import mail
from django.core.cache import cache
from django.urls import reverse
from rest_framework.test import APIClient

from core.errors import BadInput
from core.ledger import attachments
from core.ledger.verify import verify
from core.people.models import Person, Plant
from qc.curing.checks import cure_checks, review
from qc.curing.live import api as limits
from qc.curing.live import services
from qc.curing.live.readings import Reading
from qc.curing.logger import read_log
from qc.curing.models import Alert, CureLog, SensorDay
from qc.curing.tasks import watch_cures
from qc.holds.services import sign_release
from tests.helpers import hidden, words

URL = "/api/v1/sensor-readings/"


def with_key(key):
    return APIClient(headers={"Authorization": f"Token {key}"})


@pytest.fixture
def post(crew, bed):
    cache.clear()
    caller = with_key(services.add_sensor(by=crew.technician.person, bed=bed, name="Gateway").key)
    return lambda readings, unit="degC": caller.post(URL, {"unit": unit, "readings": readings}, format="json")


def readings(cast, first_hour, last_hour, degrees=40, channel="Web"):
    times = (
        cast.poured_at + timedelta(minutes=10 * step) for step in range(round(6 * first_hour), round(6 * last_hour) + 1)
    )
    return [{"channel": channel, "time": time.isoformat(), "temperature": degrees} for time in times]


def test_a_key_is_shown_once_opens_nothing_else_and_can_be_revoked(crew, bed, visit, api):
    browser = visit("technician")
    made = browser.post(reverse("sensor-new"), {"name": "Gateway", "bed": bed.pk})
    key, sensor = re.search(r'id="key">(\w+)<', made.text)[1], bed.sensors.get()
    assert key not in browser.get(sensor.get_absolute_url()).text + api("manager").get("/api/v1/sensors/").text

    def answer(caller):
        return caller.post(URL, {"unit": "degC", "readings": []}, format="json").status_code

    assert [answer(one) for one in (with_key(key), APIClient(), api("engineer"))] == [200, 401, 403]
    assert {with_key(key).get(f"/api/v1/{name}/").status_code for name in ("casts", "sensors", "schema")} == {401}
    browser.post(reverse("sensor-revoke", args=[sensor.pk]))
    assert answer(with_key(key)) == 401
    renewed = api("manager").post(f"/api/v1/sensors/{sensor.pk}/key/").json()["key"]
    assert [answer(with_key(one)) for one in (renewed, key)] == [200, 401]


def test_late_repeated_and_shuffled_readings_give_the_same_maturity(crew, curing, post):
    every = readings(curing, 0, 18, degrees=104)
    shuffled = random.Random(5).sample(every * 2, 2 * len(every))
    assert sum(post(shuffled[at : at + 40], "degF").json()["new"] for at in range(0, 218, 40)) == 109
    odd = [every[0] | {"temperature": value} for value in (40, 5, None, -270)]
    assert post(odd).json() == {"new": 0, "repeated": 1, "faults": 2, "conflicts": 1}
    assert review(curing, live=True).governing.temperature_time_factor == pytest.approx(18 * 40)
    assert (SensorDay.objects.count(), curing.nonconformances.filter(topic="cure").count()) == (2, 0)

    services.take_in(curing)
    assert review(curing).governing.temperature_time_factor == pytest.approx(18 * 40)
    files = [read_log(attachments.read(log.original)).channels[0] for log in CureLog.objects.all()[:2]]
    assert {round(value, 3) for channel in files for value in channel.celsius} == {40}
    assert verify().problems == []


def test_a_bad_batch_names_its_reading_and_saves_nothing(curing, post, monkeypatch):
    good = readings(curing, 17, 18)
    for key, value in (
        ("time", "2026-03-17T14:00"),
        ("time", 4e9),
        ("time", True),
        ("temperature", "hot"),
        ("channel", "a\nb"),
    ):
        answer = post([good[0], good[1] | {key: value}])
        assert (answer.status_code, list(answer.json())) == (400, [f"readings[2].{key}"])
    assert post(good, unit="K").status_code == post(good[:1] * 5001).status_code == 400
    assert post([good[0] | {"channel": f"TC{number}"} for number in range(65)]).status_code == 400
    assert post(good[:1] * 20_000).status_code == 413
    assert not SensorDay.objects.exists()
    assert [post([]).status_code for _ in range(limits.MOST_POSTS)][-1] == 429


def test_a_near_limit_and_a_silent_sensor_are_shown_and_mailed_once(crew, curing, post, visit, settings, time):
    def home():
        return words(visit("manager").get("/"))

    Person.objects.filter(role__in=("technician", "owner")).update(email="plant@example.com")
    Person.objects.filter(role="owner").update(email="owner@example.com")
    post(readings(curing, 0, 18, 184.9), "degF")
    assert not Alert.objects.exists()
    time.advance(minutes=10)
    post(readings(curing, 18 + 1 / 6, 18 + 1 / 6, 186), "degF")
    watch_cures()
    assert ("Peak concrete temperature is near its limit. 186.0 °F" in home(), mail.outbox) == (True, [])

    settings.EMAIL_HOST = "mail.example.com"
    for minutes in (0, 1, 30, 1):
        time.advance(minutes=minutes)
        watch_cures()
    assert [(one.subject.split(": ")[1], one.to) for one in mail.outbox] == [
        ("Peak concrete temperature is near its limit", ["plant@example.com"]),
        ("Gateway is silent", ["plant@example.com"]),
    ]
    assert "Gateway is silent" in home()
    post(readings(curing, 18.5, 18.5, 180), "degF")
    assert ("is silent" in home(), curing.nonconformances.filter(topic="cure").count()) == (False, 0)


def test_the_longest_names_reach_an_alert_whole(crew, curing, bed, api):
    sensor = services.add_sensor(by=crew.technician.person, bed=bed, name="S" * 40)
    name, now = "C" * 60, curing.poured_at + timedelta(hours=18)
    with pytest.raises(BadInput, match="from 1 to 60"):
        services.receive(sensor, [Reading(f"{name}C", now, 40)])
    stopped = now - timedelta(hours=2)
    services.receive(sensor, [Reading(name, stopped, 41), Reading("Web", now, 40)])
    for row in (*Alert.objects.all(), *SensorDay.objects.all()):
        row.clean_fields(exclude=["mailed_at"])

    caller = api("manager")
    cure = caller.get(f"/api/v1/casts/{curing.pk}/cure/").json()
    assert [one["words"] for one in cure["alerts"]] == [f"{sensor.name}: {name} is silent"]
    last = caller.get(f"/api/v1/sensors/{sensor.pk}/readings/").json()
    assert [(one["channel"], one["temperature"]) for one in last] == [(name, 41), ("Web", 40)]
    assert cure["waiting"] == 2


def test_an_si_plant_is_shown_how_to_post_in_celsius(crew, bed, visit):
    sensor = services.add_sensor(by=crew.technician.person, bed=bed, name="Gateway")
    Plant.objects.update(units="SI")
    page = words(visit("technician").get(sensor.get_absolute_url()))
    assert ('"unit": "degC"' in page, '"temperature": 22.5}]}' in page, "degF" in page) == (True, True, False)


def test_a_broken_limit_raises_at_once_and_a_worse_reading_stops_release(curing, post, time, visit):
    post(readings(curing, 0, 17.5, 85))
    post(readings(curing, 17 + 4 / 6, 17 + 4 / 6, 89))
    assert [check.id for check in curing.nonconformances.get(topic="cure").checks] == ["cure.peak"]
    post(readings(curing, 18, 18, 92))
    assert {check.id: check.status for check in cure_checks(curing, None)}["cure.live"] == "missing"
    browser, url = visit("technician"), reverse("cast-cure", args=[curing.pk])
    browser.post(url, hidden(browser.get(url)))
    assert "cure.live" not in [check.id for check in cure_checks(curing, None)]
    assert curing.nonconformances.get(topic="cure").checks[-1].value == 92


def test_a_cast_is_released_on_live_readings_alone(crew, poured, post, time, visit):
    poured.refresh_from_db()
    for span in ((0, 14), (14, 18)):
        post(readings(poured, *span))
    crew.break_cylinders(poured, "release")
    watch_cures()
    browser, url = visit("technician"), reverse("cast-release", args=[poured.pk])
    seen = hidden(browser.get(url))["seen"]
    time.advance(minutes=10)
    post(readings(poured, 18 + 1 / 6, 18 + 1 / 6))
    watch_cures()
    sign_release(signer=crew.technician, cast=poured, seen=seen)

    time.advance(hours=1)
    post(readings(poured, 18.5, 19, degrees=120))
    assert review(poured).governing.temperature_time_factor == pytest.approx(40 * (18 + 1 / 6))
    assert not poured.nonconformances.exists()
