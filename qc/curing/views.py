from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from qc.curing import drawings
from qc.curing.checks import review


@page(*STAFF)
def cure(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    found = review(cast)
    return show(
        request,
        "curing/cure.html",
        cast,
        cast=cast,
        cure=found,
        temperatures=found and drawings.temperature_plot(cast, found),
        maturity=found and drawings.maturity_plot(cast, found),
        logs=cast.cure_logs.select_related("original", "recorded_by", "correction"),
    )
