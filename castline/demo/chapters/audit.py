from datetime import timedelta
from typing import Any

from castline.demo.story import Story
from core.ledger.attachments import Upload
from core.pdf import Report
from core.people.models import Person, Plant
from core.units import System
from qc.audits import services as audits
from qc.audits.models import PlantCertificate
from qc.certification import services as certification
from qc.certification.models import Certificate


def enrol(story: Story) -> None:
    manager, technician, today = story.crew.manager.person, story.crew.technician.person, Plant.current().day()

    def term(since: int, until: int) -> dict[str, Any]:
        return {"issued_on": today - timedelta(days=since), "expires_on": today + timedelta(days=until)}

    copy = _paper("certificate")
    audits.save_plant_certificate(by=manager, number="MADE-UP-41", category="B4", document=copy, **term(120, 245))
    for kind, since, until in (("pci-2", 700, 1125), ("aci-field", 1770, 55)):
        number = f"MADE-UP-{since}"
        audits.save_credential(
            by=manager, person=technician, kind=kind, number=number, document=copy, **term(since, until)
        )


def _paper(name: str) -> Upload:
    return Upload(f"made-up-{name}.pdf", Report(f"Made-up {name}", "Demo data.", "Made up", System.US).render())


def tell(story: Story) -> None:
    crew = story.crew
    manager, engineer = crew.manager.person, crew.engineer.person
    if not PlantCertificate.objects.exists():
        enrol(story)
    with story.ago(20):
        day = Plant.current().day()
        audit = audits.save_audit(
            by=manager, held_on=day, auditor="Made-up auditing firm", status="pass", document=_paper("report")
        )
        due_on = day + timedelta(days=30)
        stored = audits.add_finding(by=manager, audit=audit, due_on=due_on, title="A strand pack lay on the ground")
        audits.add_finding(by=manager, audit=audit, due_on=due_on, title="The quality manual's review is overdue")
    with story.ago(15):
        answer = "Racks are built, and the pack was inspected for rust."
        audits.answer_finding(by=engineer, finding=stored, version=stored.version, answer=answer)
    first = Certificate.objects.filter(piece__cast=story.first).earliest("pk")
    owner = Person.objects.get(username="owner")
    with story.ago(1):
        certification.comment(by=owner, piece=first.piece, text="Our site log has truck 9, not truck 7.")
    if not certification.why_not_reissued(first):
        reason, carrier = "The truck's number was mistyped.", "Made-up Haulage, truck 9"
        certification.reissue(signer=crew.technician, certificate=first, reason=reason, carrier=carrier)
    certification.comment(by=engineer, piece=first.piece, text="It was truck 9. The certificate is re-issued.")
