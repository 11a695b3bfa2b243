"""The made-up plant's certificates."""

from datetime import timedelta
from typing import Any

from castline.demo.crew import Crew
from core.ledger.attachments import Upload
from core.pdf import Report
from core.people.models import Plant
from core.units import System
from qc.audits import services as audits


def enrol(crew: Crew) -> None:
    manager, technician, today = crew.manager.person, crew.technician.person, Plant.current().day()

    def term(since: int, until: int) -> dict[str, Any]:
        return {"issued_on": today - timedelta(days=since), "expires_on": today + timedelta(days=until)}

    copy = paper("certificate")
    audits.save_plant_certificate(by=manager, number="MADE-UP-41", category="B4", document=copy, **term(120, 245))
    for kind, since, until in (("pci-2", 700, 1125), ("aci-field", 1770, 55)):
        number = f"MADE-UP-{since}"
        audits.save_credential(
            by=manager, person=technician, kind=kind, number=number, document=copy, **term(since, until)
        )


def paper(name: str) -> Upload:
    return Upload(f"made-up-{name}.pdf", Report(f"Made-up {name}", "Demo data.", "Made up", System.US).render())
