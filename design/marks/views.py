from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, show
from core.roles import STAFF
from design.marks import drawings, plots
from design.marks.forms import ApproveForm
from design.marks.models import Mark, Revision
from design.marks.review import Review


@page(*STAFF)
def mark(request: HttpRequest, pk: int) -> HttpResponse:
    latest = find(request, Mark, pk).latest()
    return _show(request, latest, ApproveForm(request, latest))


@page(*STAFF)
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Revision, pk)
    form = ApproveForm.of(request, found)
    return form.respond() or _show(request, found, form)


def _show(request: HttpRequest, revision: Revision, form: ApproveForm) -> HttpResponse:
    review, design = Review.of(revision), revision.design
    release = review.result["release"]
    return show(
        request,
        "marks/revision.html",
        revision,
        revision=revision,
        design=design,
        review=review,
        result=review.result,
        sections=drawings.sections(design),
        elevation=drawings.elevation(design, form.system),
        stresses=release and plots.all_of(review, form.system)[0].drawing,
        revisions=revision.mark.revisions.order_by("-number").select_related("entered_by"),
        form=form.showing(review.content),
        form_action=revision.get_absolute_url(),
    )
