import math
import re
from datetime import date, timedelta

import pytest
from django.urls import reverse

from castline.demo.equipment import add_bed
from core.errors import BadInput, Forbidden, Refused
from core.ledger.verify import verify
from core.people.models import Plant
from design.jobs.models import Job
from plant.casts.models import Cast
from qc.cylinders import due, services
from qc.cylinders.checks import latest, specified, strength_checks
from qc.cylinders.gaps import gaps
from qc.cylinders.records import Records
from qc.nonconformance.models import NonConformance
from tests.helpers import PASSWORD, hidden, pdf_text, words


def topics():
    return sorted(NonConformance.objects.values_list("topic", flat=True))


def lacking():
    return {check.id.removeprefix("strength."): check.status for _, check in gaps(Cast.objects.all())}


def test_sets_fall_due_are_labelled_and_are_broken_once(crew, poured, smash, time, visit):
    def waiting():
        return [one.kind for one in due.sets_due(time.moment)]

    browser = visit("technician")
    text = pdf_text(browser.get(reverse("cylinder-labels", args=[poured.pk])).content)
    assert all(f"{poured.number}-{label}" in text for label in ("1A", "1D", "2A", "2B"))
    # Poured on 17 March at 09:00 in Chicago.
    assert "28 days · Standard Break 2026-04-14 09:00 CDT" in text
    assert waiting() == ["release"]

    test = smash("release", 1.1, None, labels="1A 1B")
    assert (len(test.breaks), test.curing, Records(poured).unbroken()[0], waiting()) == (1, "piece", "1B", [])
    for labels, changes, field in (
        ("1A", {}, "breaks[1].cylinder"),
        ("9Z", {}, "breaks[1].cylinder"),
        ("1B", {"diameter": 4}, "breaks[1].diameter"),
    ):
        with pytest.raises(BadInput) as refusal:
            smash("release", 1.1, labels=labels, **changes)
        assert refusal.value.field == field
    with pytest.raises(BadInput, match="No load means not tested"):
        smash("release", None)
    with pytest.raises(BadInput, match="was made for release strength"):
        smash("information", 0.5, labels="1B")
    first = poured.cylinder_sets.first()
    with pytest.raises(Refused, match="rests on 1A"):
        given = {"kind": "release", "count": 4, "size": "6x12", "curing": "match"}
        services.correct_set(by=crew.technician.person, cast=poured, corrects=first, reason="Wrong", **given)

    time.advance(days=6)
    smash("design", 1.1, 1.1)
    time.advance(days=22)
    assert waiting() == ["28-day"], "a test for early shipping is not the 28-day test"
    assert "Break cylinders 2A 2B" in words(browser.get(reverse("home")))
    assert lacking() == {}
    time.advance(days=1)
    assert "Overdue" in words(browser.get(reverse("concrete")))
    assert lacking() == {"age.28": "missing"}
    with pytest.raises(BadInput, match="was made for design strength"):
        smash("information", 0.5, labels="2A")
    smash("design", 1.1, 1.1, labels="2A 2B")
    assert (waiting(), lacking(), topics()) == ([], {"age.28": "fail"}, [])


def test_breaks_with_no_label_use_up_the_set_that_they_answer(poured, smash, time, visit, api):
    """Set 1 has four cylinders for release, and set 2 has two for 28 days."""

    def standing():
        sets = api("manager").get(f"/api/v1/casts/{poured.pk}/cylinders/").json()["sets"]
        return [(one["left"], " ".join(one["labels"]), one["due"]) for one in sets]

    def listed():
        return [one["number"] for one in api("manager").get("/api/v1/cylinder-sets/due/").json()["results"]]

    smash("release", 1.1, diameter=4)
    smash("release", 1.1, curing="match")
    assert standing()[0] == (4, "1A 1B 1C 1D", False), "these were of another size, and of another curing"
    smash("release", 1.1, 1.1)
    smash("release", 1.1, labels="1C")
    time.advance(days=6)
    smash("design", 1.1, 1.1)
    assert listed() == []
    time.advance(days=22)
    assert (standing(), listed()) == ([(1, "1A 1B 1D", False), (2, "2A 2B", True)], [2])
    smash("design", 1.1, 1.1)
    assert (standing()[1], listed()) == ((0, "", False), [])
    page = visit("technician").get(reverse("cast-cylinders", args=[poured.pk]))
    assert "1 of 1A 1B 1D" in words(page)
    assert ("?set=1" in page.text, "?set=2" in page.text) == (True, False)


