import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from castline.dashboard.todo.audit import due
from core.errors import Forbidden
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.people.models import Person
from core.people.services import save_owner, save_person
from core.units import System
from plant.resources.services import save_pack
from qc.camber.services import record_camber
from qc.certification import services
from qc.certification.timeline import Timeline
from tests.helpers import PASSWORD, pdf_text, words

MARKUP = "<script>alert(1)</script> & <img src=x>"


def test_it_runs_from_mill_certificate_to_truck_with_every_correction(crew, manager, piece, visit, api):
    pack = type(crew.pack).objects.get(pk=crew.pack.pk)
    pack = save_pack(by=manager, pack=pack, version=pack.version, certificate=Upload("mill.html", b"%PDF-<script>"))
    unused = {"number": "P-9", "heat": "H-9", "diameter": 0.5, "area": 0.153, "modulus": 28500}
    other = save_pack(by=manager, certificate=Upload("other.pdf", b"%PDF-other"), **unused)
    wrong = piece.camber_readings.last()
    right = {"camber": wrong.camber, "sweep": 0.25, "measured_at": wrong.measured_at}
    record_camber(by=crew.engineer.person, piece=piece, corrects=wrong, reason=MARKUP, **right)
    neighbour = piece.cast.live_pieces()[1]
    crew.inspect(neighbour, length=1.5)
    certificate = crew.ship(piece)

    events = api("owner").get(f"/api/v1/pieces/{piece.pk}/timeline/").data
    kinds = [event["kind"] for event in events]
    firsts = [
        kinds.index(kind) for kind in ("resources.pack", "marks.revision", "tensioning.strandreading", "pours.batch")
    ]
    assert (firsts, kinds[-1]) == (sorted(firsts), "certification.certificate")
    assert (kinds.count("tensioning.strandreading"), "nonconformance.nonconformance" in kinds) == (48, False)
    assert not [event for event in events if neighbour.serial in event["name"]]
    assert any(event["name"].startswith(f"{crew.machine}, calibrated") for event in events)
    [fixed] = [event for event in events if event["sort"] == "corrected"]
    assert (fixed["who"], fixed["reason"]) == ("Demo engineer", MARKUP)
    assert [(one["label"], one["was"], one["text"]) for one in fixed["values"]] == [("Sweep", "3/8 in", "1/4 in")]
    assert f"Sweep: from 3/8 in to 1/4 in {MARKUP}" in pdf_text(attachments.read(certificate.document))

    client = visit("owner")
    page = client.get(reverse("timeline", args=[piece.pk]))
    assert (f"Why: {MARKUP}" in words(page), MARKUP in page.text, "Corrected later" in page.text) == (True, False, True)
    for line in (f"Camber of {piece} recorded by", f"Piece {piece} may ship. Signed by", f"Piece {piece} shipped by"):
        assert line in words(page)
    assert "Drawn" not in words(page)
    file = reverse("timeline-file", args=[piece.pk])
    served = client.get(file, {"file": pack.certificate_id})
    assert (served.content, served["Content-Type"]) == (b"%PDF-<script>", "application/octet-stream")
    assert served["Content-Disposition"].startswith("attachment") and served["X-Content-Type-Options"] == "nosniff"
    assert [client.get(file, {"file": asked}).status_code for asked in (other.certificate_id, "x", "9" * 30)] == [
        404
    ] * 3

    def found(asked):
        return {one["serial"] for one in api("owner").get("/api/v1/search/", {"for": asked}).data["results"]}

    line = {one.serial for one in piece.cast.laid_pieces()}
    assert found(pack.heat.lower()) == found("g1") == found("2026-03-17") == found("2026-03 J-1") == line
    assert found(piece.serial) == found("2026-04-15") == found("2026-04 G1") == {piece.serial}
    assert found("H-9") == found("2026-02-31") == found("' OR 1=1 --") == found("%") == set()
    assert found("3/17/2026") == found("17.03.2026") == line and found("04/04/2026") == found("31/31/2026") == set()
    assert "Write the year first" in words(client.get(reverse("search"), {"for": "03/04/2026"}))


def test_its_queries_do_not_grow_with_the_readings(crew, sheet):
    def queries():
        piece = sheet.cast.live_pieces()[0]
        with CaptureQueriesContext(connection) as made:
            return len(Timeline(piece, piece.job.system).events()), len(made)

    crew.stress(sheet, count=2)
    events, few = queries()
    crew.stress(sheet, count=12)
    assert (queries()[0] > events + 5, queries()[1]) == (True, few)


def test_an_owners_comment_waits_until_the_plant_replies(crew, manager, cast, visit):
    piece = cast.live_pieces()[0]
    address = reverse("timeline", args=[piece.pk])
    page = visit("owner").post(address, {"text": MARKUP}, follow=True)
    assert (f"Waits for a reply {MARKUP}" in words(page), MARKUP in page.text) == (True, False)
    assert [todo.words for todo in due()] == ["Reply to the owner's comment"]
    visit("engineer").post(address, {"text": "It is as drawn."})
    assert (list(due()), "It is as drawn." in words(visit("owner").get("/"))) == ([], True)

    rival = save_owner(by=manager, name="Rival")
    save_person(by=manager, username="rival", name="Demo rival", role="owner", owner=rival, password=PASSWORD)
    with pytest.raises(Forbidden):
        services.comment(by=Person.objects.get(username="rival"), piece=piece, text="Hello")


def test_in_si_it_tells_the_design_and_the_checks_in_si(crew, piece):
    crew.inspect(piece, length=1.5)
    told = " ".join(value.text for event in Timeline(piece, System.SI).events() for value in event.values)
    # 121 ft is 36.8808 m, and 121'-1 1/2" is 36.919 m. Its limits, ±1 in, are rounded inward.
    assert "Length: 36.8808 m" in told and "36.919 m, 36.856 m to 36.906 m, fail" in told
    assert not re.search(r"\d (ft|ksi|pcf|in2)\b", told)
    assert "150 × 300 mm" in told and "Strand size: 12.7 mm" in told and "0.5 in" not in told
