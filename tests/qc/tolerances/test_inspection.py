from datetime import timedelta

import pytest
from django.urls import reverse

from core.checks import all_pass
from core.errors import BadInput
from design.marks.services import approve, save_mark
from design.specs import load
from plant.casts.services import lay_out_again
from qc.nonconformance.models import NonConformance
from qc.tolerances import checks, questions
from qc.tolerances.models import CHECKLIST, Inspection, PrePourInspection
from qc.tolerances.services import inspect, measure_form, set_exposure
from tests.helpers import blocking, hidden, words


def unmet(results):
    return {one.id: one.status for one in results if not one.passed}


@pytest.mark.parametrize(
    ("spec", "rule", "feet", "minus_plus"),
    [
        ("aashto-lrfd", "girder.length", 50, (0.5, 0.5)),
        ("aashto-lrfd", "girder.length", 121, (1, 1)),
        ("aashto-lrfd", "girder.camber", 80, (0.5, 0.5)),
        ("aashto-lrfd", "girder.camber", 81, (1, 1)),
        ("aashto-lrfd", "girder.sweep", 120, (1.5, 1.5)),
        ("aashto-lrfd", "box.sweep", 60, (0.375, 0.375)),
        ("aashto-lrfd", "girder.depth", 121, (0.25, 0.5)),
        ("wsdot", "girder.depth", 121, (0.25, 0.25)),
        ("aashto-lrfd", "pile.camber", 60, None),
    ],
)
def test_tolerances_follow_the_length(spec, rule, feet, minus_plus):
    assert load(spec).tolerance(f"tolerance.{rule}", 12 * feet) == minus_plus


def test_pre_pour_needs_one_piece_of_the_mark_measured_and_counts_the_others(crew, cast, design, visit, api):
    first, second, third = cast.live_pieces()
    client, by = visit("technician"), crew.technician.person
    answered = client.post(reverse("checklist-new", args=[cast.pk]), dict.fromkeys(CHECKLIST, "yes"))
    assert answered.url == reverse("form-measure", args=[first.pk])
    assert "Nominal 48'-6\" 46'-10\" to 50'-2\"" in words(client.get(answered.url))
    assert {"form.1.harp_live", "form.1.strand", "form.1.lift_dead"} <= blocking("pre-pour", cast).keys()
    assert checks.lift_points(second) is None

    crew.measure_form(second, lift_dead=2)
    assert all_pass(checks.pre_pour_checks(cast))
    assert (checks.lift_points(first), checks.lift_points(second)) == (None, (36, 38))
    measure_form(by=by, piece=third, harp_live=48.5 * 12 + 21)
    assert unmet(checks.pre_pour_checks(cast)) == {"form.3.harp_live": "fail"}
    assert NonConformance.objects.get().stops == "pre-pour"
    assert len(checks.pre_pour_records(cast)) == 3
    walk = api("manager").get(f"/api/v1/casts/{cast.pk}/walk/").json()
    assert [one["status"] for one in walk["answers"]] == ["pass"] * len(CHECKLIST)
    assert [(one["id"], one["status"]) for one in walk["pieces"][2]["checks"]] == [("form.3.harp_live", "fail")]
    assert f"{third}: harp point" in words(client.get(reverse("checklist-new", args=[cast.pk])))

    revised = {"data": design | {"lifting": {"overhang": "2.5 ft"}}, "based_on": first.revision, "note": "Loops moved"}
    approve(signer=crew.engineer, revision=save_mark(by=crew.engineer.person, job=cast.job, **revised))
    same = {name: getattr(cast, name) for name in ("version", "bed", "mix", "pour_date", "gap")}
    lay_out_again(by=by, cast=cast, **same)
    assert checks.lift_points(cast.live_pieces()[1]) is None
    assert {"checklist", "form.1.lift_live"} <= unmet(checks.pre_pour_checks(cast)).keys()


def test_an_edited_checklist_must_be_answered_again(crew, cast, visit, api):
    crew.walk_the_line(cast)
    engineer, url = visit("engineer"), reverse("checklists-edit")
    assert visit("manager").get(url).status_code == 403
    rows = [(CHECKLIST["forms"], ""), ("Void forms are <tied> down", "box"), ("Hold-downs are <locked>", "girder")]
    sent = hidden(engineer.get(url))
    for number, (text, family) in enumerate(rows, 1):
        sent |= {f"pre_pour-{number}-text": text, f"pre_pour-{number}-family": family}
    sent |= {"pre_pour-4-text": "", "pre_pour-4-answers": "any"}
    assert engineer.post(url, sent).status_code == 302
    key = questions.key_of("Hold-downs are <locked>")
    assert unmet(checks.pre_pour_checks(cast)) == {f"checklist.{key}": "missing"}
    assert "Someone changed the checklists" in words(engineer.post(url, sent | {"pre_pour-1-text": "Other"}))

    caller = api("engineer")
    read = caller.get("/api/v1/questions/").json()
    assert read["pre_pour"][2]["key"] == key
    assert caller.post(f"/api/v1/casts/{cast.pk}/checklists/", {"forms": "yes", key: "yes"}).status_code == 201
    assert all_pass(checks.pre_pour_checks(cast))
    assert "Hold-downs are &lt;locked&gt;" in engineer.get(reverse("checklist-new", args=[cast.pk])).text
    assert caller.patch("/api/v1/questions/", {"pre_pour": [], "version": read["version"]}).status_code == 400
    added = caller.patch("/api/v1/questions/", {"post_pour": [{"text": "Stamped"}], "version": read["version"]}).json()
    assert (len(added["pre_pour"]), added["post_pour"][0]["text"]) == (3, "Stamped")


