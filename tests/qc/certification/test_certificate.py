import pytest
from django.urls import reverse

from castline.demo.designs import BULB_TEE
from core.errors import Refused
from core.pdf import Report
from core.people.models import Plant
from core.people.services import save_person
from core.units import System
from design.jobs.services import save_job
from qc.certification import making, reports
from qc.certification.models import Certificate
from qc.cylinders.models import CylinderSet, StrengthTest
from qc.cylinders.services import record_breaks, record_cores, set_aside
from qc.holds.models import SignOff
from qc.holds.reports import ticket_pdf
from qc.nonconformance.reports import nonconformance_pdf
from tests.helpers import decide, pdf_text, words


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
        "that are listed here, except as the non-conformances below record. Edition: MNL-133, 2003",
        # 767 in² × 121 ft × 150 pcf.
        "Weight, by design 96,674 lb",
        "plant default, confirm against your specification",
    ):
        assert expected in text
    assert "temporary" not in text
    # Once out of the form, at its own lift points, and once in the yard.
    assert text.count("Stable equilibrium in lifting") == 2 and f"{piece}: Stable equilibrium in lifting" in text
    for note in ("Lifting here is out of the form. The same lift of its neighbours", "Lifting here is in the yard"):
        assert note in text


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
    assert f"1, and 1 set aside {CylinderSet.current(cast=piece.cast, purpose='design').last().batch.ticket}" in text


def test_a_corrected_slip_is_told_beside_its_finding(crew, piece, visit):
    def enter(loads, **correction):
        breaks = [{"diameter": 6.0, "load": load} for load in loads]
        given = {"cast": piece.cast, "purpose": "design", "machine": crew.machine}
        return record_breaks(by=crew.technician.person, breaks=breaks, **given, **correction)

    slip = enter((6.5, 6.6))
    raised = piece.nonconformances.get()
    page = reverse("nonconformance", args=[raised.pk])
    assert "Entry corrected" not in words(visit("engineer").get(page))
    enter((184, 187), corrects=enter((184, 186), corrects=slip, reason="Typed psi"), reason="Misread")
    # Over 28.274 in², a mean of 6,550 lb is 232 psi, 185,000 lb is 6,543 psi, and 185,500 lb is 6,561 psi.
    told = (
        "Entry corrected by Demo technician (“Typed psi”), then by Demo technician (“Misread”)."
        " Strength: from 232 psi to 6,561 psi; Breaks, row 1, load: from 6,500 lb to 184,000 lb;"
        " Breaks, row 2, load: from 6,600 lb to 187,000 lb."
    )
    shown = words(visit("engineer").get(page))
    assert told in shown and "made in error, have it corrected, then accept" in shown
    assert told in pdf_text(nonconformance_pdf(decide(crew, raised)))
    text = pdf_text(download(visit, crew.ship(piece)))
    assert f"{told} 232 psi at least 6,500 psi Fail" in text
    assert (
        "test Strength: from 6,543 psi to 6,561 psi Breaks, row 2, load: from 186,000 lb to 187,000 lb Misread" in text
    )


@pytest.mark.parametrize(
    "design", [BULB_TEE | {"rows": [*BULB_TEE["rows"], {"count": 2, "height": "69 in", "temporary": True}]}]
)
def test_the_erector_is_told_of_temporary_strands(crew, piece, visit):
    certificate = pdf_text(download(visit, crew.ship(piece)))
    for text in (certificate, pdf_text(ticket_pdf(piece))):
        assert "To the erector: 2 temporary top strands are still to be cut" in text
    assert "36 straight" in certificate and "2 temporary top 30.98 kip" in certificate
    assert SignOff.objects.get(piece=piece).signature.frozen["ticket"]["temporary_strands"] == 2
