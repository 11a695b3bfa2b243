"""The command line, run as a user runs it."""

import json
import os
import re
import sqlite3
import subprocess
import sys
import urllib.request
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def environment(home):
    kept = {name: value for name, value in os.environ.items() if name not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
    return kept | {"CASTLINE_HOME": str(home)}


def run(home, *words, command=(sys.executable, "-m", "castline"), **more):
    return subprocess.run(
        [*command, *words], env=environment(home) | more, cwd=home.parent, capture_output=True, text=True
    )


@contextmanager
def serving(home, *words, command=(sys.executable, "-m", "castline"), **more):
    options = {"env": environment(home) | more, "cwd": home.parent, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, *words, "--port", "0"], **options) as server:
        try:
            yield next(found[0] for line in server.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            server.terminate()


def fetch(url, key=""):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(urllib.request.Request(url, headers={"Authorization": f"Token {key}"})) as answer:
        return answer.read().decode()


def test_the_demo_plant(tmp_path):
    home = tmp_path / "demo"
    built = run(home, "demo", "--no-serve")
    assert re.findall(r"^  (\w+) +\S{19}$", built.stdout, re.M) == ["technician", "engineer", "manager", "owner"], built
    keys = {name: run(home, "token", name).stdout for name in ("manager", "owner")}
    assert re.fullmatch(r"[0-9a-f]{64}\n", keys["owner"])

    with serving(home, "demo") as site:

        def get(route, name="manager"):
            return json.loads(fetch(f"{site}/api/v1/{route}", keys[name].strip()))

        assert (get("jobs/")["count"], get("jobs/", "owner")["count"]) == (2, 1)
        stages = {piece["stage"] for piece in get("pieces/")["results"]}
        assert stages == {"planned", "cleared", "poured", "released", "shipped"}
        held = get("nonconformances/?status=open")["results"][0]["pieces"][0]
        assert [hold["can_sign"] for hold in get(f"pieces/{held}/holds/")] == [False] * 3

    assert run(home, "verify").returncode == 0
    with closing(sqlite3.connect(home / "castline.sqlite3")) as database, database:
        database.execute("UPDATE pours_batch SET slump = 6 WHERE id = 1")
    verified = run(home, "verify")
    assert (verified.returncode, "Batch 1 differs from the ledger in slump" in verified.stdout) == (1, True)


def test_a_real_plant_is_set_up_once_and_the_demo_leaves_it_alone(tmp_path):
    home = tmp_path / "plant"
    assert ("Run castline init" in run(home, "serve").stderr, home.exists()) == (True, False)
    assert "not a time zone" in run(home, "init", "--time-zone", "Chicago").stderr
    assert "password:" in run(home, "init", "--name", "North yard", "--time-zone", "America/Chicago").stdout

    def files():
        return {path: path.read_bytes() for path in home.rglob("*") if path.is_file()}

    before = files()
    for words, named in (
        (["demo", "--no-serve"], "real plant"),
        (["init"], "already"),
        (["token", "nobody"], "nobody"),
    ):
        refused = run(home, *words)
        assert (refused.returncode, refused.stdout, named in refused.stderr) == (2, "", True)
    assert files() == before
    assert run(home, "check", command=(sys.executable, ROOT / "manage.py")).returncode == 0


@pytest.mark.installed
def test_the_wheel_runs_outside_the_checkout(tmp_path):
    """Its dependencies are this environment's; the project's own files are the wheel's alone."""
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    target, home = tmp_path / "installed", tmp_path / "plant"
    wheel = next(tmp_path.glob("*.whl"))
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "-t", target, wheel], check=True
    )
    sources = {
        path.relative_to(ROOT)
        for package in ("castline", "core", "design", "plant", "qc")
        for path in (ROOT / package).rglob("*.*")
    }
    assert [path for path in sources if path.suffix != ".pyc" and not (target / path).exists()] == []

    installed = {"command": (sys.executable, target / "bin" / "castline"), "PYTHONPATH": str(target)}
    assert run(home, "init", **installed).returncode == 0
    with serving(home, "serve", **installed) as site:
        assert "Log in" in fetch(site)
        assert "--target" in fetch(f"{site}/static/castline/castline.css")


def test_the_migrations_match_the_models(db):
    from django.core.management import call_command

    assert call_command("makemigrations", "--check", "--dry-run", verbosity=0) is None
