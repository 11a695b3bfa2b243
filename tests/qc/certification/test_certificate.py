import pytest
from django.urls import reverse

from core.errors import Refused
from core.pdf import Report
from core.people.models import Plant
from core.people.services import save_person
from core.units import System
from design.jobs.services import save_job
from qc.certification import making, reports
from qc.certification.models import Certificate
from qc.cylinders.models import StrengthTest
from qc.cylinders.services import record_cores, set_aside
from qc.holds.models import SignOff
from tests.helpers import decide, pdf_text


def download(visit, certificate):
    return visit("owner").get(reverse("certificate", args=[certificate.pk])).content


def test_it_covers_the_whole_piece(crew, piece, visit):
    crew.inspect(piece, length=1.25)
    raised = decide(crew, piece.nonconformances.get())
    text = pdf_text(download(visit, crew.ship(piece)))
    for expected in (
        piece.serial,
        "BT-72",
        "H-77120",
        "Girder 7000, revision 1",
        piece.batches.get().ticket,
        "Release strength",
        "at least 5,800 psi",
        "121'-1 1/4\"",
        f"Let through by the disposition of {raised}",
        "except as the non-conformances below record",
        "Demo engineer (engineer)",
        "plant default, confirm against your specification",
    ):
        assert expected in text


def test_it_does_not_change_when_the_records_do(crew, manager, piece, visit):
    certificate = crew.ship(piece)
    issued = download(visit, certificate)
    save_job(by=manager, job=piece.job, version=piece.job.version, name="Renamed", units="SI")
    crew.inspect(piece, depth=1)
    assert download(visit, certificate) == issued


def test_names_and_markup_print_as_typed(crew, manager, piece, visit):
    name, person = "Łódź Nguyễn <b>&amp; <img src='x'/>", crew.technician.person
    save_person(by=manager, person=person, version=person.version, name=name)
    assert name in pdf_text(download(visit, crew.ship(piece)))


def test_a_piece_ships_once_and_never_without_its_certificate(crew, piece, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(reports, "certificate_pdf", lambda certificate: 1 / 0)
        crew.ship(piece)
    assert not SignOff.objects.filter(piece=piece).exists()
    crew.ship(piece)
    with pytest.raises(Refused, match="signed already"):
        crew.ship(piece)
    assert Certificate.objects.count() == 1


def test_it_lists_the_cores_and_counts_only_the_cylinders_in_the_mean(crew, piece):
    # 100 kip on a 4 by 8 in core is 100 / 12.566 = 7,958 psi.
    cores = [{"diameter": 4, "length": 8, "load": 100}] * 3
    given = {"cast": piece.cast, "piece": piece, "purpose": "design", "machine": crew.machine}
    record_cores(by=crew.technician.person, breaks=cores, **given)
    test = StrengthTest.current(cast=piece.cast, purpose="design").get()
    set_aside(signer=crew.engineer, test=test, cylinder=1, grounds="Dropped")
    report = Report("", "", "", System.US)
    making.strength(report, piece, Plant.current())
    making.cores(report, piece, Plant.current())
    text = pdf_text(report.render())
    assert "7,958 psi; 7,958 psi; 7,958 psi" in text and "1, and 1 set aside" in text
