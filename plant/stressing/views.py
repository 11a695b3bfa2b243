from django.http import HttpRequest, HttpResponse

from core.checks import all_pass
from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import ON_BED, Cast
from plant.stressing import drawings, services
from plant.stressing.checks import changes
from plant.stressing.forms import ApproveForm
from plant.stressing.models import Sheet, Status


@page(*STAFF)
def latest(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    last = cast.sheets.order_by("number").last()
    if last is None:
        return show(request, "stressing/sheet.html", cast, cast=cast, may_prepare=_may_prepare(cast))
    return _show(request, last, ApproveForm(request, last))


@page(*STAFF)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Sheet, pk)
    form = ApproveForm.of(request, found)
    return form.respond() or _show(request, found, form)


def _may_prepare(cast: Cast) -> bool:
    return cast.cleared_at is None and cast.stage in ON_BED


def _show(request: HttpRequest, sheet: Sheet, form: ApproveForm) -> HttpResponse:
    cast, worked = sheet.cast, sheet.worked
    live = _may_prepare(cast) and sheet.status in (Status.SUBMITTED, Status.APPROVED)
    changed = changes(sheet) if live else []
    waiting = live and sheet.status == Status.SUBMITTED
    return show(
        request,
        "stressing/sheet.html",
        cast,
        cast=cast,
        sheet=sheet,
        worked=worked,
        groups=zip(worked.groups, worked.base.targets, strict=True),
        changed=changed,
        may_prepare=_may_prepare(cast),
        waiting=waiting,
        signable=waiting and not changed and all_pass(sheet.checks),
        others=cast.sheets.order_by("-number").select_related("prepared_by").defer("plan", "result"),
        diagram=drawings.strand_diagram(sheet),
        elevation=drawings.bed_elevation(sheet),
        form=form.showing(services.to_approve(sheet)),
        form_action=sheet.get_absolute_url(),
    )
