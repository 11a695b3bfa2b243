"""Planning the load, the engineer's trials, the ticket, and failures that raise themselves."""

import math
import tomllib
from datetime import timedelta
from pathlib import Path

import pytest
from django.urls import reverse

from core.errors import BadInput, Forbidden, Refused
from core.ledger.models import Entry
from core.ledger.verify import verify
from core.people.models import Plant
from design.marks import services as marks
from design.rigs.services import save_rig
from qc.certification.services import ship
from qc.cylinders.services import record_cores
from qc.holds import watch
from qc.holds.reports import ticket_pdf
from qc.holds.trials import attach_trial
from qc.nonconformance.models import NonConformance
from qc.nonconformance.reports import nonconformance_pdf
from qc.nonconformance.services import dispose, raise_by_hand
from tests.helpers import PASSWORD, blocking, decide, pdf_text, point, words


@pytest.fixture
def design(short_girder):
    return short_girder


def soften(crew):
    rig = crew.rig()
    save_rig(by=crew.manager.person, rig=rig, version=rig.version, roll_stiffness=3_000)


def test_shipping_waits_for_a_plan_and_its_day(crew, piece, time):
    other, today = piece.cast.live_pieces()[1], Plant.current().day()
    with pytest.raises(Refused, match="No load is planned"):
        ticket_pdf(other)
    assert blocking("shipping", other)["load.planned"] == "missing"
    for field, bad in (("ships_on", today - timedelta(1)), ("overhang", 300.0), ("right_overhang", 400.0)):
        with pytest.raises(BadInput, match=field):
            crew.plan_load(piece, **{field: bad})
    crew.plan_load(piece, ships_on=today + timedelta(2))
    with pytest.raises(Refused, match="day of shipping"):
        crew.ship(piece)
    time.advance(days=2)
    crew.ship(piece)
    with pytest.raises(Refused, match="is shipped"):
        crew.plan_load(piece)


def test_the_ticket_is_a_draft_then_frozen_then_marked_when_the_piece_is_held(crew, piece, api):
    crew.plan_load(piece, overhang=24.0, right_overhang=48.0, route="<b>Mill Road</b>")
    assert "NOT CLEARED TO LEAVE" in pdf_text(ticket_pdf(piece))
    slope = api("owner").get(f"/api/v1/pieces/{piece.pk}/as-built/").json()["greatest_slope"]
    crew.ship(piece)
    soften(crew)
    text = pdf_text(ticket_pdf(piece))
    # 767 in² × 50 ft × 150 pcf, of which the rear support takes (25 − 2)/(46 − 2).
    for expected in ("39,948 lb", "20,882 lb", "46'-0\"", f"cross slope: {slope:.1%}", "40,500", "<b>Mill Road</b>"):
        assert expected in text
    assert "NOT CLEARED" not in text and "Signed by" in text
    raise_by_hand(by=crew.technician.person, cast=piece.cast, pieces=[piece], title="Cracked", stops="release")
    assert "HELD by NC-" in pdf_text(ticket_pdf(piece)) and point("shipping", piece).flagged


def test_a_route_can_be_steeper_than_the_design_but_not_gentler(crew, piece, api):
    def slope():
        inputs = api("engineer").get(f"/api/v1/pieces/{piece.pk}/as-built/").json()["inputs"]
        return next(one["used"] for one in inputs if "cross slope" in one["name"])

    crew.plan_load(piece, cross_slope=0.0)
    assert slope() == "6.0%"
    crew.plan_load(piece, cross_slope=30.0)
    assert slope() == "30.0%" and "as_built.hauling.fs_rollover" in blocking("shipping", piece)


def test_a_disposition_on_a_stiffer_rig_does_not_ship_the_soft_one(crew, piece):
    stiff, engineer = crew.rig("Stiff", 60_000), crew.engineer.person
    crew.plan_load(piece, rig=crew.rig("Soft", 3_000))
    raised = NonConformance.objects.get(kind="as-built")
    with pytest.raises(Forbidden):
        attach_trial(by=crew.technician.person, piece=piece, nonconformance=raised, rig=stiff)
    with pytest.raises(BadInput, match="this piece's"):
        attach_trial(by=engineer, piece=piece.cast.live_pieces()[1], nonconformance=raised)
    trial = attach_trial(by=engineer, piece=piece, nonconformance=raised, rig=stiff, overhang=24.0)
    assert all(check.passed for check in trial.checks)
    dispose(signer=crew.engineer, nonconformance=raised, disposition="accept", grounds="On it.", trials=[trial])
    with pytest.raises(Refused, match="had its disposition"):
        attach_trial(by=engineer, piece=piece, nonconformance=raised)
    assert raised.frozen_trials[0].checks == trial.checks and "hauled on Stiff" in pdf_text(nonconformance_pdf(raised))

    condition = {f"load.as_tried.{raised.pk}": "fail"}
    assert blocking("shipping", piece) == condition
    crew.plan_load(piece, rig=stiff)
    assert blocking("shipping", piece) == condition
    crew.plan_load(piece, rig=stiff, overhang=24.0, right_overhang=24.0)
    crew.ship(piece)
    assert verify().problems == []


