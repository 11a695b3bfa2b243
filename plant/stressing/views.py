from django.http import HttpRequest, HttpResponse

from core.pages.views import download, find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from plant.casts.models import Cast
from plant.stressing import comparing, drawings, services
from plant.stressing.checks import approved_sheet, is_open, why_not_pull
from plant.stressing.forms import ApproveForm, SheetForm, SubmitForm
from plant.stressing.models import Sheet, Status
from plant.stressing.planning import designed_strands
from plant.stressing.remedies import remedies


@page(*STAFF)
def queue(request: HttpRequest) -> HttpResponse:
    every = visible(Sheet, request.user).select_related("cast", "prepared_by").defer("plan", "result", "fitness")
    return show(
        request,
        "stressing/queue.html",
        waiting=Sheet.queue().select_related("cast", "prepared_by").defer("plan", "result", "fitness"),
        sheets=paged(request, every.order_by("-pk"), "cast__job__number", "cast__bed__name", "pack__number", "status"),
    )


@page(*STAFF)
def latest(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    last = cast.sheets.order_by("number").last() if is_open(cast) else approved_sheet(cast)
    if last is None:
        return show(request, "stressing/sheet.html", cast, cast=cast, may_prepare=is_open(cast) and cast.pretensioned)
    return _show(request, last, ApproveForm(request, last))


@page(*SheetForm.roles())
def prepare(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    form = SheetForm.of(request, cast)
    diagram = drawings.numbered(designed_strands(cast), cast.job.system)
    return form.respond() or show(request, "stressing/prepare.html", cast, form=form, diagram=diagram)


@page(*STAFF)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Sheet, pk)
    form = ApproveForm.of(request, found)
    return form.respond() or _show(request, found, form)


@page(*STAFF)
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return as_download(find(request, Sheet, pk))


def as_download(sheet: Sheet) -> HttpResponse:
    from plant.stressing.reports import sheet_pdf

    return download(sheet_pdf(sheet), f"{sheet.cast.number} sheet {sheet.number}.pdf", "application/pdf")


def _show(request: HttpRequest, sheet: Sheet, form: ApproveForm) -> HttpResponse:
    cast, worked = sheet.cast, sheet.worked
    reasons, before = why_not_pull(sheet), comparing.last_signed(sheet)
    waiting = is_open(cast) and sheet.status == Status.SUBMITTED
    others = list(cast.sheets.order_by("-number").select_related("prepared_by").defer("plan", "result"))
    return show(
        request,
        "stressing/sheet.html",
        cast,
        cast=cast,
        sheet=sheet,
        worked=worked,
        groups=zip(worked.groups, worked.base.targets, strict=True),
        reasons=reasons,
        remedies=remedies(sheet),
        passed=[check for check in sheet.checks if check.passed],
        may_prepare=is_open(cast),
        waiting=waiting,
        signable=waiting and not reasons,
        submit=SubmitForm(request, sheet) if is_open(cast) and sheet.status == Status.DRAFT and not reasons else None,
        others=others,
        in_force=next((one for one in others if one.status == Status.APPROVED and one != sheet), None),
        before=before,
        differences=comparing.differences(before, sheet) if before else [],
        diagram=drawings.strand_diagram(sheet, cast.job.system),
        elevation=drawings.bed_elevation(sheet, cast.job.system),
        form=form.showing(services.to_approve(sheet)),
        form_action=sheet.get_absolute_url(),
    )
