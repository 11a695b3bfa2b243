"""Every route, tried as every role on the demo plant. The routes come from the URL table, so a new one is tried too.

A route that owners may open must also be listed in an `owner_routes.txt` beside its app's tests.
"""

import re
from pathlib import Path

from django.core.management.color import no_style
from django.db import connection
from django.test import Client
from django.urls import get_resolver

from castline.demo import build
from core import clock
from core.background.models import Run
from core.ledger.models import Entry
from core.people.models import Person
from core.people.services import save_owner, save_person
from design.jobs.models import Job
from qc.certification.models import Certificate
from qc.certification.packet import shelf
from tests.castline.markup import stays_text, type_markup_everywhere
from tests.helpers import PASSWORD

ROLES = ("technician", "engineer", "manager", "owner")
PUBLIC = {"/login/", "/health/"}


def routes(patterns=None, prefix="/"):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern), pattern.callback


def roles(view):
    return getattr(getattr(view, "cls", view), "roles", ())


def address(route, pk=1):
    return route.replace("<int:pk>", str(pk))


def test_every_route_names_its_roles():
    assert {route for route, view in routes() if not roles(view)} <= PUBLIC


def test_owners_have_only_the_routes_meant_for_them():
    meant = {line for path in Path(__file__).parents[1].rglob("owner_routes.txt") for line in path.read_text().split()}
    assert {route for route, view in routes() if "owner" in roles(view)} == meant


def test_nothing_opens_without_a_log_in(db):
    for route, _ in routes():
        for send in (Client().get, Client().post) if route not in PUBLIC else ():
            answer = send(address(route))
            assert answer.status_code == 401 if route.startswith("/api/") else answer.url.startswith("/login/"), route


def test_each_route_answers_each_role_as_its_rule_says(db, visit, api):
    # So that every table's ids start at 1, whatever ran before.
    for statement in connection.ops.sequence_reset_by_name_sql(no_style(), connection.introspection.sequence_list()):
        connection.cursor().execute(statement)
    passwords = build("America/Chicago")
    manager = Person.objects.get(username="manager")
    for person in Person.objects.all():
        Run.objects.create(work="", arguments={}, title="Work", by=person, heard_at=clock.now())
    rival = save_owner(by=manager, name="Rival")
    save_person(by=manager, username="rival", name="Demo rival", role="owner", owner=rival, password=PASSWORD)
    clients = {name: (visit(name), api(name)) for name in (*ROLES, "rival")}
    # So that the routes of files have something to show.
    job = Job.objects.get(number="J-101")
    shelf.build(Run(), job.pk)
    entries, pages = Entry.objects.count(), {}

    for route, view in routes():
        if route in (*PUBLIC, "/logout/"):
            continue
        is_api = route.startswith("/api/")
        for role in ROLES:
            client = clients[role][is_api]
            if role not in roles(view):
                assert client.get(address(route)).status_code == 403, (route, role)
                assert client.post(address(route)).status_code == 403, (route, role)
                continue
            found = opened(client, route)
            if not is_api:
                pages.setdefault(route, (client, found))
            if role == "owner":
                changes_nothing(client, found, is_api, passwords[role])
                is_kept_out(clients["rival"][is_api], found, route)
    assert Entry.objects.count() == entries

    # The demo plant is slow to build, so this one serves the next check too.
    type_markup_everywhere()
    for client, found in pages.values():
        stays_text(client.get(found), found)


def opened(client, route):
    """The first address of this route that the demo plant has a record for. A route for POST alone answers 405."""
    for pk in range(1, 41):
        found = address(route, pk) + query(route, pk)
        status = client.get(found).status_code
        assert status in (200, 302, 404, 405, 409), (route, status)
        if status in (200, 302, 405):
            return found
    raise AssertionError(f"The demo plant has nothing to show at {route}")


def query(route, pk):
    """What a route needs in its query string before it shows any record."""
    if route.endswith("/timeline/file/"):
        return f"?file={Certificate.objects.filter(piece=pk).values_list('document', flat=True).first()}"
    return {"/search/": "?for=C0", "/audit/sample/": "?start=2000-01-01&size=200&seed=1"}.get(route, "")


def changes_nothing(client, found, is_api, password):
    for send in (client.post, client.patch, client.put, client.delete) if is_api else (client.post,):
        # Ordering a packet is accepted, and writes no record.
        least = 400 if is_api and not found.endswith("/packet/") else 200
        assert least <= send(found, {"password": password}).status_code < 500, found


def is_kept_out(rival, found, route):
    answer = rival.get(found)
    if "<int:pk>" in route:
        assert answer.status_code in (404, 405), found
        assert rival.post(found, {"password": PASSWORD}).status_code in (403, 404, 405), found
    assert not re.search(r"J-101|J-202|C\d{4}|NC-\d|River bridge", answer.text), found