@pytest.mark.parametrize("spec", ["caltrans"])
def test_cover_waits_for_the_exposure_and_is_judged_again_when_it_changes(crew, cast, visit):
    piece, client = cast.live_pieces()[0], visit("technician")
    sent = {"bar_size": "5/8", "aggregate_size": "1", "bar_gap": "1 1/2", "least_cover": "2"}
    live = client.get(reverse("form-verdict", args=[piece.pk]), sent | {"of": "bar_gap", "bar_gap": "1 1/4"})
    assert words(live) == "Fail 1 1/4 in, at least 1 5/16 in"
    client.post(reverse("form-measure", args=[piece.pk]), sent)

    def cover():
        return checks.form_checks(piece, [PrePourInspection.objects.get()])[-1].status

    assert cover() == "missing"
    set_exposure(by=crew.engineer.person, job=cast.job, kind="plain")
    assert (cover(), NonConformance.objects.count()) == ("pass", 0)
    set_exposure(by=crew.engineer.person, job=cast.job, kind="marine")
    assert (cover(), NonConformance.objects.get().checks[0].low) == ("fail", 3)


@pytest.mark.parametrize("spec", ["wsdot"])
def test_washingtons_list_is_all_needed_but_for_what_is_not_drawn(crew, cast, visit):
    crew.pour(cast)
    piece, client = cast.live_pieces()[0], visit("technician")
    url = reverse("inspection-new", args=[piece.pk])
    sent = {one.name: f"{one.nominal} in" for one in checks.dimensions(piece) if not one.feature}
    sent |= {"surface": "sound", "marked": "yes", "strand_ends": "yes", "absent": ["recess", "plates"]}
    assert "also ticked as not drawn" in words(client.post(url, sent | {"recess": "0"}))
    assert client.post(url, sent).status_code == 302
    assert unmet(checks.piece_checks(piece)) == {"dimension.inserts": "missing"}
    client.post(url, {"inserts": "9/16"})
    client.post(url, {"absent": ["inserts"]})
    assert unmet(checks.piece_checks(piece)) == {"dimension.inserts": "fail"}
    correcting = client.get(reverse("inspection-correct", args=[piece.inspections.first().pk]))
    assert correcting.text.count(" checked") == 4


def test_what_cannot_be_true_is_refused_and_what_is_unlikely_is_questioned(crew, cast, time, visit):
    crew.pour(cast)
    time.advance(hours=18)
    piece, by = cast.live_pieces()[0], crew.technician.person
    for field, found in (
        ("length", {"length": 121}),
        ("measured_at", {"depth": 72, "measured_at": piece.cast.poured_at - timedelta(hours=1)}),
        ("measured_at", {"depth": 72, "measured_at": time.moment + timedelta(hours=1)}),
        ("lift_dead", {"lift_live": 36}),
        ("notes", {"surface": "defects"}),
        ("notes", {"answers": {"marked": "no"}}),
        ("surface", {"surface": "mapped"}),
        ("", {}),
    ):
        with pytest.raises(BadInput) as refusal:
            inspect(by=by, piece=piece, **found)
        assert refusal.value.field == field
    with pytest.raises(BadInput, match="in the form by then"):
        measure_form(by=by, piece=piece, strand=0)

    client, url = visit("technician"), reverse("inspection-new", args=[piece.pk])
    sent = {"lift_live": "36", "lift_dead": "3"}
    assert "Is it inches typed as feet?" in words(client.post(url, sent))
    assert not Inspection.objects.exists()
    client.post(url, sent | {"confirmed": "on"})
    assert checks.lift_points(piece) == (432, 36)
    assert NonConformance.objects.filter(topic="dimension.lift_live").exists()
    inspect(by=by, piece=piece, surface="defects", notes="Spall at the live end.")
    assert NonConformance.objects.get(topic="dimension.surface").checks[0].note == "Spall at the live end."
