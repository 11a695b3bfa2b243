import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.production.conftest import SERVER, database
from tests.production.site import Site


@pytest.mark.skipif(not SERVER, reason="It needs DATABASE_URL.")
def test_a_plant_moves_from_sqlite_to_postgresql(tmp_path):
    site = Site(tmp_path / "home", "")
    site.run("castline demo --no-serve")
    site.keys["technician"] = site.run("castline token technician")
    before = site.run("castline verify")
    with database() as url:
        site.run(f"castline move {url}")
        with pytest.raises(AssertionError, match="has moved to PostgreSQL"):
            site.run("castline serve --port 0")
        with (
            closing(sqlite3.connect(site.home / "castline.sqlite3")) as old,
            pytest.raises(sqlite3.Error, match="moved"),
        ):
            old.execute("INSERT INTO ledger_entry (chain, number) VALUES ('plant', 1e9)")
        shutil.move(site.home / "castline.sqlite3", tmp_path)

        site.environment["DATABASE_URL"] = url
        assert site.run("castline verify") == before
        web = site.serve()
        try:
            assert site.call("casts/3/nonconformances/", {"title": "After the move"})[0] == 201
        finally:
            site.kill(web)
        site.verify()
