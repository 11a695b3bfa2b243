import pytest

from core.errors import BadInput, Refused
from qc.nonconformance.models import NonConformance
from qc.tensioning.checks import Stressing
from qc.tensioning.services import record_reading, record_temperatures
from tests.helpers import blocking


@pytest.fixture
def pull(crew, sheet):
    by = crew.technician.person
    morning = record_temperatures(by=by, sheet=sheet, strand=15, concrete=20)

    def read(strand, stretch=1.0, **more):
        target = Stressing(sheet).target(strand, morning)
        elongation = stretch * target.gross_elongation
        return record_reading(by=by, sheet=sheet, strand=strand, gauge=target.gauge, elongation=elongation, **more)

    return read


def test_readings_need_a_signed_sheet_and_the_temperatures(crew, cast):
    reading = {"by": crew.technician.person, "strand": 1, "gauge": 3.9, "elongation": 31}
    with pytest.raises(Refused, match="not signed"):
        record_reading(sheet=crew.prepare(cast), **reading)
    with pytest.raises(BadInput, match="temperatures first"):
        record_reading(sheet=crew.approve(cast), **reading)


def test_a_strand_that_the_sheet_lacks_is_refused(crew, sheet, pull):
    with pytest.raises(BadInput, match="no strand 49"):
        record_reading(by=crew.technician.person, sheet=sheet, strand=49, gauge=3.9, elongation=31)


def test_a_strand_pulled_again_at_once_raises_nothing_and_both_attempts_stay(sheet, pull):
    for strand, stretch in ((1, 0.9), (1, 1), (2, 1)):
        pull(strand, stretch)
    stressing = Stressing(sheet)
    assert [attempt.judgement.ok for attempt in stressing.attempts] == [False, True, True]
    assert "failed at strand 1" in stressing.checks()[0].note
    assert not NonConformance.objects.exists()


def test_a_pull_past_the_jack_limit_is_raised_though_the_strand_is_pulled_again(crew, sheet, pull):
    pull(2)
    # 4.25 ksi on a ram of 8 in² is 34 kip. The limit is 0.80 × 270 ksi × 0.153 in², or 33.05 kip.
    record_reading(by=crew.technician.person, sheet=sheet, strand=1, gauge=4.25, elongation=34)
    pull(1)
    (check,) = NonConformance.objects.get().checks
    assert (check.id, check.high) == ("strand.1.limit", pytest.approx(33.05, abs=0.01))


def test_a_strand_left_out_of_tolerance_raises_one_and_stops_pre_pour(cast, pull):
    for strand, stretch in ((1, 0.9), (2, 1), (3, 1), (1, 1)):
        pull(strand, stretch)
    raised = NonConformance.objects.get()
    assert (raised.stops, raised.checks[0].id, raised.pieces.count()) == ("pre-pour", "strand.1.elongation", 3)
    assert blocking("pre-pour", cast)["nonconformances"] == "fail"


def test_the_last_strand_cannot_be_left_unnoticed(crew, sheet, pull):
    crew.stress(sheet, count=47)
    pull(sheet.worked.order[-1], 1.1)
    assert NonConformance.objects.count() == 1


def test_a_lapsed_jack_is_recorded_and_raised_once(cast, pull, time):
    time.advance(days=340)
    pull(1)
    pull(2)
    assert [check.id for check in NonConformance.objects.get().checks] == ["jack.calibrated"]
    assert blocking("pre-pour", cast)["jack.calibrated"] == "fail"


def test_seven_broken_wires_in_48_strands_pass_two_percent(pull):
    # 6 of 336 wires is 1.8%; 7 is 2.1%.
    for strand in range(1, 7):
        pull(strand, broken_wires=1)
    assert not NonConformance.objects.exists()
    pull(7, broken_wires=1)
    assert NonConformance.objects.get().checks[0].value == pytest.approx(700 / 336)


def test_corrected_temperatures_judge_earlier_readings_again(crew, sheet, pull):
    pull(1, 0.96)
    taken = sheet.temperatures.get()
    record_temperatures(
        by=crew.technician.person, sheet=sheet, strand=-2, concrete=20, corrects=taken, reason="Misread"
    )
    assert not Stressing(sheet).last[1].judgement.ok
    assert NonConformance.objects.count() == 1


def test_a_reading_after_pre_pour_holds_the_line(cleared, pull):
    pull(1)
    assert blocking("release", cleared)["nonconformances"] == "fail"