def test_a_failure_that_no_entry_shows_is_raised_once_by_the_clock_and_never_by_a_page(crew, piece, visit):
    soften(crew)
    entries = Entry.objects.count()
    for route in ("piece-shipping", "piece-as-built", "piece-ticket", "piece-trial", "piece-load"):
        assert visit("engineer").get(reverse(route, args=[piece.pk])).status_code == 200
    assert Entry.objects.count() == entries
    with pytest.raises(Refused, match="hauling"):
        ship(signer=crew.technician, piece=piece)
    watch.look_round()
    watch.look_round()
    raised = NonConformance.objects.get()
    assert (raised.raised_by, list(raised.pieces.all()), Entry.objects.count()) == (None, [piece], entries + 1)
    assert "The as-built check" in words(visit("owner").get(raised.get_absolute_url()))
    assert verify().problems == []


def test_trying_to_sign_raises_it_too(crew, piece, visit):
    soften(crew)
    page = visit("technician").post(reverse("piece-shipping", args=[piece.pk]), {"password": PASSWORD})
    assert "Raised as NC-" in words(page) and NonConformance.objects.get().raised_by == crew.technician.person


def test_release_as_built_is_raised_when_signing_is_tried(crew, poured, api):
    crew.cure(poured)
    crew.break_cylinders(poured, "release", 0.1)
    decide(crew, NonConformance.objects.get())
    assert api("technician").post(f"/api/v1/casts/{poured.pk}/release/", {"password": PASSWORD}).status_code == 409
    assert "compression" in NonConformance.objects.get(kind="as-built", stops="release").checks[0].id


def test_a_design_revised_after_pre_pour_flags_it_and_stops_shipping(crew, cleared, mark, design):
    data = design | {"bearing": "8 in"}
    revised = marks.save_mark(by=crew.engineer.person, job=mark.job, data=data, based_on=mark.latest())
    marks.approve(signer=crew.engineer, revision=revised)
    assert blocking("shipping", cleared.pieces.first())[f"design.{mark.pk}"] == "fail"
    watch.look_round()
    assert point("pre-pour", cleared).flagged


def test_cores_that_are_weaker_than_the_cylinders_govern_hauling(crew, piece):
    cores = [{"location": "Web", "diameter": 4.0, "length": 8.0, "load": 6 * math.pi * 4}] * 3
    by = crew.technician.person
    record_cores(by=by, cast=piece.cast, piece=piece, purpose="design", breaks=cores, machine=crew.machine)
    checks = {line.check.id: line.check for line in point("shipping", piece).lines}
    assert checks["as_built.hauling.compression"].high == pytest.approx(0.6 * 6)


def test_a_glance_costs_one_query_until_something_is_written(crew, piece, django_assert_num_queries):
    assert point("shipping", piece).glance.state == "ready"
    again = point("shipping", piece)
    assert again.cast.job
    with django_assert_num_queries(1):
        assert again.glance.state == "ready"
    soften(crew)
    assert point("shipping", piece).glance.waits_for.title == "Hauling as built"


class TestPanel:
    @pytest.fixture
    def design(self):
        return tomllib.loads(Path("examples/marks/plain-panel.toml").read_text())

    def test_a_line_with_no_strand_gets_through_all_three(self, crew, cast, time, visit):
        from qc.holds.services import sign_pre_pour

        crew.walk_the_line(cast)
        sign_pre_pour(signer=crew.technician, cast=cast)
        crew.pour(cast)
        time.advance(hours=18)
        crew.release(cast)
        time.advance(days=28)
        piece = cast.live_pieces()[0]
        crew.break_cylinders(cast, "design", 1.15)
        crew.read_camber(piece, off=0, sweep=0)
        crew.inspect(piece)
        crew.ship(piece)
        assert "12,000 lb" in pdf_text(ticket_pdf(piece))
        assert "Lifting out of the form" in words(visit("owner").get(reverse("piece-as-built", args=[piece.pk])))


def test_the_api_works_out_a_load_and_a_trial_without_saving_them(crew, piece, api):
    engineer, url = api("engineer"), f"/api/v1/pieces/{piece.pk}"
    soft = crew.rig("Soft rig", 3_000)
    entries = Entry.objects.count()
    load = engineer.post(f"{url}/load/preview/", {"rig": soft.pk})
    assert load.status_code == 200
    assert {one["id"]: one["status"] for one in load.json()["checks"]}["as_built.hauling.fs_rollover"] == "fail"
    trial = engineer.post(f"{url}/trials/preview/", {"rig": soft.pk}).json()
    assert trial["summary"].startswith("hauled on Soft rig")
    assert "fail" in [one["status"] for one in trial["stages"][-1]["checks"]]
    assert "overhang" in engineer.post(f"{url}/load/preview/", {"rig": soft.pk, "overhang": "30 ft"}).json()
    assert Entry.objects.count() == entries
