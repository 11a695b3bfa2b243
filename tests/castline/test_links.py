from castline.demo import build
from tests.castline.test_access import ROLES, routes
from tests.castline.tour import tour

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
}
ONLY_IN_SOME_STATES = {
    "/audit/keys/<int:pk>/withdraw/",
    "/casts/<int:pk>/cylinders/stripping/",
    "/certificates/<int:pk>/reissue/",
    "/jobs/<int:pk>/packet.zip",
    "/nonconformances/<int:pk>/split/",
    "/people/<int:pk>/revoke/",
    "/pre-pour-measurements/<int:pk>/correct/",
    "/sheets/<int:pk>/submit/",
}


def test_links_lead_to_every_page_and_every_link_opens(db, visit):
    build("America/Chicago")
    reached = {route for role in ROLES for route in tour(visit(role), each=12)}
    pages = {route for route, _ in routes() if not route.startswith("/api/")}
    assert pages - reached - BY_FORM_OR_SCRIPT - ONLY_IN_SOME_STATES == set()
