from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from castline.demo.designs import BOX_BEAM
from core.people.models import Plant
from plant.casts import services as casts
from plant.casts.models import Cast, Hold
from qc.camber import gaps
from qc.camber.checks import piece_checks
from qc.camber.services import record_camber, save_span
from tests.helpers import words


@pytest.fixture
def make(crew, bed, time):
    """A released cast, without the evidence that these tests do not need."""

    def released(marks):
        time.advance(days=1)
        cast, by = crew.lay_out(bed, marks), crew.technician.person
        casts.note_signed(by, cast, Hold.PRE_POUR)
        casts.note_poured(by, cast, time.moment)
        casts.note_signed(by, cast, Hold.RELEASE)
        return cast.live_pieces()

    return released


def due():
    return [(duty.piece, duty.key) for duty in gaps.due()]


def missed():
    return [(piece, check.id) for piece, check in gaps.gaps(Cast.objects.all())]


def test_all_of_a_new_layout_and_a_quarter_of_the_rest(crew, job, make, time, visit):
    rows = [{"count": 8, "height": "2 in"}, {"count": 4, "height": "36 in"}]
    mark = crew.design(job, BOX_BEAM | {"length": "15 m", "rows": rows})
    first = make([mark] * 2)
    with CaptureQueriesContext(connection) as few:
        assert due() == [(piece, "first") for piece in first]
    later = make([mark] * 5)
    with CaptureQueriesContext(connection) as more:
        assert due() == [(piece, "first") for piece in (*first, *later[:2])]
    assert len(few) == len(more)
    assert "Read the camber that is due" in words(visit("technician").get(reverse("home")))
    assert "due today: 1 " in words(visit("manager").get(reverse("yard"), {"q": later[1].serial}))

    crew.read_camber(later[4], sweep=0)
    record_camber(by=crew.technician.person, piece=later[3], camber=0.5, sweep=0, in_sun=True)
    time.advance(hours=48)
    crew.read_camber(first[0])
    assert (due(), missed()) == ([(first[1], "first"), (later[0], "first")], [])
    time.advance(minutes=1)
    assert missed() == [(first[1], "camber.first")]
    assert [duty.late for duty in gaps.due()] == [True, False]
    crew.read_camber(first[1])
    assert (due(), missed()) == ([(later[0], "first")], [(first[1], "camber.first")])
    time.advance(days=30)
    assert (due(), len(missed())) == ([], 2)
    assert [piece for piece, _ in gaps.gaps(Cast.objects.filter(pk=later[0].cast_id))] == [later[0]]


@pytest.mark.parametrize("spec", ["wsdot"])
def test_washington_reads_out_of_the_bed_at_120_days_and_before_shipping(crew, job, design, make, time, visit):
    mark = crew.design(job, design | {"concrete": design["concrete"] | {"release_strength": "6.5 ksi"}})
    read, unread = make([mark] * 2)
    url = reverse("camber-new", args=[read.pk])
    visit("technician").post(url, {"camber": "2 1/4", "top_sweep": "1/2", "bottom_sweep": "1/4", "dunnage": "0"})
    assert read.camber_readings.get().sweep == 0.5
    time.advance(days=112)
    assert due() == []
    time.advance(days=1)
    assert due() == [(read, "stored"), (unread, "stored")]
    crew.read_camber(read)
    time.advance(days=29)
    assert missed() == [(unread, "camber.first"), (unread, "camber.stored")]
    assert [one.id for one in piece_checks(unread)][-2:] == ["camber.first", "camber.stored"]
    assert [one.id for one in piece_checks(read)] == ["camber", "sweep", "camber.recent"]

    day = Plant.current().day() + timedelta(days=15)
    save_span(by=crew.engineer.person, job=job, name="1", erection_date=day, pieces=[read, unread])
    assert due() == []
    time.advance(days=1)
    assert due() == [(read, "recent"), (unread, "recent")]
    assert Plant.current().day(gaps.due()[0].closes) == day - timedelta(days=3)
    crew.read_camber(read)
    time.advance(days=14)
    for piece in (read, unread):
        casts.note_shipped(crew.technician.person, piece)
    assert (due(), [one for one in missed() if one[1] == "camber.recent"]) == ([], [(unread, "camber.recent")])