def test_the_api_gives_each_test_s_checks_and_the_labels(poured, smash, api):
    caller, url = api("manager"), f"/api/v1/casts/{poured.pk}/cylinders/"
    test, needed = smash("release", 0.9, 0.9), specified(poured.live_pieces()[0], "release")
    found = caller.get(url).json()
    assert [(one["purpose"], one["last_test"]) for one in found["needs"]] == [("release", test.pk), ("design", None)]
    (judged,) = found["tests"]
    assert [one["counted"] for one in judged["specimens"]] == pytest.approx([0.9 * needed] * 2)
    assert (judged["checks"][0]["status"], judged["checks"][0]["limit"]) == ("fail", needed)
    text = pdf_text(caller.get(f"{url}labels/?set=2").content)
    assert ("-2A" in text, "-1A" in text, caller.get(f"{url}labels/?set=9").status_code) == (True, False, 409)


def test_an_si_plant_and_job_read_cylinder_sizes_in_millimetres(crew, job, poured, smash, visit):
    by, mix = crew.technician.person, crew.mix
    Plant.objects.update(units="SI")
    Job.objects.update(units="SI")
    with pytest.raises(BadInput, match="was made 150 × 300 mm"):
        smash("release", 1.1, labels="1A", diameter=4)
    smash("release", 1.2, 1.2, diameter=4)
    for day in (1, 2):
        services.record_past_result(by=by, mix=mix, made_on=date(2026, 1, day), size="4x8", first=6 + day)
    services.record_size_pair(by=by, mix=mix, made_on=date(2026, 1, 1), small=6.3, standard=6)

    browser = visit("engineer")
    of_mix = ("mix-strength", "mix-sizes", "past-result-new", "size-pair-new", "size-pair-import")
    urls = [reverse(name, args=[poured.pk]) for name in ("cast-cylinders", "sets-new")]
    urls += [reverse(name, args=[mix.pk]) for name in of_mix]
    texts = {url: words(browser.get(url)) for url in urls}
    texts["labels"] = pdf_text(browser.get(reverse("cylinder-labels", args=[poured.pk])).content)
    for url, text in texts.items():
        assert re.search("100 × 200 mm|150 × 300 mm", text), url
        assert not re.search(r"\b(4 ?[×x] ?8|6 ?[×x] ?12|psi)\b", text), url


def test_a_break_after_the_release_never_justifies_it(poured, smash, release, time):
    low = smash("release", 0.9, 0.9)
    release()
    late = smash("release", 1.1, 1.1)
    assert latest(poured, "release") == low
    assert strength_checks(late, "release", poured.live_pieces())[-1].failed
    assert topics() == ["strength.release"]

    # Nor does one that is dated back, at once or by a correction.
    earlier = poured.released_at - timedelta(minutes=2)
    smash("release", 1.1, 1.1, broken_at=earlier, corrects=late, reason="Wrong time")
    smash("release", 1.1, 1.1, broken_at=earlier)
    smash("release", 1.1, 1.1, broken_at=earlier, corrects=smash("information", 1.1), reason="Wrong purpose")
    assert latest(poured, "release") == low
    assert topics() == ["signed.release", "strength.release"]

    smash("release", 0.9, 0.9, corrects=low, reason="It was broken just now")
    assert (latest(poured, "release"), lacking()) == (None, {"release.made": "missing"})


def test_standard_cured_cylinders_do_not_release_a_piece(smash, unmet):
    smash("release", 1.1, 1.1, labels="2A 2B", curing="match")
    assert unmet("release") == {"release.curing": "fail"}


