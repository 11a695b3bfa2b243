"""No missing value, stale approval or second try gets a piece through."""

from datetime import timedelta

import pytest

from castline.demo.designs import BULB_TEE
from core.errors import BadInput, Forbidden, Refused
from core.ledger.signing import confirm
from core.people.models import Person, Plant
from design.marks import services as marks
from plant.casts.models import Piece
from plant.resources import services as resources
from qc.holds import services
from qc.nonconformance.models import NonConformance
from qc.nonconformance.services import concur, raise_by_hand
from qc.tolerances.models import CHECKLIST
from qc.tolerances.services import inspect, record_checklist
from tests.helpers import PASSWORD, blocking, decide, point


def test_a_bare_cast_waits_for_everything(crew, cast):
    assert blocking("pre-pour", cast) == {"sheet.approved": "missing", "checklist": "missing"}
    assert {"pre-pour.signed", "pour.logged", "strength.release"} <= blocking("release", cast).keys()
    assert {"release.signed", "strength.design", "dimension.length", "camber"} <= blocking(
        "shipping", cast.pieces.first()
    ).keys()
    for sign in (services.sign_pre_pour, services.sign_release):
        with pytest.raises(Refused, match="cannot be signed"):
            sign(signer=crew.technician, cast=cast)
    with pytest.raises(Refused, match=r"Release is signed \(missing"):
        crew.ship(cast.pieces.first())


def test_one_strand_unread_stops_pre_pour(crew, cast, sheet):
    crew.stress(sheet, count=47)
    crew.walk_the_line(cast)
    assert blocking("pre-pour", cast)["strands.read"] == "missing"


def test_each_signature_moves_the_stage(crew, stressed, time):
    def stages():
        return set(Piece.objects.values_list("stage", flat=True))

    assert stages() == {"planned"}
    services.sign_pre_pour(signer=crew.technician, cast=stressed)
    assert stages() == {"cleared"}
    crew.pour(stressed)
    assert stages() == {"poured"}
    time.advance(hours=18)
    crew.release(stressed)
    assert stages() == {"released"}


def test_a_manager_does_not_sign_off_production(crew, stressed):
    with pytest.raises(Forbidden):
        services.sign_pre_pour(signer=crew.manager, cast=stressed)


def test_a_new_revision_stops_pre_pour(crew, stressed, mark):
    revised = marks.save_mark(
        by=crew.engineer.person, job=mark.job, data=BULB_TEE | {"bearing": "8 in"}, based_on=mark.latest()
    )
    assert point("pre-pour", stressed).can_sign
    marks.approve(signer=crew.engineer, revision=revised)
    assert blocking("pre-pour", stressed) == {f"design.{mark.pk}": "fail"}


def test_a_revised_mix_stops_pre_pour(crew, manager, stressed):
    resources.save_mix(by=manager, mix=crew.mix, air=6)
    assert blocking("pre-pour", stressed) == {"mix.approved": "fail"}


def test_a_changed_bed_makes_the_sheet_stale_and_no_disposition_covers_that(crew, manager, bed, stressed):
    resources.save_bed(by=manager, bed=bed, version=bed.version, live_end_seating=0.5)
    assert blocking("pre-pour", stressed) == {"sheet.approved": "fail"}
    with pytest.raises(BadInput):
        services.refer(by=manager, subject=stressed, hold="pre-pour", check="sheet.approved", description="Please")


def test_a_signed_point_shows_what_was_signed_whatever_changes(manager, bed, cleared):
    before = point("pre-pour", cleared).lines
    resources.save_bed(by=manager, bed=bed, version=bed.version, live_end_seating=0.5)
    signed = point("pre-pour", cleared)
    assert signed.lines == before and all(line.check.passed for line in before) and not signed.can_sign
    frozen = signed.signature.frozen
    assert sum(one["kind"] == "tensioning.strandreading" for one in frozen["evidence"]) == 48
    assert (frozen["specification"]["name"], signed.signature.program[:9]) == ("pci-bdm", "castline ")


def test_a_later_yes_does_not_hide_an_earlier_no(crew, stressed):
    answers = dict.fromkeys(CHECKLIST, "yes") | {"steel": "no"}
    record_checklist(by=crew.technician.person, cast=stressed, notes="Cover is short.", **answers)
    crew.walk_the_line(stressed)
    assert blocking("pre-pour", stressed) == {"nonconformances": "fail"}


def test_a_low_break_holds_release_even_after_a_good_one(crew, poured, time):
    crew.break_cylinders(poured, "release", 0.95)
    time.advance(hours=1)
    crew.cure(poured)
    crew.break_cylinders(poured, "release")
    assert blocking("release", poured) == {"nonconformances": "fail"}
    decide(crew, NonConformance.objects.get())
    assert point("release", poured).can_sign


def test_a_break_on_no_machine_or_a_void_one_does_not_count(crew, manager, poured):
    crew.cure(poured)
    crew.break_cylinders(poured, "release", machine=None)
    assert blocking("release", poured) == {"strength.release.machine": "missing"}
    resources.void_calibration(by=manager, calibration=crew.machine.calibrations.get(), void_reason="Repaired")
    crew.break_cylinders(poured, "release")
    assert blocking("release", poured) == {"strength.release.machine": "fail", "nonconformances": "fail"}


