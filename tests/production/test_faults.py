"""Nothing that was acknowledged is lost, nothing is doubled, and the ledger verifies."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from tests.production.site import until

pytestmark = pytest.mark.skipif(os.name != "posix", reason="It kills process groups.")

DYING = {"DJANGO_SETTINGS_MODULE": "tests.production.dying"}
WORKER = "celery --app castline.celery worker --concurrency 1"
PACKS = "Pack,Heat,Diameter,Area,Modulus\n" + "".join(f"NEW-{number},H1,0.5,0.153,28600\n" for number in range(30))


def raise_one(site, title, **more):
    """A write that nothing but its key keeps from being doubled."""
    return site.call("casts/3/nonconformances/", {"title": title}, key=title, **more)


def titles(site):
    found = site.get("nonconformances/?cast=3&page_size=500")["results"]
    return sorted(one["title"] for one in found if one["title"].startswith("Fault"))


def new_packs(site):
    return sum(one["number"].startswith("NEW-") for one in site.get("packs/")["results"])


def test_the_web_process_killed_in_the_middle_of_a_write(site):
    saved = []
    for moment, is_saved in (("die-before-commit", False), ("die-after-commit", True)):
        web = site.serve(**DYING)
        assert titles(site) == saved
        assert raise_one(site, f"Fault {moment}, acknowledged")[0] == 201
        (site.home / moment).touch()
        with pytest.raises(OSError):
            raise_one(site, f"Fault {moment}, cut off")
        web.wait()
        saved = sorted([*saved, f"Fault {moment}, acknowledged", *[f"Fault {moment}, cut off"] * is_saved])

    site.serve()
    assert titles(site) == saved
    for moment in ("die-before-commit", "die-after-commit"):
        assert raise_one(site, f"Fault {moment}, cut off")[0] == 201
    assert titles(site) == sorted([*saved, "Fault die-before-commit, cut off"])
    site.verify()


def test_a_worker_killed_in_the_middle_of_a_write_and_a_task_delivered_twice(site, redis):
    site.serve()
    worker = site.start(WORKER, **DYING)
    (site.home / "die-before-commit").touch()
    started = site.call("packs/import/", file=PACKS)
    until(lambda: not (site.home / "die-before-commit").exists(), "the worker's death")
    site.kill(worker)
    assert new_packs(site) == 0

    for name in ("one", "two"):
        site.start(f"{WORKER} --hostname {name}")
    # Its silence is cut short, and then beat's round and two copies of the message all arrive.
    site.python(f"""
import castline.celery
from core import clock
from core.background import models, periodic, runs
models.Run.objects.update(heard_at=clock.now() - runs.SILENCE)
periodic.do_round.delay("core.background.tasks.catch_up")
runs.perform.delay({started[1]["id"]})
runs.perform.delay({started[1]["id"]})
""")
    site.finished(started)
    assert new_packs(site) == 30
    site.verify()


def test_work_goes_on_with_the_broker_down(site, redis):
    site.serve()
    assert site.get("/health/") == {"database": "up", "broker": "up"}
    site.kill(redis)
    assert site.get("/health/") == {"database": "up", "broker": "down"}
    assert raise_one(site, "Fault with no broker")[0] == 201
    site.finished(site.call("packs/import/", file=PACKS))
    assert (new_packs(site), titles(site)) == (30, ["Fault with no broker"])
    site.verify()


def test_with_no_broker_the_site_takes_up_work_that_was_cut_off(site):
    web = site.serve(**DYING)
    (site.home / "die-before-commit").touch()
    # It may die before its reply has left.
    with suppress(OSError):
        site.call("packs/import/", file=PACKS, key="once")
    web.wait()
    site.python("""
from core import clock
from core.background import models, runs
models.Run.objects.update(heard_at=clock.now() - runs.SILENCE)
""")
    site.serve()
    site.finished(site.call("packs/import/", file=PACKS, key="once"))
    assert new_packs(site) == 30


def test_twenty_people_write_at_once_through_three_processes(site):
    keys = json.loads(
        site.python("""
import json
from core.ledger.writing import record, writing
from core.people.models import Person
from core.people.services import issue_token
names = [f"technician-{number}" for number in range(20)]
with writing():
    for name in names:
        record(Person(username=name, name=name, role="technician", password="!"), "person.added", None)
print(json.dumps([issue_token(username=name) for name in names]))
""")
    )
    site.serve("gunicorn castline.wsgi --workers 3 --threads 8 --preload")
    wanted = [(f"Fault {number:02} {turn}", key) for turn in range(4) for number, key in enumerate(keys)]
    with ThreadPoolExecutor(40) as pool:
        # Each is sent twice at once, as by a double tap.
        answers = list(pool.map(lambda one: raise_one(site, one[0], by=one[1]), [one for one in wanted for _ in "12"]))
    assert {status for status, _ in answers} == {201}
    assert answers[::2] == answers[1::2]
    assert titles(site) == sorted(title for title, _ in wanted)
    site.verify()


def test_the_production_settings_pass_the_deployment_check(site):
    said = site.run(
        "django-admin check --deploy --fail-level WARNING",
        CASTLINE_HTTPS="1",
        DJANGO_SETTINGS_MODULE="castline.settings",
    )
    assert "no issues" in said
