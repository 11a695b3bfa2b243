from castline.demo.plant import tell
from core.ledger.writing import writing
from tests.castline.rare_states import add_rare_states
from tests.castline.test_access import ROLES, routes
from tests.castline.tour import tour
from tests.helpers import PASSWORD

BY_FORM_OR_SCRIPT = {
    "/login/",
    "/logout/",
    "/worker.js",
    "/runs/<int:pk>/",
    "/jobs/<int:pk>/marks/preview/",
    "/pieces/<int:pk>/camber/verdict/",
    "/pieces/<int:pk>/inspect/verdict/",
    "/pieces/<int:pk>/measure/verdict/",
    "/sheets/<int:pk>/reading-preview/",
    "/sheets/<int:pk>/submit/",
}


def test_links_lead_to_every_page_and_every_link_opens(db, visit, settings, tmp_path):
    settings.CASTLINE_HOME = tmp_path
    with writing():
        rare = add_rare_states(tell("America/Chicago", dict.fromkeys(ROLES, PASSWORD)))
    reached = {route for role in ROLES for route in tour(visit(role), each=12, also=rare)}
    pages = {route for route, _ in routes() if not route.startswith("/api/")}
    assert pages - reached - BY_FORM_OR_SCRIPT == set()
