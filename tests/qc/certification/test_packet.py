import csv
import hashlib
import io
import json
import subprocess
import sys
import zipfile

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.db import connection
from django.urls import reverse
from openpyxl import load_workbook

from castline.cli import main
from core.background import runs
from core.errors import Refused
from core.ledger import keys
from core.ledger.attachments import Upload
from core.ledger.models import Chain
from core.ledger.rotation import rotate
from core.people.services import save_owner
from design.jobs.services import save_job
from plant.resources.services import save_pack
from qc.certification import services
from qc.certification.packet import check
from qc.certification.packet.build import write_packet
from tests.helpers import decide, pdf_text, words


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path):
    settings.CASTLINE_HOME = tmp_path / "home"


def unzipped(file):
    with zipfile.ZipFile(file) as source:
        return {name: source.read(name) for name in source.namelist()}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as out:
        for name, content in files.items():
            out.writestr(name, content)
    return path


def table(files, name):
    return list(csv.DictReader(io.StringIO(files[f"tables/{name}.csv"].decode("utf-8-sig"))))


def verify_as_the_manual_says(files):
    """An owner's own verifier, from docs/packet.md alone. Gives the key's fingerprint."""
    manifest = json.loads(files["manifest.json"])
    public = bytes.fromhex(manifest["public_key"])
    key, chain = Ed25519PublicKey.from_public_bytes(public), manifest["chain"]
    message = f"castline-packet-1\n{hashlib.sha256(files['manifest.json']).hexdigest()}"
    key.verify(bytes.fromhex(files["manifest.sig"].decode()), message.encode())
    held = {name: hashlib.sha256(one).hexdigest() for name, one in files.items() if not name.startswith("manifest.")}
    assert held == {name: one["sha256"] for name, one in manifest["files"].items()}
    last = "0" * 64
    for number, line in enumerate(files["ledger/chain.jsonl"].splitlines(), 1):
        own = [json.loads(line)[name] for name in ("at", "by", "event", "kind", "record_id", "content")]
        last = hashlib.sha256("\n".join(map(str, [last, chain["name"], number, *own])).encode()).hexdigest()
    key.verify(bytes.fromhex(chain["signature"]), f"castline-head-1\n{chain['name']}\n{number}\n{last}".encode())
    return hashlib.sha256(public).hexdigest()


def test_it_holds_all_of_its_job_and_nothing_of_another(crew, manager, bed, design, piece, tmp_path):
    mill = Upload("../=Łódź mill.pdf", b"%PDF-1.4 this job's mill certificate")
    save_pack(
        by=manager, pack=crew.pack, version=type(crew.pack).objects.get(pk=crew.pack.pk).version, certificate=mill
    )
    other = save_job(by=manager, number="SECRET-2", name="Hidden", owner=save_owner(by=manager, name="SECRET owner"))
    elsewhere = crew.lay_out(bed, [crew.design(other, design | {"mark": "SECRET"})])
    unused = {"heat": "SECRET", "diameter": 0.5, "area": 0.153, "modulus": 28500}
    save_pack(by=manager, number="SECRET", certificate=Upload("SECRET.pdf", b"%PDF-1.4 SECRET"), **unused)
    crew.inspect(piece, length=1.25)
    raised = decide(crew, piece.nonconformances.get())
    services.reissue(signer=crew.technician, certificate=crew.ship(piece), reason="Another truck.")
    services.comment(by=manager, piece=piece, text="=HYPERLINK(1)")

    write_packet(piece.job, tmp_path / "packet.zip")
    files = unzipped(tmp_path / "packet.zip")
    assert verify_as_the_manual_says(files) == Chain.plant_key().fingerprint
    assert {
        f"certificates/superseded/CC-{piece.serial}.pdf",
        f"certificates/CC-{piece.serial}-R1.pdf",
        f"reports/{raised}.pdf",
        f"sheets/Sheet-1-of-{piece.cast.number}.pdf",
        f"tickets/ticket-{piece.serial}.pdf",
        "designs/G1-rev.-1.pdf",
    } <= files.keys()
    assert mill.content in files.values()
    assert any(name.startswith("logger-files/") and name.endswith(".csv") for name in files)
    assert [row["Serial number"] for row in table(files, "piece")] == [one.serial for one in piece.cast.laid_pieces()]
    assert len(table(files, "strand-reading")) == 48
    assert table(files, "plant/strand-pack")[0]["Heat number"] == crew.pack.heat
    assert table(files, "comment")[0]["Comment"] == "'=HYPERLINK(1)"
    book = load_workbook(io.BytesIO(files["tables/tables.xlsx"]))
    assert [cell.data_type for cell in book["comment"][2] if cell.value == "=HYPERLINK(1)"] == ["s"]

    texts = [pdf_text(one) for name, one in files.items() if name.endswith(".pdf") and one != mill.content]
    everything = b"".join([*files.values(), *unzipped(io.BytesIO(files["tables/tables.xlsx"])).values()])
    for secret in ("SECRET", elsewhere.number, manager.password):
        assert secret.encode() not in everything + " ".join([*texts, *files]).encode()


