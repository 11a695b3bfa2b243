from django.http import HttpRequest, HttpResponse

from core import clock
from core.pages.views import find, page, show
from core.roles import STAFF, Role
from plant.casts.models import Cast, Stage
from qc.curing import drawings, release
from qc.curing.curves.checking import curve_for
from qc.curing.forms import ROLES, StandInForm
from qc.curing.live.forms import RecordForm
from qc.curing.live.services import ON_RECORD_WITHIN
from qc.curing.models import LogImport
from qc.curing.outlook import Outlook
from qc.curing.standing_in import to_stand_in


@page(*STAFF)
def cure(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    form = RecordForm.of(request, cast)
    if response := form.respond():
        return response
    outlook, sensors = Outlook(cast), list(cast.bed.sensors.filter(revoked_at=None))
    found, curing = outlook.cure, cast.stage == Stage.POURED
    return show(
        request,
        "curing/cure.html",
        cast,
        cast=cast,
        outlook=outlook,
        cure=found,
        temperatures=found and drawings.temperature_plot(cast, found),
        maturity=found and found.concrete and drawings.maturity_plot(cast, found),
        strengths=drawings.strength_plot(outlook),
        places=ROLES,
        alerts=outlook.alerts,
        sensors=sensors,
        live=curing and bool(sensors),
        fresh=outlook.waiting,
        within=ON_RECORD_WITHIN.seconds // 3600,
        form=form,
        drafts=LogImport.objects.filter(cast=cast, log=None).order_by("-pk")[:3],
        logs=cast.cure_logs.select_related("original", "recorded_by", "correction", "sensor"),
        assignments=cast.channel_assignments.select_related("recorded_by"),
    )


@page(Role.ENGINEER)
def stand_in(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    form = StandInForm.of(request, cast)
    if response := form.respond():
        return response
    curve = curve_for(cast.mix)
    checks, _ = release.conditions(cast, curve, clock.now(), live=True)
    form.showing(to_stand_in(cast))
    return show(request, "curing/stand_in.html", cast, cast=cast, form=form, curve=curve, results=checks)