def test_only_an_engineer_s_signature_sets_a_cylinder_aside(crew, poured, smash, unmet, visit):
    test = smash("design", 1.05, 0.7, 1.07, curing="standard")
    assert unmet("design") == {"design": "fail", "design.range": "fail"}
    with pytest.raises(BadInput, match="cannot drop a break"):
        smash("design", 1.05, None, 1.07, corrects=test, reason="It was low")
    with pytest.raises(Forbidden):
        services.set_aside(signer=crew.technician, test=test, cylinder=2, grounds="A void")

    browser, url = visit("engineer"), reverse("breaks-set-aside", args=[test.pk])
    sent = hidden(browser.get(url)) | {"cylinder": 2, "grounds": "A void", "password": PASSWORD}
    assert [browser.post(url, sent).status_code for _ in range(2)] == [302, 302]
    kept = latest(poured, "design")
    assert kept.strength == pytest.approx(1.06 * specified(poured.live_pieces()[0], "design"))
    assert (unmet("design"), len(kept.breaks), kept.signature.frozen["grounds"]) == ({}, 3, "A void")
    assert NonConformance.objects.get().status == "open"
    assert "Cylinder 2 is set aside: A void" in words(browser.get(kept.get_absolute_url()))

    kept = services.set_aside(signer=crew.engineer, test=kept, cylinder=1, grounds="Bad cap")
    assert unmet("design") == {"design.count": "fail"}
    with pytest.raises(Refused, match="only cylinder"):
        services.set_aside(signer=crew.engineer, test=kept, cylinder=3, grounds="Bad cap")
    services.record_breaks(
        by=crew.technician.person, cast=poured, purpose="design", breaks=kept.breaks, corrects=kept, reason="Again"
    )
    assert len(latest(poured, "design").cylinders) == 3
    assert verify().problems == []


def test_cores_stand_in_only_where_every_piece_is_cored_and_no_cylinder_says_otherwise(crew, poured, smash, unmet):
    def core(piece, share, **row):
        # 1.5 diameters long, so the factor is 0.96.
        load = share * specified(piece, "design") * math.pi * 4 / 0.96
        breaks = [{"diameter": 4, "length": 6, "load": load, **row}] * 3
        given = {"cast": poured, "piece": piece, "purpose": "design", "machine": crew.machine}
        return services.record_cores(by=crew.technician.person, breaks=breaks, **given)

    first, second = poured.live_pieces()
    for row in ({"length": None}, {"length": 3.9}):
        with pytest.raises(BadInput, match=r"long|length"):
            core(first, 0.85, **row)
    core(first, 0.85)
    assert unmet("design") == {"design": "missing"}
    core(second, 0.85)
    assert (unmet("design"), unmet("release")) == ({}, {"release": "missing"})
    smash("design", 0.9, 0.9)
    core(second, 0.84)
    assert unmet("design") == {"design": "fail", f"design.cores.{second.serial}.mean": "fail"}
    assert list(NonConformance.objects.get(topic="cores.design").pieces.all()) == [second]


def test_gaps_name_a_machine_out_of_date_in_few_queries(poured, smash, time, django_assert_max_num_queries):
    smash("release", 1.1)
    time.advance(days=400)
    tests = [smash("information", 1.1) for _ in range(6)]
    with django_assert_max_num_queries(14):
        assert lacking() == {"age.28": "missing", **{f"strengthtest.{one.pk}.machine": "fail" for one in tests}}


def test_each_record_can_be_made_and_corrected_through_the_api(crew, poured, api):
    caller, cast = api("technician"), f"/api/v1/casts/{poured.pk}"

    def sent(url, body, by=caller):
        answer = by.post(url, body)
        assert answer.status_code == 201, answer.json()
        return answer.json()

    def corrected(name, record, **changes):
        return sent(f"/api/v1/{name}/{record['id']}/correct/", {"reason": "Misread", **changes})

    row = {"kind": "information", "count": 2, "size": "4x8", "curing": "match", "age": "7 d"}
    made = corrected("cylinder-sets", sent(f"{cast}/cylinder-sets/", {"sets": [row]}), count=3)
    assert (made["labels"], made["due_at"][:10]) == (["3A", "3B", "3C"], "2026-03-24")
    breaks = [{"cylinder": label, "diameter": "4 in", "load": "60 kip"} for label in ("3A", "3B")]
    test = corrected("strength-tests", sent(f"{cast}/strength-tests/", {"breaks": breaks}), machine=crew.machine.pk)
    aside = {"cylinder": 1, "grounds": "A void", "password": PASSWORD}
    test = sent(f"/api/v1/strength-tests/{test['id']}/set-aside/", aside, api("engineer"))
    assert test["strength"] == pytest.approx(60 / (4 * math.pi) / 1.05)
    assert "set_aside" not in corrected("strength-tests", test)["breaks"][0]
    first, second = (piece.pk for piece in poured.live_pieces())
    cores = sent(f"{cast}/core-tests/", {"piece": first, "breaks": [{"diameter": 4, "length": 6, "load": 70}]})
    assert corrected("core-tests", cores, piece=second)["piece"] == second
    assert corrected("strippings", sent(f"{cast}/stripping/", {}))["corrects"] is not None
    pair = sent(f"/api/v1/mixes/{crew.mix.pk}/size-pairs/", {"small": "6,300 psi", "standard": 6})
    assert corrected("size-pairs", pair, left_out=True)["small"] == pytest.approx(6.3)


