import math
from datetime import timedelta

import pytest
from django.urls import reverse

from core.errors import Forbidden, Refused
from core.ledger.attachments import Upload, path_of
from core.ledger.verify import verify
from plant.resources.services import save_mix
from qc.curing.curves import checking, services
from qc.curing.outlook import Outlook
from qc.curing.services import upload_log
from qc.curing.standing_in import let_maturity_stand_in
from qc.curing.strength import Basis
from qc.curing.tasks import check_curves, watch_cures
from qc.cylinders.services.breaks import record_cores
from qc.holds.as_built import release_strength
from qc.holds.services import sign_release
from tests.helpers import PASSWORD, blocking, words

# On 1 + 2·log M exactly, so the band has no width: 5.8 ksi at 251.2 °C·h.
EXACT = [{"maturity": m, "strength": 1 + 2 * math.log10(m)} for m in (20, 50, 100, 300, 1000)]


def log_at_20(crew, cast, hours):
    times = (cast.poured_at + timedelta(hours=half / 2) for half in range(2 * hours + 1))
    rows = ["Time,Web (°C)", *(f"{time.isoformat()},20" for time in times)]
    upload_log(by=crew.technician.person, cast=cast, file=Upload("log.csv", "\n".join(rows).encode()))


@pytest.fixture
def exact(crew, curing):
    fitted = {"curing": "In water", "basis": "factor", "form": "logarithmic", "tests": EXACT}
    return services.fit_curve(by=crew.technician.person, mix=crew.mix, **fitted)


def test_an_approved_curve_says_when_to_break_until_the_mix_changes(crew, curing, exact, api, visit, time):
    def cure():
        return api("technician").get(f"/api/v1/casts/{curing.pk}/cure/").json()

    assert (cure()["answer"], cure()["channels"]) == ("no_log", [])
    log_at_20(crew, curing, 5)
    assert cure()["answer"] == "no_curve"
    assert "Review the maturity curve" in words(visit("engineer").get("/"))
    with pytest.raises(Forbidden):
        services.approve_curve(signer=crew.technician, curve=exact)
    visit("engineer").post(exact.get_absolute_url(), {"password": PASSWORD})

    assert (cure()["answer"], cure()["estimate"]["strength"]) == ("log_too_old", pytest.approx(5))
    time.advance(hours=-13)
    # 251.2 °C·h at 20 °C is 12 h 33 min after 09:00.
    page = words(visit("technician").get(reverse("cast-cure", args=[curing.pk])))
    assert "Break the release cylinders at 21:33 on Tuesday 17 March" in page
    watch_cures()
    assert "Break the release cylinders at 21:33 on Tuesday" in words(visit("technician").get("/"))
    time.advance(hours=13)
    log_at_20(crew, curing, 18)
    assert cure()["answer"] == "break_now"
    save_mix(by=crew.manager.person, mix=crew.mix, air=6)
    assert (cure()["answer"], api("engineer").get(f"/api/v1/curves/{exact.pk}/").json()["status"]) == (
        "no_curve",
        "lapsed",
    )


def test_a_checking_break_over_ten_percent_low_lapses_the_curve(crew, exact, visit):
    services.approve_curve(signer=crew.engineer, curve=exact)
    for maturity, strength, status in (
        (100, 4.5, "approved"),
        (10, 0.5, "approved"),
        (5000, 6.2, "lapsed"),
        (100, 6, "lapsed"),
    ):
        services.check_curve(by=crew.technician.person, curve=exact, maturity=maturity, strength=strength)
        assert exact.status == status
    assert "A checking break fell 11.4% below it" in words(visit("engineer").get(exact.get_absolute_url()))
    assert "Replace the lapsed maturity curve" in words(visit("engineer").get("/"))
    with pytest.raises(Refused):
        services.approve_curve(signer=crew.engineer, curve=exact)
    assert len(visit("engineer").get(reverse("curve-again", args=[exact.pk])).context["form"].initial["tests"]) == 9


