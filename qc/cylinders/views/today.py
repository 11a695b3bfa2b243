from datetime import timedelta

from django.http import HttpRequest, HttpResponse

from core.pages.views import page, paged, show
from core.people.access import visible
from core.people.models import Plant
from core.roles import STAFF
from plant.resources.models import Mix
from qc.cylinders import due


@page(*STAFF)
def concrete(request: HttpRequest) -> HttpResponse:
    midnight = due.end_of_today(Plant.current())
    sets = due.sets_due(midnight + due.AHEAD).select_related("cast__job").defer("cast__job__frozen_spec")
    return show(
        request,
        "cylinders/concrete.html",
        sets=paged(request, sets, "cast__job__number", "kind"),
        today=due.sets_due(midnight).count(),
        midnight=midnight,
        last_midnight=midnight - timedelta(days=1),
        warnings=due.warnings().select_related("cast")[:20],
        mixes=visible(Mix, request.user).order_by("superseded", "name", "-revision"),
    )
