"""A made-up plant, and one cast of three example 9.4 girders at each of its steps."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.helpers import PASSWORD


class Clock:
    """Stands in for the time of day in every thread, so that a live server follows it too."""

    def __init__(self):
        self.moment = datetime(2026, 3, 17, 14, tzinfo=UTC)

    def advance(self, **span):
        self.moment += timedelta(**span)


@pytest.fixture
def time(monkeypatch):
    from core import clock

    held = Clock()
    monkeypatch.setattr(clock, "now", lambda: held.moment)
    return held


@pytest.fixture(scope="session")
def _flush_past_the_triggers(django_db_setup):
    """The triggers refuse the flush that ends a transactional test, as they should."""
    from django.db import connection, connections

    from tests.helpers import without_triggers

    flush = type(connections["default"].ops).execute_sql_flush

    def unguarded(self, statements):
        with without_triggers(connection):
            flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(connections["default"].ops), "execute_sql_flush", unguarded)
        yield


@pytest.fixture
def committing(_flush_past_the_triggers, transactional_db):
    """For a test whose writes other threads must see. Ask for it first."""


@pytest.fixture
def from_one(db):
    """Every table's ids start at 1, on either database and whatever ran before."""
    from django.apps import apps
    from django.core.management.color import no_style
    from django.db import connection

    from core.ledger.records import Recorded

    tables = [
        {"table": model._meta.db_table, "column": "id"} for model in apps.get_models() if issubclass(model, Recorded)
    ]
    connection.cursor().execute(" ".join(connection.ops.sequence_reset_by_name_sql(no_style(), tables)))


@pytest.fixture
def manager(from_one, time):
    from core.people.services import found_plant

    return found_plant(name="Test plant", time_zone="America/Chicago", units="US", manager="manager", password=PASSWORD)


@pytest.fixture
def crew(manager):
    from castline.demo.equipment import equip

    return equip(manager, dict.fromkeys(("manager", "engineer", "technician"), PASSWORD))


@pytest.fixture
def spec():
    return "pci-bdm"


@pytest.fixture
def job(crew, manager, spec):
    from core.people.services import save_owner, save_person
    from design.jobs.services import save_job

    county = save_owner(by=manager, name="County")
    save_person(by=manager, username="owner", name="Demo owner", role="owner", owner=county, password=PASSWORD)
    return save_job(by=manager, number="J-1", name="River bridge", owner=county, spec=spec)


@pytest.fixture
def bed(manager):
    from castline.demo.equipment import add_bed

    return add_bed(manager, "Bed 1")


@pytest.fixture
def design():
    from castline.demo.designs import BULB_TEE

    return BULB_TEE


@pytest.fixture
def mark(crew, job, design):
    return crew.design(job, design)


@pytest.fixture
def cast(crew, bed, mark):
    return crew.lay_out(bed, [mark] * 3)


@pytest.fixture
def sheet(crew, cast):
    return crew.approve(cast)


@pytest.fixture
def stressed(crew, cast, sheet):
    """Ready for pre-pour to be signed."""
    crew.stress(sheet)
    crew.walk_the_line(cast)
    return cast


@pytest.fixture
def cleared(crew, stressed):
    from qc.holds.services import sign_pre_pour

    sign_pre_pour(signer=crew.technician, cast=stressed)
    return stressed


@pytest.fixture
def poured(crew, cleared, time):
    """The morning after the pour."""
    crew.pour(cleared)
    time.advance(hours=18)
    return cleared


@pytest.fixture
def released(crew, poured):
    crew.release(poured)
    return poured


@pytest.fixture
def piece(crew, released, time):
    """Ready to ship."""
    time.advance(days=28)
    piece = released.live_pieces()[0]
    crew.break_cylinders(released, "design", 1.15)
    crew.read_camber(piece)
    crew.inspect(piece)
    crew.plan_load(piece)
    return piece


@pytest.fixture
def visit(db):
    """A browser logged in as this username."""
    from django.test import Client

    from core.people.models import Person

    def log_in(username):
        client = Client()
        client.force_login(Person.objects.get(username=username), "django.contrib.auth.backends.ModelBackend")
        return client

    return log_in


@pytest.fixture
def api(db):
    """An API caller with this username's key."""
    from rest_framework.test import APIClient

    from core.people.services import issue_token

    def call_as(username):
        client = APIClient(headers={"Authorization": f"Token {issue_token(username=username)}"})
        client.default_format = "json"
        return client

    return call_as
