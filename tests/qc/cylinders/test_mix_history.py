from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.background import runs
from core.errors import BadInput, Refused
from core.ledger.verify import verify
from qc.cylinders import due, history, services
from qc.cylinders.checks import specified
from qc.cylinders.models import PastResult, Rebound, SizePair, StrengthTest
from qc.pours.models import Batch
from tests.helpers import PASSWORD, hidden, words

DAY = date(2026, 1, 5)


def bring_in(browser, address, text):
    """The preview's words, and the run's."""
    preview = browser.post(address, {"file": SimpleUploadedFile("sheet.csv", text.encode())}).url
    page = browser.get(preview)
    assert "The rows of the file, plotted" in page.text, words(page)
    run = browser.post(preview, {"save": ""})
    runs.catch_up()
    return words(browser.get(run.url))


def test_an_approved_size_correlation_judges_later_breaks_until_it_lapses(crew, poured, smash, visit, api):
    by, mix = crew.technician.person, crew.mix
    design = specified(poured.live_pieces()[0], "design")
    share = 6.6 / design

    def pair(nth, **more):
        standard = 6 + nth / 20
        given = {"made_on": DAY, "small": standard * (1.09 if nth % 2 else 1.11), "standard": standard}
        return services.record_size_pair(by=by, mix=mix, **given, **more)

    pairs = [pair(nth) for nth in range(9)]
    with pytest.raises(BadInput, match="on record already"):
        pair(0)
    with pytest.raises(Refused, match="10 pairs"):
        services.approve_sizes(signer=crew.engineer, mix=mix)
    browser, url = visit("engineer"), reverse("mix-sizes", args=[mix.pk])
    pair(9)
    sent = hidden(browser.get(url)) | {"password": PASSWORD}
    pair(10), pair(11)
    page = browser.post(url, sent)
    assert "The records changed" in words(page)
    before = smash("design", share, share, diameter=4)
    assert browser.post(url, hidden(page) | {"password": PASSWORD}).status_code == 302

    after = smash("design", share, share, diameter=4)
    before.refresh_from_db()
    assert (before.strength, after.strength) == pytest.approx((6.6 / 1.07, 6.6 / 1.10))
    assert smash("design", 1, 1).ratios is None
    sizes = api("manager").get(f"/api/v1/mixes/{mix.pk}/sizes/").json()
    assert sizes["in_force"] == pytest.approx([1, 1.05, 1.10, 1.12])
    assert ([one["count"] for one in sizes["ranges"]], sizes["to_approve"]) == ([0, 0, 12, 0], False)
    pair(0, corrects=pairs[0], reason="Another mix", left_out=True)
    assert "The approval has lapsed" in words(browser.get(url))
    assert (smash("design", share, share, diameter=4).strength, after.strength) == pytest.approx(
        (6.6 / 1.07, 6.6 / 1.1)
    )
    assert verify().problems == []


def test_a_release_test_low_for_its_mix_warns_until_a_later_test_says_more(crew, poured, smash, time, visit, api):
    piece, mix = poured.live_pieces()[0], crew.mix
    release, design = specified(piece, "release"), specified(piece, "design")
    assert smash("release", 1.01).forecast is None
    # The mix just reaches the design strength where its release test is 5% over.
    for nth in range(12):
        early = release * (1 + nth / 50)
        late = design + early - 1.05 * release + (0.02 if nth % 4 in (0, 3) else -0.02)
        given = {"made_on": DAY + timedelta(days=nth), "size": "6x12", "release": early, "first": late}
        services.record_past_result(by=crew.technician.person, mix=mix, **given)

    time.advance(minutes=5)
    low = smash("release", 1.02)
    assert low.forecast == pytest.approx(design - 0.03 * release)
    assert list(due.warnings()) == [low]
    assert [one["id"] for one in api("manager").get("/api/v1/strength-tests/warnings/").json()["results"]] == [low.pk]
    record = api("manager").get(f"/api/v1/mixes/{mix.pk}/strength/").json()
    # The release strengths are 11% over on average.
    assert (record["control"]["mean"], record["gain"]["slope"]) == pytest.approx((design + 0.06 * release, 1))
    assert (len(record["samples"]), record["required_mean"]) == (12, None)
    assert "The design strength may come out low" in words(visit("manager").get(reverse("home")))
    time.advance(hours=2)
    assert not smash("release", 1.15).warns
    assert not due.warnings()

    time.moment = poured.poured_at + timedelta(days=28)
    smash("design", 1.1, 1.12, labels="2A 2B")
    smash("design", 1.3, 1.3)
    last = history.samples(mix)[-1]
    assert (last.source, last.release, last.strength) == (poured, *map(pytest.approx, (1.15 * release, 1.11 * design)))
    assert "Mean of 13 tests" in words(visit("technician").get(reverse("mix-strength", args=[mix.pk])))


