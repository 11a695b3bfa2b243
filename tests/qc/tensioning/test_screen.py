from datetime import date, timedelta

import pytest

from design.jobs.services import save_job
from plant.resources import services as resources
from plant.stressing import services as sheets
from qc.nonconformance.models import NonConformance
from qc.tensioning import drift
from qc.tensioning.checks import Stressing
from qc.tensioning.services import record_reading, record_temperatures
from tests.helpers import words


def test_the_screen_judges_what_is_typed_and_asks_for_each_days_temperatures(crew, cast, sheet, visit, time):
    page, url = visit("technician"), f"/casts/{cast.pk}/strands/"
    assert "Save the temperatures" in words(page.get(url))
    page.post(f"{url}?temperatures", {"strand": "55", "concrete": "70"})
    typed = {"strand": 6, "gauge": "3930", "elongation": "31 3/8", "basis": "gross", "broken_wires": 0}
    for more, verdict in (
        ({}, "Would pass"),
        ({"elongation": "28"}, "Would fail"),
        ({"dead_end_force": "29"}, "Would fail"),
    ):
        assert verdict in words(page.get(f"/sheets/{sheet.pk}/reading-preview/", typed | more))
    assert words(page.get(f"/sheets/{sheet.pk}/reading-preview/", typed | {"strand": 99})) == ""
    assert not sheet.readings.exists()
    saved = page.post(url, typed, follow=True, headers={"X-Outbox-Age": "600"})
    assert 'aria-label="Strand 6: pass"' in saved.text and "Strand 7 1 of 48 read" in words(saved)
    assert sheet.readings.get().read_at == time.moment - timedelta(minutes=10)
    time.advance(days=1)
    assert "Save the temperatures" in words(page.get(url))


def test_a_pull_inside_its_tolerance_still_fails_past_the_jack_limit(crew, sheet, visit):
    # 30 °F adds 0.84 kip to 31.46; 3% more is 33.3 kip, and the limit is 0.80 × 270 × 0.153 = 33.05 kip.
    by = crew.technician.person
    morning = record_temperatures(by=by, sheet=sheet, strand=5, concrete=5 + 30 / 1.8)
    target = Stressing(sheet).target(1, morning)
    assert target.gauge_range[1] == pytest.approx(33.048 / 8, rel=0.001)
    record_reading(by=by, sheet=sheet, strand=1, gauge=1.03 * target.gauge, elongation=1.03 * target.gross_elongation)
    assert [check.id for check in Stressing(sheet).last[1].problems] == ["strand.1.limit"]
    page = words(visit("technician").get(f"/casts/{sheet.cast_id}/strands/?after={sheet.readings.get().pk}"))
    assert "raises a non-conformance at once" in page and "Leaving it" not in page


def test_a_new_reading_of_a_strand_that_has_passed_is_questioned(crew, sheet, visit, api):
    record_temperatures(by=crew.technician.person, sheet=sheet, strand=15, concrete=20)
    page, url = visit("technician"), f"/casts/{sheet.cast_id}/strands/"
    typed = {"strand": 6, "gauge": "3930", "elongation": "31 3/8", "basis": "gross", "broken_wires": 0}
    assert page.post(url, typed | {"elongation": "28"}).status_code == 302
    # Pulling a failed strand again is no surprise, nor is an entry sent twice.
    for _ in range(2):
        assert page.post(url, typed | {"submission": "once"}).status_code == 302
    assert "Strand 6 has passed already" in words(page.post(url, typed))
    sent = {"strand": 6, "gauge": 3.93, "elongation": 31.375}
    caller, route = api("technician"), f"/api/v1/sheets/{sheet.pk}/strand-readings/"
    answer = caller.post(route, sent)
    assert (answer.status_code, set(answer.json()), sheet.readings.count()) == (400, {"strand", "confirmed"}, 2)
    assert page.post(url, typed | {"confirmed": "on"}).status_code == 302
    assert caller.post(route, sent | {"confirmed": True}).status_code == 201
    correction = typed | {"gauge": "3920", "reason": "Misread"}
    assert page.post(f"/strand-readings/{sheet.readings.last().pk}/correct/", correction).status_code == 302
    assert sheet.readings.count() == 5


def test_a_job_in_si_has_its_gauge_targets_in_bar_too(crew, manager, job, sheet, visit):
    record_temperatures(by=crew.technician.person, sheet=sheet, strand=15, concrete=20)
    page, url = visit("technician"), f"/casts/{sheet.cast_id}/strands/"
    assert " bar" not in words(page.get(url))
    save_job(by=manager, job=job, version=job.version, units="SI")
    # 31.46 kip on a ram of 8 in² is 3,932 psi, and a bar is 14.504 psi.
    assert "Pull to gauge 27.11 MPa 271.1 bar" in words(page.get(url))