def test_verify_names_what_was_changed_missing_or_added(job, tmp_path, capsys):
    path, key = tmp_path / "packet.zip", Chain.plant_key()
    write_packet(job, path)
    files = unzipped(path)

    def verify(changed, *options):
        return main(["verify", str(zipped(path, changed)), *options]), capsys.readouterr().out

    status, said = verify(files, "--key", key.fingerprint.upper(), "--head", job_head(job))
    assert (status, f"Signed with key {key.fingerprint}" in said) == (0, True)
    tampered = {name: one for name, one in files.items() if name != "README.txt"}
    status, said = verify(
        tampered | {"tables/job.csv": files["tables/job.csv"].replace(b"J-1", b"J-2"), "new.txt": b""}
    )
    assert (status, said.splitlines()[:3]) == (1, ["Changed: tables/job.csv", "Missing: README.txt", "Added: new.txt"])
    for changed, options, named in (
        (files | {"manifest.json": files["manifest.json"].replace(b"J-1", b"J-2")}, [], "signature does not hold"),
        ({name: one for name, one in files.items() if name != "manifest.sig"}, [], "Missing: manifest.sig"),
        (files | {"ledger/chain.jsonl": files["ledger/chain.jsonl"].replace(b"J-1", b"J-2")}, [], "entry 1 (job."),
        (files | {"ledger/chain.jsonl": b"[]\n"}, [], "Line 1 of ledger/chain.jsonl cannot be read"),
        (files, ["--key", "0" * 64], "not signed with the expected key"),
        (files, ["--head", "0" * 64], "does not pass through the head"),
    ):
        status, said = verify(changed, *options)
        assert (status, named in said) == (1, True), said
    assert verify(files, "--key", "")[0] == 2

    # A forger signs it all afresh, and claims that the plant's key handed over to theirs.
    forger, manifest = keys.Key(Ed25519PrivateKey.generate()), json.loads(files["manifest.json"])
    manifest["public_key"] = forger.public
    manifest["chain"]["signature"] = forger.sign(Chain.objects.get(name=job.chain_name()).message())
    claim = forger.sign(f"castline-key-1\n{key.public}\n{forger.public}".encode())
    manifest["handovers"] = [{"old": key.public, "new": forger.public, "signature": claim}]
    forged = json.dumps(manifest).encode()
    forged = files | {"manifest.json": forged, "manifest.sig": forger.sign(check.signed_message(forged))}
    assert (verify(forged)[0], verify(forged, "--key", key.fingerprint)[0]) == (0, 1)


def job_head(job):
    return Chain.objects.get(name=job.chain_name()).head


def test_old_and_new_packets_verify_against_the_old_key_with_no_database(job, tmp_path):
    old = Chain.plant_key().fingerprint
    write_packet(job, tmp_path / "before.zip")
    rotate()
    write_packet(job, tmp_path / "after.zip")
    assert check.check(tmp_path / "before.zip", old).problems == []
    script = "import sys; from castline.cli import main; sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "verify", tmp_path / "after.zip", "--key", old], capture_output=True, text=True
    )
    assert (done.returncode, f"It took over from key {old}" in done.stdout) == (0, True), done


def test_the_plant_signs_no_packet_over_a_tampered_row(crew, sheet, job, tmp_path):
    for statement, undo in (
        ("UPDATE resources_pack SET heat = heat || 'x'", f"UPDATE resources_pack SET heat = '{crew.pack.heat}'"),
        ("UPDATE casts_piece SET start = start + 1", "SELECT 1"),
    ):
        connection.cursor().execute(statement)
        with pytest.raises(Refused, match=f"differs from the ledger in {statement.split()[3]}"):
            write_packet(job, tmp_path / "packet.zip")
        connection.cursor().execute(undo)
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_an_owner_builds_it_from_the_page_or_the_api(job, manager, visit, api):
    client, caller, page = visit("owner"), api("owner"), reverse("packet", args=[job.pk])
    assert caller.get(f"/api/v1/jobs/{job.pk}/packet/").status_code == 404
    progress = client.post(page).url
    assert "<progress" in client.get(progress).text
    assert progress.endswith(f"/{caller.post(f'/api/v1/jobs/{job.pk}/packet/').data['id']}/")
    runs.catch_up()
    assert "Done." in words(client.get(progress))
    answer = client.get(reverse("packet-file", args=[job.pk]))
    assert verify_as_the_manual_says(unzipped(io.BytesIO(b"".join(answer.streaming_content))))
    save_job(by=manager, job=job, version=job.version, name="Renamed")
    assert "has gained 1 entry since" in words(client.get(page))


def test_verify_says_that_it_wants_the_packet_and_not_a_certificate(tmp_path, capsys):
    (tmp_path / "cert.pdf").write_bytes(b"%PDF-1.4")
    assert main(["verify", str(tmp_path / "cert.pdf")]) == 2
    assert "checks a job's packet" in capsys.readouterr().err