def test_a_mix_s_history_is_imported_and_fitted(crew, visit, api):
    browser, pk = visit("technician"), [crew.mix.pk]
    past = "Date;Sample;Size;Release (MPa);28 day 1 (MPa);28 day 2 (MPa)\n13.01.2026;A;100 x 200;35;44,263;\n"
    assert "Records saved: 1" in bring_in(browser, reverse("past-result-import", args=pk), past)
    # 44.263 MPa is 6,420 psi, and 6,000 as a 6 × 12.
    assert history.samples(crew.mix)[0].strengths == pytest.approx([6], abs=1e-3)
    again = bring_in(browser, reverse("past-result-import", args=pk), past + "14.01.2026;B;6x12;35;50;51\n")
    assert "Line 2, column 2 (Sample): This result is on record already" in again
    assert PastResult.objects.count() == 1

    bring_in(browser, reverse("size-pair-import", args=pk), "Date,4x8,6x12\n2026-01-13,6300,6000")
    assert SizePair.objects.values_list("small", "standard").get() == pytest.approx((6.3, 6))
    metric = "Date,100 × 200 mm strength (MPa),150x300 mm (MPa)\n2026-01-14,44,40"
    assert "Records saved: 1" in bring_in(browser, reverse("size-pair-import", args=pk), metric)

    rows = [f"2026-01-13,{crew.hammer},Release,{number},{psi}" for number, psi in ((30, 4000), (40, 6300), (50, 8000))]
    bring_in(browser, reverse("rebound-import", args=pk), "\n".join(["Date,Hammer,Age,Rebound,Strength", *rows]))
    assert Rebound.objects.count() == 3
    url = reverse("mix-rebound", args=pk)
    # The line runs through (40, 6,100) at 200 psi a point.
    assert "Estimate at 45 7,100 psi" in words(browser.get(url, {"number": "45"}))
    assert "No estimate" in words(browser.get(url, {"number": "51"}))
    assert "is not a number" in words(browser.get(url, {"number": "hard"}))
    caller, url = api("manager"), f"/api/v1/mixes/{crew.mix.pk}/rebound-lines/"
    (found,) = caller.get(url, {"number": 45}).json()
    assert (found["line"]["slope"], found["estimate"]["strength"]) == pytest.approx((0.2, 7.1))
    assert list(caller.get(url, {"number": "hard"}).json()) == ["number"]


def test_breaks_and_tickets_are_imported_all_or_nothing(crew, poured, visit):
    browser, cast = visit("technician"), poured.number
    text = (
        "Cast,Test,Date,Time,Machine,Specimen,Diameter,Load (kip)\n"
        f",Release,2026-03-18,02:10,Press 1,{cast}-1A,6.01,190\n"
        f"{cast},release,2026-03-18,02:14,press 1,1b,5.99,192\n"
        f"{cast},release,2026-03-18,02:15,Press 1,1D,6,\n"
        f"{cast},release,2026-03-18,02:55,Press 1,{{}},6,199\n"
    )
    url = reverse("breaks-import")
    assert "Line 5, column 6 (Specimen): Cylinder 1A is broken already" in bring_in(browser, url, text.format("1A"))
    assert not StrengthTest.objects.exists()
    assert "Records saved: 2" in bring_in(browser, url, text.format("1C"))
    assert [(one.labels, one.broken_at.minute) for one in StrengthTest.objects.all()] == [
        (["1A", "1B"], 14),
        (["1C"], 55),
    ]
    assert "has this test already" in bring_in(browser, url, text.format(""))

    tickets = (
        "Ticket,Placed,Qty,Pieces,Cementitious,Water,Sand,Sand moisture,Lots,Instruments\n"
        "1041.0,2026-03-17 09:40,4,2,3000,848,5200,4,,\n"
        'A,2026-03-17 09:20,4,all,3000,848,5200,4,"C-2210, A-0415",Batch scales\n'
    )
    undated = tickets.replace(" 09:40", "").replace(" 09:20", "")
    assert "no time of day" in bring_in(browser, reverse("batch-import", args=[poured.pk]), undated)
    assert "Records saved: 2" in bring_in(browser, reverse("batch-import", args=[poured.pk]), tickets)
    found = [(one.ticket, one.pieces.count(), one.lots.count(), one.total_water) for one in Batch.objects.all()[2:]]
    assert found == [("A", 2, 2, pytest.approx(1.048)), ("1041", 1, 0, pytest.approx(1.048))]
