"""Every page that the demo plant's links lead to, on a tablet and on a phone, under axe-core."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.db import connection

from castline.demo.plant import tell
from core.ledger.writing import writing
from tests.browser.tablet import PHONE, TABLET
from tests.castline.rare_states import add_rare_states
from tests.castline.tour import tour
from tests.helpers import PASSWORD

pytestmark = pytest.mark.browser
ROLES = ("technician", "engineer", "manager", "owner")


@pytest.fixture
def time():
    """The demo plant keeps its own."""


@pytest.mark.skipif(connection.vendor != "sqlite", reason="The pages are the same on either database.")
def test_every_page_is_accessible_and_fits_the_screen(tablet, visit, settings, tmp_path):
    settings.CASTLINE_HOME = tmp_path
    with writing():
        rare = add_rare_states(tell("America/Chicago", dict.fromkeys(ROLES, PASSWORD)))
    page, axe, done, findings = tablet.page, Axe(), set(), []

    def examine(name):
        for size in (PHONE, TABLET):
            page.set_viewport_size(size)
            for one in axe.run(page).response["violations"]:
                if one["impact"] in ("serious", "critical"):
                    findings.append(f"{name}, {size['width']} wide: {one['id']} at {one['nodes'][0]['html'][:120]}")
            try:
                tablet.look(f"{re.sub(r'[^a-z0-9]+', '-', name)}{size['width']}")
            except AssertionError as error:
                findings.append(str(error).splitlines()[0])

    page.goto("/login/")
    examine("/login/")
    for role in ROLES:
        tablet.log_in(role)
        for route, address in tour(visit(role), also=rare).items():
            if address and (route not in done or route == "/" or role == "owner"):
                done.add(route)
                page.goto(address)
                examine(f"{role} {address}")
    assert not findings, "\n".join(findings)


def test_a_form_is_reached_filled_in_and_saved_by_keyboard_alone(tablet, manager):
    keys = tablet.page.keyboard

    def tab_to(words):
        for _ in range(60):
            keys.press("Tab")
            focused = "(one => (one.labels?.[0] ?? one).textContent.trim())(document.activeElement)"
            if tablet.page.evaluate(focused) == words:
                return
        raise AssertionError(f"The keyboard does not reach {words}.")

    def enter():
        with tablet.page.expect_navigation():
            keys.press("Enter")

    tablet.page.goto("/")
    for words, typed in (("Username", "manager"), ("Password", PASSWORD)):
        tab_to(words)
        keys.type(typed)
    enter()
    for words in ("People", "Add an owner"):
        tab_to(words)
        enter()
    tab_to("Name")
    keys.type("County")
    enter()
    tablet.sees("Saved.", "County")
