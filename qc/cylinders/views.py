from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from qc.cylinders.checks import specified, strength_checks
from qc.cylinders.models import Purpose


@page(*STAFF)
def cylinders(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    pieces = list(cast.pieces.select_related("revision"))
    tests = cast.strength_tests.select_related("recorded_by", "machine", "correction")
    judged = [
        (test, zip(test.cylinders, test.breaks, strict=True), strength_checks(test, test.purpose, pieces))
        for test in tests
    ]
    needs = [(purpose.label, max(specified(piece, purpose) for piece in pieces)) for purpose in Purpose]
    return show(request, "cylinders/cylinders.html", cast, cast=cast, tests=judged, needs=needs)
