from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from core.errors import BadInput
from core.ledger.attachments import Upload
from core.ledger.models import Attachment
from core.ledger.verify import verify
from core.people.services import save_owner, save_person
from qc.nonconformance.models import NonConformance
from qc.tolerances import checks, photos
from qc.tolerances.defects import record_defect
from qc.tolerances.models import Defect, Photo
from qc.tolerances.services import set_exposure
from tests.helpers import PASSWORD, words


def picture(kind="JPEG", size=(600, 300), mode="RGB", **options):
    content = BytesIO()
    Image.effect_noise(size, 40).convert(mode).save(content, kind, **options)
    return content.getvalue()


@pytest.mark.parametrize(
    ("kind", "mode"), [("JPEG", "RGB"), ("JPEG", "CMYK"), ("PNG", "RGBA"), ("PNG", "P"), ("WEBP", "RGB")]
)
def test_an_image_is_known_by_what_it_holds(kind, mode):
    content = picture(kind, mode=mode)
    assert photos.content_type(Upload("notes.txt", content), "photo") == f"image/{kind.lower()}"
    assert Image.open(BytesIO(photos.thumbnail(content))).size == (480, 240)


def test_a_thumbnail_is_turned_as_the_camera_was_held():
    exif = Image.Exif()
    exif[0x0112] = 6
    assert Image.open(BytesIO(photos.thumbnail(picture(exif=exif)))).size == (240, 480)


@pytest.mark.parametrize(
    "content",
    [b"", b"<html></html>", b"<svg xmlns='http://www.w3.org/2000/svg'/>", b"\xff\xd8\xff text", b"%PDF-1.7 cut", "cut"],
)
def test_anything_else_is_refused(content):
    with pytest.raises(BadInput, match="not a whole JPEG"):
        photos.content_type(Upload("a.jpg", picture()[:2000] if content == "cut" else content), "photo")


def test_too_many_pixels_are_refused(monkeypatch):
    monkeypatch.setattr(photos, "MOST_PIXELS", 1000)
    with pytest.raises(BadInput, match="million pixels"):
        photos.content_type(Upload("a.png", picture("PNG")), "photo")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sampled_from(["JPEG", "PNG", "WEBP"]), st.integers(0, 200), st.binary(min_size=1, max_size=4))
def test_a_damaged_image_is_refused_or_can_be_shown(kind, at, damage):
    whole = BytesIO()
    Image.linear_gradient("L").resize((24, 24)).save(whole, kind)
    content = whole.getvalue()[:at] + damage + whole.getvalue()[at + len(damage) :]
    try:
        photos.content_type(Upload("a", content), "photo")
    except BadInput:
        return
    assert photos.thumbnail(content).startswith(b"\xff\xd8")


def test_defects_are_judged_and_their_photos_kept_from_other_owners(crew, manager, cast, visit, api):
    crew.pour(cast)
    piece, client, by = cast.live_pieces()[0], visit("technician"), crew.technician.person
    url = reverse("defect-new", args=[piece.pk])
    crack = {"face": "left", "along": "10", "across": "30", "kind": "impact-crack", "size": "9", "width": "0.010"}
    for wrong, said in (
        ({"photo": SimpleUploadedFile("a.jpg", b"<html>")}, "not a whole JPEG"),
        ({"along": "122"}, "only 121'-0\" long"),
        ({"face": "top", "across": "50"}, "only 42 in wide"),
        ({"width": ""}, "Measure the crack's width"),
        ({"width": "0.25"}, "very wide for a crack"),
    ):
        before = Attachment.objects.count()
        assert said in words(client.post(url, crack | wrong))
        assert (Defect.objects.count(), Attachment.objects.count()) == (0, before)

    set_exposure(by=crew.engineer.person, job=cast.job, kind="plain")
    content = picture()
    client.post(url, crack | {"photo": SimpleUploadedFile("a.html", content)})
    record_defect(by=by, piece=piece, face="live", across=5, kind="bugholes", size=0.5)
    record_defect(by=by, piece=piece, face="soffit", along=50, across=5, kind="spall", size=3)

    def raised():
        return sorted(NonConformance.objects.filter(topic__startswith="defect").values_list("topic", flat=True))

    assert raised() == ["defect.3"]
    set_exposure(by=crew.engineer.person, job=cast.job, kind="deicing")
    assert raised() == ["defect.1", "defect.3"]
    client.post(
        reverse("defect-correct", args=[piece.defects.first().pk]), crack | {"width": "0.001", "reason": "Misread"}
    )
    assert [one.status for one in checks.piece_checks(piece) if one.id.startswith("defect")] == ["pass", "pass", "fail"]
    assert NonConformance.objects.get(topic="defect.1").status == "open"
    assert checks.piece_records(piece)[-1].kind == "deicing", "a signature freezes what the crack was judged for"
    seen = {one["id"]: one for one in api("owner").get(f"/api/v1/pieces/{piece.pk}/dimensions/").json()["checks"]}
    assert (seen["defect.1"]["limit"], seen["dimension.length"]["status"]) == (pytest.approx(0.007), "missing")

    address, owner = Photo.objects.get().get_absolute_url(), visit("owner")
    assert f"{address}?small" in owner.get(piece.get_absolute_url()).text
    sent = owner.get(address)
    assert (sent.content, sent["Content-Type"], sent["X-Content-Type-Options"]) == (content, "image/jpeg", "nosniff")
    assert sent["Content-Disposition"] == 'attachment; filename="a.jpg"'
    rival = save_owner(by=manager, name="Rival")
    save_person(by=manager, username="rival", name="Rival", role="owner", owner=rival, password=PASSWORD)
    assert [visit("rival").get(address + end).status_code for end in ("", "?small")] == [404, 404]
    assert api("rival").get(f"/api/v1/pieces/{piece.pk}/dimensions/").status_code == 404
    assert api("rival").get(f"/api/v1/defects/?piece__cast__job={cast.job_id}").json()["count"] == 0
    assert verify().problems == []
