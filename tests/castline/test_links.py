from castline.demo import build
from tests.castline.test_access import ROLES, routes
from tests.castline.tour import tour

NOT_LINKED = {"/login/", "/logout/", "/worker.js", "/runs/<int:pk>/"}


def test_links_lead_to_every_page_and_every_link_opens(db, visit):
    build("America/Chicago")
    reached = {route for role in ROLES for route in tour(visit(role), each=12)}
    assert {route for route, _ in routes() if not route.startswith("/api/")} - reached == NOT_LINKED
