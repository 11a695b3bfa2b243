"""What the demo plant lacks for every page to have a link."""

from datetime import timedelta

from cryptography.hazmat.primitives.asymmetric import ec
from django.urls import reverse

from core import clock
from core.background.models import Run
from core.ledger.attachments import Upload
from core.people.services import issue_token
from design.jobs.services import save_job
from qc.certification.packet import shelf
from qc.certification.services import supply_seal
from qc.nonconformance.services import raise_by_hand
from tests.qc.certification.test_sealing import bundle
from tests.qc.holds.conftest import SHORT_GIRDER


def add_rare_states(story):
    """Gives the pages that have gained links, which a tour might stop short of."""
    crew, manager = story.crew, story.crew.manager.person
    issue_token(username="technician")
    key = bundle(ec.generate_private_key(ec.SECP256R1()), clock.now() + timedelta(days=400))
    supply_seal(signer=crew.manager, file=Upload("plant.p12", key), file_password="made-up phrase")
    shelf.build(Run(), story.box.job.pk)

    job = save_job(by=manager, number="J-303", name="Creek bridge (made up)", owner=story.box.job.owner, spec="wsdot")
    cast = story.make(story.beds[3], [crew.design(job, SHORT_GIRDER)] * 2, days=20)
    unstripped = story.pour(story.beds[3], [job.marks.get()], days=15)
    both = raise_by_hand(by=manager, cast=cast, pieces=cast.live_pieces(), title="Stained", stops="shipping")
    return [
        both.get_absolute_url(),
        reverse("checklist-new", args=[cast.pk]),
        reverse("cast-cylinders", args=[unstripped.pk]),
        reverse("packet", args=[story.box.job.pk]),
        reverse("piece-certificates", args=[story.first.live_pieces()[0].pk]),
    ]
