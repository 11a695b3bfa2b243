from datetime import UTC, datetime
from io import BytesIO

import pytest
from asn1crypto import cms
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfReader

from castline.dashboard.todo.audit import due
from core.errors import BadInput, Refused
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.ledger.models import Entry
from core.ledger.rotation import rotate
from core.ledger.verify import verify
from qc.certification import seals, services
from qc.certification.models import Seal
from tests.helpers import PASSWORD, decide, pdf_text, words


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path):
    settings.CASTLINE_HOME = tmp_path / "home"


def bundle(key, last=datetime(2026, 5, 1, tzinfo=UTC), with_key=True):
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Łódź Precast")])
    made = x509.CertificateBuilder(name, name, key.public_key(), 1, datetime(2026, 1, 1, tzinfo=UTC), last)
    own = made.sign(key, None if isinstance(key, ed25519.Ed25519PrivateKey) else hashes.SHA256())
    locked = serialization.BestAvailableEncryption(b"made-up phrase")
    return pkcs12.serialize_key_and_certificates(b"plant", key if with_key else None, own, None, locked)


def holds(content, seal):
    """Check the PDF's signature without pyHanko: its byte ranges, their digest, and the signed attributes."""
    field = PdfReader(BytesIO(content)).get_fields()["Plant"]["/V"]
    start, length, after, rest = field["/ByteRange"]
    signer = cms.ContentInfo.load(bytes.fromhex(content[length + 1 : after - 1].decode()))["content"]["signer_infos"][0]
    key = x509.load_pem_x509_certificates(seal.certificates.encode())[0].public_key()
    scheme = (
        (padding.PKCS1v15(), hashes.SHA256()) if isinstance(key, rsa.RSAPublicKey) else (ec.ECDSA(hashes.SHA256()),)
    )
    key.verify(signer["signature"].native, signer["signed_attrs"].untag().dump(), *scheme)
    [stated] = next(one["values"] for one in signer["signed_attrs"].native if one["type"] == "message_digest")
    digest = hashes.Hash(hashes.SHA256())
    digest.update(content[start:length] + content[after:])
    return (start, after + rest, digest.finalize()) == (0, len(content), stated)


def test_each_issue_is_signed_kept_and_superseded_once(crew, manager, piece, visit, time):
    first = crew.ship(piece)
    issued = attachments.read(first.document)
    assert holds(issued, first.seal)
    assert not holds(issued.replace(b"Certificate of compliance", b"Certificate of complianse", 1), first.seal)

    rotate()
    client, sent = visit("engineer"), {"reason": "Another truck.", "carrier": "Truck 9", "password": PASSWORD}
    page = client.post(reverse("certificate-reissue", args=[first.pk]), sent, follow=True)
    second = piece.certificates.last()
    assert f"{first}-R1 Current" in words(page) and f"{first} Superseded" in words(page)
    text = pdf_text(attachments.read(second.document))
    assert f"This supersedes {first} of 2026-04-15. Reason: Another truck." in text
    assert f"Certificate {second} supersedes {first}" in text
    assert second.seal != first.seal and holds(attachments.read(second.document), second.seal)
    assert visit("owner").get(reverse("certificate", args=[first.pk])).content == issued
    with pytest.raises(Refused, match="superseded already"):
        services.reissue(signer=crew.engineer, certificate=first, reason="Again.")

    crew.inspect(piece, length=1.25)
    with pytest.raises(Refused, match=r"until NC-\d+ is closed"):
        services.reissue(signer=crew.engineer, certificate=second, reason="Too soon.")
    decide(crew, piece.nonconformances.get())
    file = Upload("plant.p12", bundle(rsa.generate_private_key(65537, 2048)))
    supplied = services.supply_seal(signer=crew.manager, file=file, file_password="made-up phrase")
    third = services.reissue(signer=crew.engineer, certificate=second, reason="Measured again.")
    assert third.seal == supplied and holds(attachments.read(third.document), supplied)
    assert verify().problems == []


def test_a_supplied_certificate_is_used_until_it_expires(crew, manager, visit, time):
    file = SimpleUploadedFile("plant.p12", bundle(ec.generate_private_key(ec.SECP384R1())))
    sent = {"file": file, "file_password": "made-up phrase", "password": PASSWORD}
    assert "Łódź Precast In use" in words(visit("manager").post(reverse("seal-new"), sent, follow=True))
    assert not Entry.objects.filter(content__contains="PRIVATE KEY").exists()
    assert [todo.words for todo in due()] == ["Renew the certificate that signs PDFs"]
    time.advance(days=60)
    assert not seals.for_signing(manager).supplied
    Seal.objects.update(expires_at=datetime(2100, 1, 1, tzinfo=UTC))
    with pytest.raises(Refused, match="do not match the ledger"):
        seals.for_signing(manager)


def test_a_file_that_cannot_sign_is_refused(crew):
    key = ec.generate_private_key(ec.SECP256R1())
    for content, phrase, named in (
        (b"not a bundle", "", "not a .p12"),
        (bundle(key), "wrong", "passphrase is another"),
        (bundle(key, with_key=False), "made-up phrase", "together with its private key"),
        (bundle(key, datetime(2026, 2, 1, tzinfo=UTC)), "made-up phrase", "not today"),
        (bundle(ed25519.Ed25519PrivateKey.generate()), "made-up phrase", "elliptic-curve, or RSA"),
    ):
        with pytest.raises(BadInput, match=named):
            services.supply_seal(signer=crew.manager, file=Upload("plant.p12", content), file_password=phrase)
    assert not Seal.objects.exists()


def test_the_api_gives_an_owner_the_signer_and_the_plants_keys(crew, piece, api):
    certificate, caller = crew.ship(piece), api("owner")
    signer = x509.load_pem_x509_certificate(caller.get(f"/api/v1/certificates/{certificate.pk}/signer/").content)
    assert signer.fingerprint(hashes.SHA256()).hex() == certificate.seal.fingerprint
    old = verify().key
    rotate()
    assert caller.get("/api/v1/key/").json() == {"fingerprint": verify().key, "earlier": [old]}
    assert caller.get("/api/v1/certificates/", {"piece__cast__job": piece.job.pk}).json()["count"] == 1
