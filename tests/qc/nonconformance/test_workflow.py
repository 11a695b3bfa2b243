import pytest
from django.urls import reverse

from core.errors import BadInput, Forbidden, Refused
from qc.nonconformance import services
from qc.nonconformance.models import NonConformance
from qc.tolerances.services import inspect
from tests.helpers import PASSWORD, blocking, decide, hidden, point, words


@pytest.fixture
def raised(crew, piece):
    crew.inspect(piece, depth=0.75)
    return NonConformance.objects.get()


def repair(crew, raised, sound):
    decide(crew, raised, "repair")
    services.record_repair(by=crew.manager.person, nonconformance=raised, repair="Ground down.")
    return services.reinspect(signer=crew.technician, nonconformance=raised, sound=sound, reinspection="Measured.")


def test_a_failed_check_raises_one_with_its_evidence(raised, piece):
    (check,) = raised.checks
    assert (raised.status, list(raised.pieces.all())) == ("open", [piece])
    assert (check.id, check.value, check.limit) == ("dimension.depth", 72.75, [71.75, 72.5])
    assert raised.findings[0]["evidence"] == {"kind": "tolerances.inspection", "id": piece.inspections.last().pk}


def test_the_same_failure_is_raised_once(crew, piece, raised):
    crew.inspect(piece, depth=0.75)
    crew.inspect(piece, depth=0.875)
    assert [check.value for check in NonConformance.objects.get().checks] == [72.75, 72.875]


def test_correcting_the_reading_does_not_close_it(crew, piece, raised):
    wrong, by = piece.inspections.last(), crew.technician.person
    with pytest.raises(BadInput, match="Say why"):
        inspect(by=by, piece=piece, depth=72, corrects=wrong)
    inspect(by=by, piece=piece, depth=72, corrects=wrong, reason="Mistyped")
    wrong.refresh_from_db()
    assert (wrong.depth, wrong.corrected, blocking("shipping", piece)) == (72.75, True, {"nonconformances": "fail"})
    with pytest.raises(Refused, match="already corrected"):
        inspect(by=by, piece=piece, depth=72.125, corrects=wrong, reason="Again")


def test_only_an_engineer_decides_and_only_once(crew, raised):
    with pytest.raises(Forbidden):
        services.dispose(signer=crew.technician, nonconformance=raised, disposition="accept", grounds="Fine")
    assert decide(crew, raised).decided.frozen["disposition"] == "accept"
    with pytest.raises(Refused, match="now closed"):
        decide(crew, raised, "reject")


def test_a_repair_holds_the_piece_until_it_is_reinspected(crew, piece, raised):
    decide(crew, raised, "repair")
    assert not point("shipping", piece).can_sign
    services.record_repair(by=crew.manager.person, nonconformance=raised, repair="Ground down.")
    assert not point("shipping", piece).can_sign
    services.reinspect(signer=crew.technician, nonconformance=raised, sound=True, reinspection="72 in.")
    assert point("shipping", piece).can_sign


def test_an_unsound_repair_goes_back_to_the_engineer_and_stays_in_view(crew, piece, raised, visit):
    assert repair(crew, raised, sound=False).status == "open"
    assert not point("shipping", piece).can_sign
    decide(crew, raised)
    page = words(visit("owner").get(raised.get_absolute_url()))
    assert "the repair is not sound" in page and "Ground down." in page and "accept as is" in page


def test_the_same_failure_found_after_a_repair_is_raised_afresh(crew, piece, raised):
    repair(crew, raised, sound=True)
    crew.inspect(piece, depth=0.75)
    assert list(NonConformance.objects.order_by("pk").values_list("status", flat=True)) == ["closed", "open"]


def test_a_finding_added_while_the_engineer_reads_is_not_signed_unseen(crew, piece, raised, visit):
    client, url = visit("engineer"), reverse("nonconformance", args=[raised.pk])
    decision = {"disposition": "accept", "grounds": "Small.", "cause": "Screed.", "password": PASSWORD}
    sent = hidden(client.get(url)) | decision
    crew.inspect(piece, depth=2)
    page = client.post(f"{url}?step=open", sent)
    assert "records changed" in words(page) and "74 in" in words(page) and "Screed." in page.text
    assert NonConformance.objects.get().status == "open"
