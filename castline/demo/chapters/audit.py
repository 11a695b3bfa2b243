from datetime import timedelta

from castline.demo.papers import paper
from castline.demo.story import Story
from core.people.models import Person, Plant
from qc.audits import services as audits
from qc.certification import services as certification
from qc.certification.models import Certificate


def tell(story: Story) -> None:
    crew = story.crew
    manager, engineer = crew.manager.person, crew.engineer.person
    with story.ago(20):
        day = Plant.current().day()
        audit = audits.save_audit(
            by=manager, held_on=day, auditor="Made-up auditing firm", status="pass", document=paper("report")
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
