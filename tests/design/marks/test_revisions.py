import pytest
import tomli_w
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from castline.demo.designs import BULB_TEE
from core.errors import BadInput, Refused
from design import engine
from design.marks import services
from design.marks.models import Revision
from design.marks.review import Review
from tests.design.marks.pages import as_sent
from tests.helpers import hidden, words


@pytest.mark.parametrize(
    ("data", "named"),
    [
        ({key: value for key, value in BULB_TEE.items() if key != "hauling"}, "Hauling is checked"),
        (BULB_TEE | {"concrete": BULB_TEE["concrete"] | {"release_strength": "4 ksi"}}, "fail"),
    ],
)
def test_a_mark_with_a_failed_or_missing_check_cannot_be_approved(crew, job, data, named):
    revision = services.save_mark(by=crew.engineer.person, job=job, data=data)
    with pytest.raises(Refused, match=named):
        services.approve(signer=crew.engineer, revision=revision)


def test_an_approved_revision_is_shown_from_its_frozen_copy(mark, monkeypatch):
    monkeypatch.setattr(engine, "check_mark", None)
    assert Review.of(mark.approved()).result["camber"]["release"] == pytest.approx(2.28, abs=0.02)


def test_a_file_is_imported_and_its_mistakes_are_named(job, visit):
    def send(data):
        file = SimpleUploadedFile("g1.toml", tomli_w.dumps(data).encode())
        return words(visit("engineer").post(reverse("mark-import", args=[job.pk]), {"file": file}, follow=True))

    assert "baering: This key is not known" in send(BULB_TEE | {"baering": "6 in"})
    assert "It names adot; the job's pci-bdm applies" in send(BULB_TEE | {"spec": "adot"})


def test_a_strand_outside_the_concrete_is_named_by_row(mark, visit):
    client, url = visit("engineer"), reverse("mark-revise", args=[mark.pk])
    page = client.post(url, as_sent(client.get(url)) | {"rows-10-end_height": "80"})
    assert "Row 10, End height, if harped: This puts the strand outside" in words(page)
    assert Revision.objects.count() == 1


def test_revising_on_the_page_keeps_everything_else(crew, job, visit):
    data = BULB_TEE | {"point_loads": [{"at": "60 ft", "weight": "1 kip"}], "storage": {"age": "60 d"}}
    first = services.save_mark(by=crew.engineer.person, job=job, data=data)
    client, url = visit("engineer"), reverse("mark-revise", args=[first.mark_id])
    client.post(url, as_sent(client.get(url)))
    assert first.mark.latest().number == 2 and first.mark.latest().design == first.design


def test_two_engineers_revising_at_once_lose_nothing(mark, visit):
    client, url = visit("engineer"), reverse("mark-revise", args=[mark.pk])
    theirs, mine = (as_sent(client.get(url)) for _ in range(2))
    client.post(url, theirs | {"bearing": "8"})
    page = client.post(url, mine | {"bearing": "9"})
    assert "entered revision 2 while you were working" in words(page)
    client.post(url, mine | hidden(page) | {"bearing": "9"})
    assert [one.design.bearing for one in mark.revisions.order_by("number")] == [6, 8, 9]


def test_a_mark_is_entered_imported_and_read_through_the_api(job, api):
    caller, url = api("engineer"), f"/api/v1/jobs/{job.pk}/marks/"
    sent = {"mark": "B1", "section": "BIII-48", "length": "80 ft", "rows": [{"count": 16, "height": 2}],
            "concrete_release_strength": 4.5, "concrete_design_strength": "6,000 psi"}  # fmt: skip
    assert list(caller.post(url, sent | {"mark": "B" * 41}).json()) == ["mark"]
    entered = caller.post(url, sent).json()
    assert Revision.objects.get().design.length == 960
    file = SimpleUploadedFile("g1.toml", tomli_w.dumps(BULB_TEE).encode())
    assert caller.post(f"{url}import/", {"file": file}, "multipart").status_code == 201
    assert [caller.get(f"/api/v1/revisions/?mark__job={pk}").json()["count"] for pk in (job.pk, 99)] == [2, 0]
    working = dict(caller.get(f"/api/v1/revisions/{entered['id']}/result/").json()["working"])
    assert working["Section"][0]["value"] == pytest.approx(813, rel=0.002)  # BDM Appendix B


def test_the_route_that_revises_a_mark_makes_no_other(mark, api):
    sent = {"mark": "Other", "based_on": None, "note": "A change"}
    answer = api("engineer").post(f"/api/v1/marks/{mark.pk}/revisions/", sent)
    assert (answer.status_code, Revision.objects.count()) == (400, 1)


@pytest.mark.parametrize(
    "change", [{"mark": "G\x001"}, {"section": {"shape": "square-pile", "width": "14 in", "name": "P\x00"}}]
)
def test_a_name_that_no_database_could_keep_is_refused(change):
    with pytest.raises(BadInput, match="no control characters"):
        engine.parse_mark(BULB_TEE | change)