def test_a_release_test_checks_the_curve_and_a_low_one_outranks_it(crew, curing, exact):
    services.approve_curve(signer=crew.engineer, curve=exact)
    log_at_20(crew, curing, 18)
    crew.break_cylinders(curing, "release", share=0.98)
    assert (Outlook(curing).answer, Outlook(curing).estimate["low"]) == (
        "break_failed",
        pytest.approx(6.1126, abs=1e-3),
    )
    assert checking.own_tests(crew.mix, Basis.FACTOR) == [pytest.approx([360, 0.98 * 5.8], rel=1e-3)]
    crew.break_cylinders(curing, "release", share=0.9)
    assert Outlook(curing).curve is None
    for _ in range(2):
        check_curves()
    exact.refresh_from_db()
    assert ([one.verdict.status for one in exact.checking_breaks.all()], exact.status) == (["pass", "fail"], "lapsed")
    assert verify().problems == []


def test_a_missing_log_of_one_mix_does_not_stop_the_checking_of_curves(crew, curing, exact, caplog):
    services.approve_curve(signer=crew.engineer, curve=exact)
    log_at_20(crew, curing, 18)
    crew.break_cylinders(curing, "release")
    path_of(curing.cure_logs.get().series.sha256).unlink()
    check_curves()
    assert f"{exact} cannot be watched: The file readings.bin is missing" in caplog.text


def stand_in(crew, cast):
    return let_maturity_stand_in(signer=crew.engineer, cast=cast, grounds="The cylinders were dropped.")


@pytest.mark.parametrize(
    ("spec", "tests", "peak", "named"),
    [
        ("aashto-lrfd", 32, 150, "lets maturity stand in"),
        ("pci-bdm", 29, 150, "Tests behind the curve"),
        ("pci-bdm", 32, 120, r"estimated from maturity \(fail"),
    ],
)
def test_maturity_stands_in_only_on_every_condition(crew, curing, tests, peak, named):
    crew.fit_curve(tests)
    crew.cure(curing, peak)
    with pytest.raises(Refused, match=named):
        stand_in(crew, curing)


def test_a_break_or_a_lapse_undoes_a_stand_in(crew, curing, time, api):
    curve = crew.fit_curve()
    crew.cure(curing)
    stand_in(crew, curing)
    assert not [name for name in blocking("release", curing) if name.startswith(("maturity", "strength", "cure"))]
    caller, url = api("manager"), f"/api/v1/casts/{curing.pk}"
    assert caller.get(f"{url}/cure/").json()["stand_in"]["grounds"] == "The cylinders were dropped."
    assert {one["status"] for one in caller.get(f"{url}/stand-in/checks/").json()} == {"pass"}
    assert caller.get(f"/api/v1/curves/{curve.pk}/checks/").json()[0]["limit"] == 30
    services.withdraw_curve(by=crew.engineer.person, curve=curve, grounds="New cement")
    assert blocking("release", curing)["maturity.curve"] == "missing"
    crew.break_cylinders(curing, "release", share=0.98)
    time.advance(minutes=1)
    crew.fit_curve()
    assert blocking("release", curing)["strength.release"] == "fail"
    with pytest.raises(Refused, match="No release cylinder or core"):
        stand_in(crew, curing)


def test_a_cast_is_released_on_maturity_only_with_an_engineers_signature(crew, poured, time):
    crew.fit_curve()
    crew.cure(poured)
    assert blocking("release", poured)["strength.release"] == "missing"
    stand_in(crew, poured)
    signed = sign_release(signer=crew.technician, cast=poured).signature.frozen
    assert {"curing.standin", "curing.curve"} <= {one["kind"] for one in signed["evidence"]}
    assert release_strength(poured) == pytest.approx(Outlook(poured).estimate["low"])
    time.advance(hours=2)
    crew.break_cylinders(poured, "release")
    assert [one.late for one in Outlook(poured).breaks] == [True]


def test_release_cores_count_as_breaks(crew, curing):
    crew.fit_curve()
    crew.cure(curing)
    stand_in(crew, curing)
    cores = [{"diameter": 4.0, "length": 8.0, "load": 50.0, "fracture": "cone"}] * 3
    record_cores(
        by=crew.technician.person,
        cast=curing,
        piece=curing.live_pieces()[0],
        purpose="release",
        breaks=cores,
        machine=crew.machine,
    )
    assert [name for name, status in blocking("release", curing).items() if "cores" in name and status == "fail"]
    assert (Outlook(curing).answer, Outlook(curing).breaks[0].strength) == (
        "break_failed",
        pytest.approx(50 / (4 * math.pi)),
    )
