from datetime import timedelta

import pytest

from core.errors import BadInput
from core.ledger.writing import writing
from plant.casts.models import Cast, Hold
from plant.casts.services import note_signed
from plant.resources.services import calibrate, save_instrument, void_calibration
from qc.nonconformance.models import NonConformance
from qc.pours import checks
from qc.pours.gaps import gaps
from qc.pours.services import log_batch
from tests.helpers import blocking, words

# The mix has 262 lb of water in a yard, so 2,096 lb in these eight.
FRESH = {"slump": 7, "air": 5, "temperature": 20, "cementitious": 6, "water": 2.096}


@pytest.fixture
def log(crew, cast):
    def batch(**changes):
        given = {"ticket": "1", "volume": 8 * 36**3, "pieces": cast.live_pieces()[:1]} | changes
        return log_batch(by=crew.technician.person, cast=cast, **given)

    return batch


@pytest.fixture
def cleared(crew, cast):
    """Batches rest on the time of the pre-pour signature alone."""
    with writing():
        note_signed(crew.technician.person, cast, Hold.PRE_POUR)
    return cast


def raised():
    return {
        check.id: [piece.place for piece in one.pieces.all()]
        for one in NonConformance.objects.all()
        for check in one.checks
    }


def test_a_pour_before_sign_off_is_recorded_and_raised_once(cast, log):
    log()
    log(ticket="2")
    assert (cast.stage, cast.batches.count()) == ("poured", 2)
    assert [check.id for check in NonConformance.objects.get().checks] == ["pour.sequence"]


def test_signing_first_and_logging_an_earlier_pour_is_raised_too(cleared, log, time):
    log(placed_at=time.moment - timedelta(minutes=1))
    assert NonConformance.objects.get().topic == "pour.sequence"


def test_the_form_questions_a_batch_placed_before_pre_pour_was_signed(crew, cast, visit, time):
    page, url = visit("technician"), f"/casts/{cast.pk}/pour/new/"
    typed = {"ticket": "1", "volume": "8", "pieces": [cast.live_pieces()[0].pk]}
    assert "Pre-pour is not signed, so saving this raises" in words(page.post(url, typed))
    with writing():
        note_signed(crew.technician.person, cast, Hold.PRE_POUR)
    early = typed | {"placed_at": (time.moment - timedelta(minutes=5)).isoformat()}
    assert "This is before pre-pour was signed on" in words(page.post(url, early))
    assert not cast.batches.exists()
    assert page.post(url, typed | {"ticket": "2"}).status_code == 302 and raised() == {}
    assert page.post(url, early | {"confirmed": "on"}).status_code == 302 and list(raised()) == ["pour.sequence"]


def test_a_corrected_batch_is_folded_below_those_that_stand(cleared, log, visit):
    log(corrects=log(slump=12), slump=7, reason="Misread")
    page = visit("technician").get(f"/casts/{cleared.pk}/pour/").text
    assert page.index("<h2>Batch 1</h2>") < page.index("<details><summary>Batch 1, as it was before a correction")


def test_a_result_on_its_limit_passes_and_one_past_it_holds_only_the_batch_s_pieces(cleared, log, time):
    log(slump=9, air=6.5, temperature=10, cementitious=5.5, water=2.09, batched_at=time.moment - timedelta(minutes=90))
    # 10,400 lb of sand at 4% brings 400 lb of water.
    log(ticket="2", cementitious=6, water=1.7, admixture_water=0.027, fine=10.4, fine_moisture=4)
    assert raised() == {}
    failing = {
        "slump": {"slump": 9.25},
        "air": {"air": 3.4},
        "temperature": {"temperature": 33},
        "water_ratio": {"cementitious": 5.5, "water": 1.7, "fine": 10.4, "fine_moisture": 4},
        "water": {"cementitious": 6, "water": 1.7, "admixture_water": 0.028, "fine": 10.4, "fine_moisture": 4},
        "haul": {"batched_at": time.moment - timedelta(minutes=91)},
    }
    for test, measured in failing.items():
        log(ticket=test, **measured)
    assert raised() == {f"batch.{test}.{test}": [1] for test in failing}


