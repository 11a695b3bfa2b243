from datetime import timedelta

import pytest

from core.errors import BadInput
from qc.nonconformance.models import NonConformance
from qc.pours.services import log_batch
from tests.helpers import blocking


@pytest.fixture
def log(crew, cast):
    def batch(**changes):
        given = {"ticket": "1", "volume": 8 * 36**3, "pieces": cast.live_pieces()[:1]} | changes
        return log_batch(by=crew.technician.person, cast=cast, **given)

    return batch


def test_a_pour_before_sign_off_is_recorded_and_raised_once(cast, log):
    log()
    log(ticket="2")
    assert (cast.stage, cast.batches.count()) == ("poured", 2)
    assert [check.id for check in NonConformance.objects.get().checks] == ["pour.sequence"]


def test_signing_first_and_logging_an_earlier_pour_is_raised_too(cleared, log, time):
    log(placed_at=time.moment - timedelta(minutes=1))
    assert NonConformance.objects.get().topic == "pour.sequence"


def test_fresh_tests_on_their_limits_pass(cleared, log):
    log(slump=9, air=6.5, temperature=10, cementitious=5, water=1.9)
    assert not NonConformance.objects.exists()


@pytest.mark.parametrize(
    ("test", "measured"),
    [
        ("slump", {"slump": 9.25}),
        ("air", {"air": 3.4}),
        ("temperature", {"temperature": 33}),
        ("water_ratio", {"cementitious": 5, "water": 1.91}),
    ],
)
def test_a_failed_test_holds_only_the_pieces_that_the_batch_went_into(cleared, log, test, measured):
    log(**measured)
    raised = NonConformance.objects.get()
    assert ([check.id for check in raised.checks], raised.pieces.get().place) == ([f"batch.1.{test}"], 1)


def test_untested_and_untraced_concrete_is_missing(cleared, log):
    log()
    assert blocking("release", cleared)["pour.filled"] == "missing"
    assert blocking("shipping", cleared.pieces.first())["pour.tested"] == "missing"


def test_what_cannot_be_true_is_refused(cleared, log, time):
    log()
    for field, changes in (
        ("ticket", {}),
        ("placed_at", {"ticket": "2", "placed_at": time.moment + timedelta(hours=1)}),
        ("cementitious", {"ticket": "2", "water": 2}),
        ("water", {"ticket": "2", "water": 6, "cementitious": 2}),
        ("pieces", {"ticket": "2", "pieces": []}),
    ):
        with pytest.raises(BadInput) as refusal:
            log(**changes)
        assert refusal.value.field == field
    assert cleared.batches.count() == 1
