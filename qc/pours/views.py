from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.people.models import Plant
from core.roles import STAFF
from plant.casts.models import Cast
from qc.pours import checks, drawings


@page(*STAFF)
def pour(request: HttpRequest, pk: int) -> HttpResponse:
    cast, plant = find(request, Cast, pk), Plant.current()
    batches = list(cast.batches.select_related("recorded_by", "correction").prefetch_related(*checks.RELATED))
    current = [one for one in batches if not one.corrected]
    moments = {moment for one in current for moment in (one.placed_at, one.finished_at) if moment}
    return show(
        request,
        "pours/pour.html",
        cast,
        cast=cast,
        batches=[(one, checks.batch_checks(one, plant)) for one in sorted(batches, key=lambda one: one.corrected)],
        pour=checks.pour(cast, current),
        timeline=drawings.timeline(current) if len(moments) > 1 else None,
    )