def test_untested_and_untraced_concrete_is_missing(cleared, log):
    log()
    assert blocking("release", cleared)["pour.filled"] == "missing"
    assert blocking("shipping", cleared.pieces.first())["pour.tested"] == "missing"
    assert [check.id for _, check in gaps(Cast.objects.all())] == ["pour.filled", "pour.tested"]


def test_an_instrument_out_of_calibration_is_raised_and_one_not_named_is_a_gap(crew, manager, cleared, log):
    void_calibration(by=manager, calibration=crew.air_meter.calibrations.get(), void_reason="Dropped")
    log(pieces=cleared.live_pieces(), instruments=[crew.air_meter, crew.scales], lots=crew.lots, **FRESH)
    meter = f"batch.1.instrument.{crew.air_meter.pk}"
    assert raised() == {meter: [1, 2, 3]}
    assert [check.id for check in checks.tested(cleared.pieces.first()) if not check.passed] == [meter]
    found = {check.id: check.status for _, check in gaps(Cast.objects.all())}
    assert found == {meter: "fail", "pour.instrument.thermometer": "missing"}


def test_what_cannot_be_true_is_refused(crew, cleared, log, time):
    log()
    for field, changes in (
        ("ticket", {"ticket": "1"}),
        ("placed_at", {"placed_at": time.moment + timedelta(hours=1)}),
        ("batched_at", {"batched_at": time.moment + timedelta(minutes=2)}),
        ("batched_at", {"batched_at": time.moment - timedelta(days=2)}),
        ("finished_at", {"finished_at": time.moment - timedelta(minutes=2)}),
        ("cementitious", {"water": 2}),
        ("water", {"water": 6, "cementitious": 2}),
        ("fine_moisture", {"fine": 10}),
        ("coarse", {"coarse_moisture": 1}),
        ("volume", {"water": 20, "cementitious": 60}),
        ("instruments", {"instruments": [crew.jack]}),
        ("pieces", {"pieces": []}),
    ):
        with pytest.raises(BadInput) as refusal:
            log(**{"ticket": "2", **changes})
        assert refusal.value.field == field
    assert cleared.batches.count() == 1


class TestNebraska:
    @pytest.fixture
    def spec(self):
        return "nebraska"

    @pytest.fixture
    def design(self):
        from castline.demo.designs import BOX_BEAM

        return BOX_BEAM

    def test_a_break_in_placing_holds_its_piece_and_every_load_is_tested(self, cleared, log, time):
        first, second, _ = cleared.live_pieces()
        log(pieces=[first, second], finished_at=time.moment, **FRESH)
        time.advance(minutes=30, seconds=50)
        log(ticket="2", pieces=[first], temperature=20)
        time.advance(seconds=10)
        log(ticket="3", pieces=[second], **FRESH)
        assert raised() == {"pour.break": [2]}
        unmet = {check.id: check.status for check in checks.tested(first) if not check.passed}
        assert unmet == {"pour.tested": "missing", "batch.2.air": "missing"}


def test_the_longest_names_raise_a_non_conformance_of_the_right_kind(crew, manager, cleared, log):
    meter = save_instrument(by=manager, name="M" * 60, kind="air-meter")
    void_calibration(
        by=manager,
        calibration=calibrate(by=manager, instrument=meter, calibrated_on=cleared.pour_date),
        void_reason="Dropped.",
    )
    log(ticket="T" * 40, instruments=[meter])
    log(ticket="load", air=9)
    assert [one.kind for one in NonConformance.objects.order_by("pk")] == ["supplies", "concrete"]


def test_the_api_gives_a_pours_checks(cleared, log, api):
    batch = log(**FRESH | {"air": 9})
    found = api("technician").get(f"/api/v1/casts/{cleared.pk}/pour/").json()
    # Three BT-72s, each 767 in² by 121 ft.
    assert (found["placed"], found["needed"]) == pytest.approx((8 * 36**3, 3 * 767 * 121 * 12), rel=0.001)
    assert {one["id"]: one["status"] for one in found["checks"]} == {"pour.filled": "missing", "pour.tested": "pass"}
    (own,) = found["batches"]
    assert (own["batch"], [one["id"] for one in own["checks"] if one["status"] != "pass"]) == (
        batch.pk,
        ["batch.1.air"],
    )
