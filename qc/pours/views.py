from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from qc.pours.checks import batch_checks


@page(*STAFF)
def pour(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    batches = cast.batches.select_related("recorded_by", "correction").prefetch_related("pieces")
    return show(request, "pours/pour.html", cast, cast=cast, batches=[(one, batch_checks(one)) for one in batches])
