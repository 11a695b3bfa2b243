import json
import os
import sqlite3
import stat
import zipfile
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import pytest
from django.db import connection

from core import archive
from core.errors import BadInput, Refused
from core.imports.models import Staged
from core.ledger import backup
from core.ledger.attachments import Upload
from core.ledger.models import Chain, Entry
from core.ledger.rotation import rotate
from core.people.models import Person
from core.people.services import save_owner
from plant.resources.services import save_pack
from tests.castline.test_commands import run
from tests.helpers import at_once


@contextmanager
def second_database():
    """The environment for a second PostgreSQL database."""
    name = f"castline_restored_{os.getpid()}"
    with connection._nodb_cursor() as cursor:
        cursor.execute(f"CREATE DATABASE {name}")
    try:
        yield {"DATABASE_URL": urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()}
    finally:
        with connection._nodb_cursor() as cursor:
            cursor.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_a_restored_plant_verifies_and_goes_on_working(own_home, crew, manager, piece, tmp_path):
    """Under PostgreSQL it goes from there to SQLite, and from SQLite to PostgreSQL again."""
    crew.ship(piece)
    rotate()
    Staged.objects.create(by=manager, name="Not text", content=bytes(range(256)), at=piece.shipped_at)
    file = tmp_path / "plant.zip"
    assert backup.write_backup(file) == []
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    whole = f"The ledger is whole: {Entry.objects.count():,} entries"

    restored = run(tmp_path / "second", "restore", str(file))
    assert (restored.returncode, whole in restored.stdout) == (0, True), restored
    assert Chain.plant_key().fingerprint in restored.stdout
    assert run(tmp_path / "second", "backup", "again.zip").returncode == 0
    with closing(sqlite3.connect(tmp_path / "second" / "castline.sqlite3")) as second:
        assert second.execute("SELECT content FROM imports_staged").fetchall() == [(bytes(range(256)),)]
    if connection.vendor == "postgresql":
        with second_database() as there:
            assert whole in run(tmp_path / "third", "restore", "again.zip", **there).stdout
            assert run(tmp_path / "third", "rotate-key", **there).returncode == 0
    else:
        with zipfile.ZipFile(file) as first, zipfile.ZipFile(tmp_path / "again.zip") as second:
            tables = [name for name in first.namelist() if name.startswith("tables/")]
            assert [name for name in tables if first.read(name) != second.read(name)] == []
            assert manager.password in second.read("tables/people_person.jsonl").decode()


def test_a_write_made_meanwhile_is_neither_kept_waiting_nor_half_in_it(committing, manager, tmp_path, monkeypatch):
    tables = backup._tables

    def write_meanwhile(*given):
        [saved] = at_once(lambda: save_owner(by=Person.objects.get(), name="Late owner"))
        assert saved.name == "Late owner"
        return tables(*given)

    monkeypatch.setattr(backup, "_tables", write_meanwhile)
    backup.write_backup(tmp_path / "plant.zip")
    with zipfile.ZipFile(tmp_path / "plant.zip") as made:
        assert not any(b"Late owner" in made.read(name) for name in made.namelist())


def test_what_cannot_be_restored_is_refused_and_changes_nothing(own_home, crew, manager, tmp_path):
    pack = save_pack(by=manager, pack=crew.pack, version=crew.pack.version, certificate=Upload("m.pdf", b"%PDF-1"))
    good, bad = tmp_path / "good.zip", tmp_path / "bad.zip"
    backup.write_backup(good)
    with pytest.raises(Refused, match="a plant here already"):
        backup.restore_backup(good)

    with zipfile.ZipFile(good) as source:
        files = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(files.pop("manifest.json"))
    for more, facts, named in (
        ({"castline.sqlite3": b"x"}, {}, "not those of a plant"),
        ({}, {"migrations": [["ledger", "0999_later"]]}, "Upgrade Castline"),
        ({}, {"format": "castline-packet-1"}, "not a backup"),
    ):
        with archive.writing(bad) as out:
            for name, content in (files | more).items():
                out.add(name, content)
            out.add_manifest(manifest | facts)
        with pytest.raises(BadInput, match=named):
            backup.restore_backup(bad)

    with zipfile.ZipFile(bad, "w") as out:
        for name, content in (files | {"manifest.json": json.dumps(manifest), "keys/ledger.pem": b"x"}).items():
            out.writestr(name, content)
    with pytest.raises(BadInput, match=r"damaged.*Changed: keys/ledger\.pem"):
        backup.restore_backup(bad)

    next((own_home / "attachments").rglob(pack.certificate.sha256)).unlink()
    assert "is missing from the plant" in backup.write_backup(good)[0]
    with pytest.raises(BadInput, match="left alone"):
        backup.write_backup(own_home / "keys" / "ledger.pem")