def test_one_entry_reads_a_whole_gang(crew, manager, cast, api):
    ram = resources.save_instrument(by=manager, name="Ram")
    points = [{"gauge": kip / 200, "force": kip} for kip in (100, 1000, 2000)]
    resources.calibrate(by=manager, instrument=ram, calibrated_on=date(2026, 3, 1), points=points)
    sheet = sheets.prepare(by=manager, cast=cast, jack=ram, pack=crew.pack, method="gang")
    sheets.approve(signer=crew.engineer, sheet=sheet)
    record_temperatures(by=crew.technician.person, sheet=sheet, strand=15, concrete=20)
    caller, url = api("technician"), f"/api/v1/sheets/{sheet.pk}"
    first = caller.get(f"{url}/strands/").json()[0]
    stroke = {"strand": first["strand"], "gauge": first["gauge"], "elongation": first["gross_elongation"]}
    assert caller.post(f"{url}/strand-readings/", stroke | {"whole_gang": True, "broken_wires": 1}).status_code == 201
    stressing = Stressing(sheet)
    assert all(check.passed for check in stressing.checks()) and not NonConformance.objects.exists()
    assert stressing.wire_check().value == pytest.approx(100 / 336)


def test_a_gauge_that_creeps_shows_as_drift(crew, bed, mark, time, visit, api, django_assert_max_num_queries):
    by = crew.technician.person
    for short in (0.02, 0.03, 0.04):
        sheet = crew.approve(crew.lay_out(bed, [mark]))
        morning = record_temperatures(by=by, sheet=sheet, strand=15, concrete=20)
        for strand, stretch in ((1, 0.8), (1, 1 - short), (2, 1 - short)):
            target = Stressing(sheet).target(strand, morning)
            record_reading(
                by=by, sheet=sheet, strand=strand, gauge=target.gauge, elongation=stretch * target.gross_elongation
            )
        time.advance(days=7)
    with django_assert_max_num_queries(4):
        points = drift.history(cast__bed=bed)
    assert [(round(one.gap, 6), one.failed) for one in points] == [(-2, 1), (-3, 1), (-4, 1)]
    assert drift.warning(points[:2]) == ""
    assert "elongations run 3.0% short" in words(visit("engineer").get(f"/plant/instruments/{crew.jack.pk}/drift/"))
    assert "3.0% short" in api("engineer").get(f"/api/v1/beds/{bed.pk}/drift/").json()["warning"]


def test_a_gang_raises_an_unfit_pack_behind_any_of_its_strands(crew, manager, cast):
    ram, by = resources.save_instrument(by=manager, name="Ram"), crew.technician.person
    points = [{"gauge": kip / 200, "force": kip} for kip in (100, 1000, 2000)]
    resources.calibrate(by=manager, instrument=ram, calibrated_on=date(2026, 3, 1), points=points)
    other = resources.save_pack(by=manager, number="P-2", heat="H", diameter=0.5, area=0.153, modulus=28600)
    rest = [{"strands": [2], "pack": other}]
    sheet = sheets.prepare(by=manager, cast=cast, jack=ram, pack=crew.pack, method="gang", other_packs=rest)
    sheets.approve(signer=crew.engineer, sheet=sheet)
    other.refresh_from_db()
    resources.save_pack(by=manager, pack=other, version=other.version, condition="pitted")
    target = Stressing(sheet).target(1, record_temperatures(by=by, sheet=sheet, strand=15, concrete=20))
    record_reading(
        by=by, sheet=sheet, strand=1, gauge=target.gauge, elongation=target.gross_elongation, whole_gang=True
    )
    assert NonConformance.objects.get().topic == f"pack.{other.pk}.fit"


def test_the_api_judges_every_attempt_and_asks_for_each_days_temperatures(crew, sheet, api, time):
    caller, url, by = api("technician"), f"/api/v1/sheets/{sheet.pk}", crew.technician.person
    record_temperatures(by=by, sheet=sheet, strand=15, concrete=20)
    first = caller.get(f"{url}/strands/").json()[0]
    aim = first["gross_elongation"]
    assert first["gross_range"] == pytest.approx([0.95 * aim, 1.05 * aim]) and not first["needs_temperatures"]
    for stretch in (0.9, 1):
        record_reading(by=by, sheet=sheet, strand=first["strand"], gauge=first["gauge"], elongation=stretch * aim)
    attempts = caller.get(f"{url}/attempts/").json()
    assert [(one["status"], round(one["elongation_error"])) for one in attempts] == [("fail", -10), ("pass", 0)]
    time.advance(days=1)
    assert caller.get(f"{url}/strands/").json()[1]["needs_temperatures"]


def test_a_reading_cannot_be_sent_to_another_casts_sheet(crew, bed, mark, sheet, visit):
    other = crew.lay_out(bed, [mark], date(2026, 3, 20))
    typed = {"strand": "55", "concrete": "70"}
    assert (
        visit("technician").post(f"/casts/{other.pk}/strands/?sheet={sheet.pk}&temperatures", typed).status_code == 404
    )
