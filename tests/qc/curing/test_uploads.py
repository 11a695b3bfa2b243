import math
from datetime import timedelta

import pytest

from castline.demo.crew import steam_log
from core.errors import BadInput, Refused
from core.ledger import attachments
from qc.curing.checks import review
from qc.curing.models import CureLog
from qc.curing.services import upload_log
from qc.nonconformance.models import NonConformance
from tests.helpers import blocking


@pytest.fixture
def upload(crew, cast):
    def send(content, **more):
        return upload_log(by=crew.technician.person, cast=cast, file=attachments.Upload("log.csv", content), **more)

    return send


def steady(header, first_hour, last_hour):
    """40 °C every half hour, on the plant's clock, where the pour was at 09:00."""
    halves = range(2 * first_hour, 2 * last_hour + 1)
    return "\n".join([header, *(f"2026-03-17 {half // 2:02}:{half % 2 * 30:02},40" for half in halves)]).encode()


def test_maturity_counts_from_placing_on_the_plants_clock(poured, upload):
    log = upload(content := steady("Time,Girder (°C)", 7, 19))
    governing = review(poured).governing
    assert governing.temperature_time_factor == pytest.approx(400)
    assert governing.equivalent_age == pytest.approx(10 * math.exp(5000 * (1 / 293.15 - 1 / 313.15)))
    assert attachments.read(log.original) == content


def test_downloads_join_and_a_repeat_changes_nothing(poured, upload):
    for first, last in ((13, 19), (9, 15), (9, 15)):
        upload(steady("Time,Girder (°C)", first, last))
    assert (CureLog.objects.count(), review(poured).governing.temperature_time_factor) == (2, pytest.approx(400))
    assert not NonConformance.objects.exists()


def test_a_log_that_stops_before_the_break_does_not_clear_release(crew, poured, upload):
    upload(steam_log(poured.poured_at, hours=10))
    crew.break_cylinders(poured, "release")
    assert blocking("release", poured) == {"cure.coverage": "fail"}


def test_an_overheated_cure_raises_one_that_a_cooler_file_cannot_undo(crew, poured, upload):
    crew.cure(poured, peak=195)
    assert [check.id for check in NonConformance.objects.get().checks] == ["cure.peak"]
    with pytest.raises(BadInput, match="disagree"):
        crew.cure(poured)
    upload(steam_log(poured.poured_at), corrects=CureLog.objects.get(), reason="Wrong bed")
    assert blocking("release", poured)["nonconformances"] == "fail"


def test_a_log_of_another_time_is_refused(crew, cleared, upload, time):
    with pytest.raises(Refused, match="Log the pour first"):
        upload(steam_log(time.moment))
    crew.pour(cleared)
    for start, named in ((time.moment, "in the future"), (time.moment - timedelta(days=2), "before the first batch")):
        with pytest.raises(BadInput, match=named):
            upload(steam_log(start))
    assert not CureLog.objects.exists()
