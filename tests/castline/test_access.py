"""Every route, tried as every role. The routes come from the URL table, so a new one is tried too."""

import re

import pytest
from django.test import Client
from django.urls import get_resolver
from rest_framework.test import APIClient

from core.ledger.models import Entry
from core.people.services import save_owner, save_person
from tests.helpers import PASSWORD

OWNER_PAGES = {
    "",
    "password/",
    "logout/",
    "jobs/",
    "jobs/<int:pk>/",
    "jobs/<int:pk>/specification/",
    "pieces/",
    "pieces/<int:pk>/",
    "pieces/<int:pk>/shipping/",
    "certificates/<int:pk>.pdf",
    "nonconformances/",
    "nonconformances/<int:pk>/",
}
OWNER_API = {"jobs", "pieces", "nonconformances", "certificates", "inspections", "camber-readings", "schema"}


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern), pattern.callback


def roles(view):
    return getattr(getattr(view, "cls", view), "roles", ())


@pytest.fixture
def world(crew, manager, piece):
    """One shipped piece with a non-conformance, and a second owner who has no job."""
    from tests.helpers import decide

    crew.inspect(piece, depth=0.75)
    decide(crew, piece.nonconformances.get())
    crew.ship(piece)
    rival = save_owner(by=manager, name="Rival")
    save_person(by=manager, username="rival", name="Demo rival", role="owner", owner=rival, password=PASSWORD)


def addresses(route):
    """PostgreSQL's ids run on from test to test, so each table's first id is tried."""
    if "<int:pk>" not in route:
        return [f"/{route}"]
    firsts = {
        Entry.objects.filter(kind=kind).earliest("pk").record_id
        for kind in set(Entry.objects.values_list("kind", flat=True))
    }
    return ["/" + route.replace("<int:pk>", str(pk)) for pk in sorted(firsts)]


def test_every_route_names_its_roles():
    assert [route for route, view in routes() if not roles(view)] == ["login/"]


def test_owners_have_only_the_routes_meant_for_them():
    theirs = [route for route, view in routes() if "owner" in roles(view)]
    assert {route for route in theirs if not route.startswith("api/")} == OWNER_PAGES
    assert {route.split("/")[2] for route in theirs if route.startswith("api/")} == OWNER_API


def test_nothing_opens_without_a_log_in(db):
    for route, _ in routes():
        address = "/" + re.sub(r"<\w+:\w+>", "1", route)
        for send in (Client().get, Client().post):
            answer = send(address)
            if route.startswith("api/"):
                assert answer.status_code == 401, route
            elif route != "login/":
                assert answer.url.startswith("/login/"), route


@pytest.mark.parametrize("username", ["technician", "engineer", "manager", "owner", "rival"])
def test_each_route_answers_each_role_as_its_rule_says(world, visit, api, username):
    browser, caller = visit(username), api(username)
    role = "owner" if username == "rival" else username
    entries = Entry.objects.count()
    for route, view in routes():
        if route in ("login/", "logout/"):
            continue
        client = caller if route.startswith("api/") else browser
        answers = [client.get(address) for address in addresses(route)]
        statuses = {answer.status_code for answer in answers}
        if role not in roles(view):
            assert statuses == {403}, route
            assert client.post(addresses(route)[0]).status_code == 403, route
        elif statuses == {405}:
            assert isinstance(client, APIClient), route
        elif username == "rival" and "<int:pk>" in route:
            assert statuses == {404}, route
        else:
            assert 200 in statuses and statuses <= {200, 404}, route
            if username == "rival":
                assert not re.search(r"J-1\b|C\d{4}|NC-\d|River bridge", answers[0].text), route
    assert Entry.objects.count() == entries


def test_an_owner_can_change_nothing(world, visit, api):
    browser, caller = visit("owner"), api("owner")
    entries = Entry.objects.count()
    for route, view in routes():
        if "owner" in roles(view) and route != "logout/":
            for address in addresses(route):
                if route.startswith("api/"):
                    for send in (caller.post, caller.patch, caller.put, caller.delete):
                        assert 400 <= send(address, {"password": PASSWORD}).status_code < 500, route
                else:
                    assert browser.post(address, {"password": PASSWORD}).status_code < 500, route
    assert Entry.objects.count() == entries
