from collections.abc import Callable

from django.http import Http404, HttpRequest, HttpResponse

from core.checks import Status
from core.ledger import attachments
from core.pages.views import download, download_attachment, find, page, show
from core.roles import EVERYONE, QC, STAFF
from plant.casts.models import Cast, Piece
from qc.tolerances import checks, drawings, photos, questions
from qc.tolerances.defect_forms import DefectForm
from qc.tolerances.forms import ChecklistForm, MeasuringForm
from qc.tolerances.models import Defect, Photo, PrePourInspection


@page(*QC)
def walk(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    form = ChecklistForm.of(request, cast)
    if saved := form.respond():
        return saved
    pieces = [
        (piece, results, sum(one.status == Status.MISSING for one in results))
        for piece, results in checks.forms_of(cast).items()
    ]
    taken = PrePourInspection.objects.filter(piece__cast=cast).select_related("piece", "recorded_by", "correction")
    last = checks.last_checklist(cast)
    return show(
        request,
        "tolerances/walk.html",
        cast,
        cast=cast,
        form=form,
        pieces=pieces,
        taken=[(one, [c for c in checks.form_checks(one.piece, [one]) if c.value is not None]) for one in taken],
        last=last,
        answers=checks.answer_checks(last) if last else [],
    )


def verdict(form_class: type[MeasuringForm]) -> Callable[..., HttpResponse]:
    @page(*form_class.roles())
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        form, name = form_class(request, find(request, Piece, pk)), request.GET.get("of", "")
        return HttpResponse(form.verdict(name, request.GET) if name in form.measured and name in form.fields else "")

    return view


def defect(model: type[Piece | Defect]) -> Callable[..., HttpResponse]:
    @page(*QC)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        subject = find(request, model, pk)
        form = DefectForm.of(request, subject)
        if saved := form.respond():
            return saved
        drawn = {"map": drawings.defect_map(form.parent, drawings.TO_TAP), "geometry": drawings.geometry(form.parent)}
        return show(request, "tolerances/defect.html", subject, form=form, **drawn)

    return view


@page(*EVERYONE)
def photo(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Photo, pk)
    if "small" not in request.GET:
        return download_attachment(found.attachment, found.content_type)
    if not found.is_image:
        raise Http404
    return download(photos.thumbnail(attachments.read(found.attachment)), f"photo-{pk}.jpg", "image/jpeg")


@page(*STAFF)
def checklists(request: HttpRequest) -> HttpResponse:
    lists = questions.lists()
    stages = (("Before the pour", lists["pre_pour"]), ("After the pour", lists["post_pour"]))
    return show(request, "tolerances/checklists.html", stages=stages)
