import json
import os
import shutil
import uuid
from contextlib import contextmanager

import psycopg
import pytest

from tests.production.site import Site

SERVER = os.environ.get("DATABASE_URL", "")
_KEYS = """
import json
from core.people.services import issue_token
print(json.dumps({name: issue_token(username=name) for name in ("technician", "engineer", "manager", "owner")}))
"""


@contextmanager
def database(template=""):
    """A new one on the tests' PostgreSQL server; or none, for SQLite."""
    if not SERVER:
        yield ""
        return
    name = f"castline_test_{uuid.uuid4().hex}"
    with psycopg.connect(SERVER, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}" + (f" TEMPLATE {template.rpartition('/')[2]}" if template else ""))
        try:
            yield f"{SERVER.rpartition('/')[0]}/{name}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def _demo(tmp_path_factory):
    with database() as url:
        demo = Site(tmp_path_factory.mktemp("demo") / "home", url)
        demo.run("castline demo --no-serve")
        demo.keys = json.loads(demo.python(_KEYS))
        yield demo


@pytest.fixture
def site(_demo, tmp_path):
    """A copy of the demo plant, with nothing running yet."""
    with database(_demo.environment["DATABASE_URL"]) as url:
        copy = Site(shutil.copytree(_demo.home, tmp_path / "home"), url)
        copy.keys = _demo.keys
        yield copy
        for process in copy.started:
            copy.kill(process)


@pytest.fixture
def redis(site):
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("redis-server is not on PATH.")
    return site.redis()