def test_accepting_a_low_break_does_not_accept_the_stresses_that_follow_from_it(crew, poured):
    crew.cure(poured)
    crew.break_cylinders(poured, "release", 0.8)
    decide(crew, NonConformance.objects.get(topic="strength.release"))
    left = blocking("release", poured)
    assert "strength.release" not in left and any("compression" in name for name in left)


def test_a_missing_check_passes_only_by_a_disposition_on_that_very_check(crew, poured):
    crew.break_cylinders(poured, "release")
    assert blocking("release", poured) == {"cure.log": "missing"}
    by = crew.technician.person
    decide(crew, raise_by_hand(by=by, cast=poured, pieces=poured.live_pieces(), title="No cure log", stops="release"))
    assert blocking("release", poured) == {"cure.log": "missing"}
    asked = services.refer(by=by, subject=poured, hold="release", check="cure.log", description="The logger failed.")
    assert services.refer(by=by, subject=poured, hold="release", check="cure.log", description="Again") == asked
    decide(crew, asked)
    services.sign_release(signer=crew.technician, cast=poured)
    assert [line.covered_by for line in point("release", poured).lines if not line.check.passed] == [(asked,)]


def test_a_disposition_covers_neither_a_worse_value_nor_a_neighbour(crew, piece):
    crew.inspect(piece, length=1.25)
    assert blocking("shipping", piece) == {"dimension.length": "fail", "nonconformances": "fail"}
    decide(crew, NonConformance.objects.get())
    assert point("shipping", piece).can_sign
    neighbour = piece.cast.live_pieces()[1]
    crew.inspect(neighbour, length=1.25)
    crew.inspect(piece, length=1.5)
    assert (
        blocking("shipping", piece)["dimension.length"] == blocking("shipping", neighbour)["dimension.length"] == "fail"
    )


def test_a_rejected_piece_never_ships(crew, piece):
    decide(crew, raise_by_hand(by=crew.technician.person, cast=piece.cast, pieces=[piece], title="Cracked"), "reject")
    with pytest.raises(Refused, match="Not rejected"):
        crew.ship(piece)
    assert list(Piece.objects.order_by("place").values_list("stage", flat=True)) == ["rejected", "released", "released"]


def test_correcting_signed_evidence_flags_the_signature_and_holds_the_piece(crew, piece):
    test = piece.cast.strength_tests.get(purpose="release")
    crew.break_cylinders(piece.cast, "release", 1.05, corrects=test, reason="Mistyped", broken_at=test.broken_at)
    assert point("release", piece).flagged
    assert blocking("shipping", piece) == {"nonconformances": "fail"}


def test_an_old_camber_reading_does_not_do_for_shipping(piece, time):
    time.advance(days=30)
    assert point("shipping", piece).can_sign
    time.advance(days=1)
    assert blocking("shipping", piece) == {"camber.recent": "missing"}


class TestWashington:
    @pytest.fixture
    def spec(self):
        return "wsdot"

    @pytest.fixture
    def design(self):
        from castline.demo.designs import BOX_BEAM

        return BOX_BEAM

    def test_shipping_waits_for_age_a_settled_reading_and_the_owners_stamp(self, crew, released, time):
        owner, piece = confirm(Person.objects.get(username="owner"), PASSWORD), released.live_pieces()[0]
        crew.break_cylinders(released, "design", 1.15)
        crew.read_camber(piece)
        crew.inspect(piece)
        crew.plan_load(piece)
        assert blocking("shipping", piece).keys() == {"shipping.age", "camber.recent", "shipping.stamp"}
        with pytest.raises(Refused, match="all that it waits for"):
            services.stamp(signer=owner, piece=piece)
        time.moment = released.poured_at + timedelta(days=10)
        assert blocking("shipping", piece) == {"shipping.stamp": "missing"}
        services.stamp(signer=owner, piece=piece)
        assert Plant.current().day(crew.ship(piece).issued_at) == Plant.current().day()

    def test_a_stamp_lapses_when_what_the_owner_saw_is_put_in_doubt(self, crew, released, time):
        owner, by = confirm(Person.objects.get(username="owner"), PASSWORD), crew.technician.person
        piece = released.live_pieces()[0]
        crew.break_cylinders(released, "design", 1.15)
        crew.read_camber(piece)
        crew.inspect(piece)
        time.moment = released.poured_at + timedelta(days=10)
        assert blocking("shipping", piece).keys() == {"load.planned", "shipping.stamp"}
        services.stamp(signer=owner, piece=piece)
        crew.plan_load(piece)
        crew.inspect(piece)
        assert point("shipping", piece).can_sign
        old = piece.inspections.first()
        inspect(by=by, piece=piece, depth=old.depth, corrects=old, reason="Mistyped")
        assert blocking("shipping", piece) == {"shipping.stamp": "missing"}
        services.stamp(signer=owner, piece=piece)
        raised = decide(crew, raise_by_hand(by=by, cast=piece.cast, pieces=[piece], title="Chipped"))
        concur(signer=owner, nonconformance=raised, agreed=True)
        assert blocking("shipping", piece) == {"shipping.stamp": "missing"}
