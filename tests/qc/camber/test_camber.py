from datetime import timedelta

import pytest

from qc.camber.checks import predicted
from qc.camber.services import record_camber
from qc.nonconformance.models import NonConformance
from tests.helpers import blocking, decide


def test_the_prediction_starts_at_the_books_release_camber_and_grows(released):
    piece = released.pieces.first()
    assert predicted(piece, released.released_at, 0) == pytest.approx(2.28, abs=0.02)
    assert predicted(piece, released.released_at + timedelta(days=60), 0) > 3


@pytest.mark.parametrize(
    ("camber", "sweep", "raised"),
    [(3.25, 1.5, []), (3.375, 0, ["camber"]), (1.25, 0, ["camber"]), (2.25, 1.5625, ["sweep"])],
)
def test_an_inch_from_design_and_an_eighth_in_ten_feet(crew, released, camber, sweep, raised):
    record_camber(by=crew.technician.person, piece=released.pieces.first(), camber=camber, sweep=sweep)
    assert [one.topic for one in NonConformance.objects.all()] == raised


def test_camber_read_before_release_was_signed_is_raised(crew, poured):
    crew.read_camber(poured.pieces.first())
    assert NonConformance.objects.get().topic == "release.sequence"


def test_measured_sweep_goes_back_into_the_hauling_check(crew, piece):
    crew.read_camber(piece, sweep=12)
    decide(crew, NonConformance.objects.get(topic="sweep"))
    left = blocking("shipping", piece)
    assert "sweep" not in left and left["as_built.hauling.fs_cracking"] == "fail"