class TestWashington:
    @pytest.fixture
    def spec(self):
        return "wsdot"

    def test_forms_come_off_at_3000_psi_and_early_shipping_needs_cylinders_kept_with_the_piece(
        self, crew, poured, smash, unmet, time
    ):
        smash("stripping", 0.99, 0.99, labels="1A 1B")
        assert topics() == [], "a low stripping test only means not yet"
        time.advance(hours=1)
        smash("design", 1.1, 1.1, labels="3A 3B")
        assert unmet("design") == {"stripping": "missing"}
        stripped = services.record_stripping(by=crew.technician.person, cast=poured)
        time.advance(hours=1)
        smash("release", 1.1, 1.1)
        assert (unmet("design"), topics()) == ({"stripping": "fail"}, ["strength.stripping"])
        services.record_stripping(by=crew.technician.person, cast=poured, corrects=stripped, reason="It was later")
        assert unmet("design") == {}

        smash("design", 1.1, 1.1)
        assert unmet("design") == {"design.curing": "missing"}
        smash("design", 1.1, 1.1, curing="standard")
        assert unmet("design") == {"design.curing": "fail"}
        time.advance(days=27)
        smash("design", 1.1, 1.1, labels="4A 4B")
        assert unmet("design") == {}


class TestNebraska:
    """Set 1 is for release; 2 and 3 are the first load's for 28 days and the retest; 4 and 5 the last load's."""

    @pytest.fixture
    def spec(self):
        return "nebraska"

    def test_a_low_28_day_test_is_made_again_at_56_days_from_the_same_loads(self, poured, smash, unmet, release, time):
        def waiting():
            return [one.number for one in due.sets_due(time.moment + timedelta(days=60))]

        release()
        time.moment = poured.poured_at + timedelta(days=28)
        assert waiting() == [2, 4]
        first = smash("design", 1.1, 1.1, labels="1A 4A")
        assert unmet("design") == {"design.loads": "fail"}
        smash("design", 0.9, 0.9, labels="2A 4A", corrects=first, reason="Misread")
        assert (unmet("design"), waiting()) == ({"design": "fail"}, [3, 5])
        time.advance(days=7)
        smash("design", 1.1, 1.1)
        assert unmet("design") == {"design.retest": "fail", "design.loads": "missing"}
        time.advance(days=21)
        retest = smash("design", 0.94, 0.94, labels="3A 5A")
        assert "Below 95%, payment is reduced" in strength_checks(retest, "design", poured.live_pieces())[0].note
        smash("design", 1.0, 1.0, labels="3A 5A", corrects=retest, reason="Misread")
        assert (unmet("design"), waiting()) == ({}, [])

    def test_a_cast_not_yet_poured_is_not_credited_with_the_day_s_cylinders(self, crew, mark, cast, manager, api):
        crew.pour(crew.lay_out(add_bed(manager, "Bed 2"), [mark]))
        assert api("manager").get(f"/api/v1/casts/{cast.pk}/cylinders/").json()["sampling"] == []

    def test_six_cylinders_a_day_and_two_a_load(self, crew, poured, smash, unmet):
        smash("design", 1.1, 1.1)
        assert unmet("design") == {}
        for made in list(poured.cylinder_sets.filter(number__in=(1, 2))):
            given = {name: getattr(made, name) for name in ("kind", "count", "size", "curing", "batch")}
            by = crew.technician.person
            services.correct_set(by=by, cast=poured, corrects=made, reason="Not made", discarded=True, **given)
        short = {"sampling.day": "fail", f"sampling.{poured.batches.first().ticket}": "fail"}
        assert unmet("design") == short
        assert lacking() == short
