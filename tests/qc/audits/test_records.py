from datetime import date

import pytest
from django.urls import reverse

from castline.dashboard.todo.audit import due
from core.errors import BadInput, Refused
from core.ledger.attachments import Upload
from core.ledger.signing import sign
from core.ledger.writing import writing
from design import engine
from qc.audits import services, standing
from qc.audits.models import Finding
from tests.helpers import hidden, words

# The clock of the tests stands at 2026-03-17.


def certify(manager, crew, kind, issued_on, **more):
    return services.save_credential(by=manager, person=crew.technician.person, kind=kind, issued_on=issued_on, **more)


def told():
    return [(todo.words, todo.alert) for todo in due()]


def test_pci_levels_last_five_years_and_the_third_for_life(crew, manager):
    assert certify(manager, crew, "pci-1", date(2024, 2, 29)).expires_on == date(2029, 2, 28)
    assert certify(manager, crew, "pci-3", date(2025, 1, 1)).expires_on is None
    for kind, issued_on, more, named in (
        ("pci-2", date(2024, 1, 1), {"expires_on": date(2039, 1, 1)}, "lasts 5 years"),
        ("aci-field", date(2024, 1, 1), {}, "Give its last day"),
        ("aci-field", date(2024, 1, 1), {"expires_on": date(2023, 1, 1)}, "before it was issued"),
        ("pci-1", date(2026, 3, 18), {}, "in the future"),
    ):
        with pytest.raises(BadInput, match=named):
            certify(manager, crew, kind, issued_on, **more)


def test_a_signature_records_what_was_held_on_the_plants_day(crew, manager, time):
    def held():
        with writing():
            return sign(crew.technician, crew.pack, "Seen.", {})

    certify(manager, crew, "pci-1", date(2021, 3, 17), number="77")
    time.advance(hours=14)  # The 18th in UTC, and still the last day in Chicago.
    first = held()
    time.advance(hours=2)
    assert (first.credentials, held().credentials) == ("PCI Level I no. 77, to 2026-03-17", "")


def test_a_warning_comes_before_a_certificate_lapses_and_goes_with_its_renewal(crew, manager, time):
    certify(manager, crew, "pci-1", date(2021, 6, 16))
    services.save_plant_certificate(
        by=manager, category="B4", issued_on=date(2025, 6, 16), expires_on=date(2026, 6, 16)
    )
    assert told() == []
    time.advance(days=1)
    assert told() == [
        ("The plant's certificate lapses soon", False),
        ("Demo technician's certificate lapses soon", False),
    ]
    time.advance(days=91)
    certify(manager, crew, "pci-2", date(2026, 6, 1))
    assert told() == [("The plant's certificate has lapsed", True)]


def test_the_category_follows_the_product(design):
    straight = [{key: value for key, value in row.items() if key != "end_height"} for row in design["rows"][:1]]
    plain = {key: value for key, value in design.items() if key not in ("harp_point", "strands")}
    assert standing.category_needed(engine.parse_mark(design)) == "B4"
    assert standing.category_needed(engine.parse_mark(plain | {"rows": straight})) == "B3"


def test_a_finding_is_answered_and_then_closed_from_the_pages(crew, manager, visit, time):
    client = visit("manager")
    sent = {"held_on": "2026-03-10", "occasion": "regular", "auditor": "<b>Firm</b>", "status": "fail"}
    page = client.post(reverse("plant-audit-new"), sent, follow=True)
    audit = page.context["audit"]
    assert "&lt;b&gt;Firm" in page.text
    client.post(reverse("finding-new", args=[audit.pk]), {"title": "Rust", "severity": "major", "due_on": "2026-03-20"})
    finding = Finding.objects.get()
    assert told() == [("Answer the audit finding", False), ("The last audit was failed", True)]
    with pytest.raises(Refused, match="after it has been answered"):
        services.close_finding(by=manager, finding=finding, acceptance="Letter")

    answer = reverse("finding-answer", args=[finding.pk])
    client.post(answer, hidden(client.get(answer)) | {"answer": "Strand is under cover."})
    page = client.post(reverse("finding-close", args=[finding.pk]), {"acceptance": "Letter of 17 March"}, follow=True)
    assert "Strand is under cover. Answered by manager on 2026-03-17. Closed on 2026-03-17: Letter" in words(page)
    services.save_audit(by=manager, held_on=date(2026, 3, 17), occasion="special", auditor="Firm", status="pass")
    assert told() == []


def test_the_api_gives_the_copies_and_the_reminders(crew, manager, api):
    held = certify(manager, crew, "pci-1", date(2021, 3, 1), document=Upload("card.pdf", b"%PDF-card"))
    bare = services.save_audit(by=manager, held_on=date(2026, 3, 2), auditor="Made-up auditors")
    caller = api("engineer")
    assert caller.get(f"/api/v1/credentials/{held.pk}/copy/").content == b"%PDF-card"
    assert caller.get(f"/api/v1/audits/{bare.pk}/report/").status_code == 404
    (reminder,) = caller.get("/api/v1/audit-reminders/").json()
    assert (reminder["words"], reminder["overdue"]) == ("Demo technician's certificate has lapsed", True)


def test_a_signature_may_name_records_of_any_length(crew):
    with writing():
        assert len(sign(crew.technician, crew.pack, "Long name. " * 50, {}).meaning) == 550
