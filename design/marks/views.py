from typing import Any

from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_POST

from core.pages.fitting import keep_initial
from core.pages.views import download, find, page, show
from core.people.access import visible
from core.roles import STAFF
from design.jobs.models import Job
from design.marks import drawings, findings, handling, inputs, plots, preview, tables
from design.marks.editor import MarkForm, RevisionForm
from design.marks.forms import ApproveForm
from design.marks.models import Mark, Revision, Status
from design.marks.reports import revision_pdf
from design.marks.review import Review
from design.rigs.models import Rig

_MOST_CASTS = 50
_RIG_KEYS = ("roll_stiffness", "roll_center_height", "soffit_height", "track")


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
    review, system, before = Review.of(revision), form.system, revision.previous()
    stations = {title: review.result[key] for title, key in tables.STAGE_OF.items() if review.result[key]}
    return show(
        request,
        "marks/revision.html",
        revision,
        revision=revision,
        design=review.design,
        strand_size=review.design.strand and review.design.strand.label(system),
        review=review,
        result=review.result,
        sections=drawings.sections(review.design, system),
        elevation=drawings.elevation(review.design, system),
        plots=plots.all_of(review, system),
        inputs=inputs.listed(review.data, system),
        rows=tables.row_table(review.design, system),
        stations={title: tables.station_table(stage["stations"], system) for title, stage in stations.items()},
        before=before,
        changes=before and inputs.changes(before.data, review.data, system),
        casts=_casts_behind(revision),
        revisions=revision.mark.revisions.order_by("-number").select_related("entered_by"),
        form=form.showing(review.content),
        form_action=revision.get_absolute_url(),
    )


def _casts_behind(revision: Revision) -> list[dict[str, Any]]:
    """Casts with pieces still at the plant that are made to a revision which this one replaces, or to this one."""
    mark = revision.mark
    if revision.status == Status.SUPERSEDED:
        old = mark.revisions.filter(pk=revision.pk)
    else:
        old = mark.revisions.filter(number__lt=revision.number)
    pieces = old.filter(pieces__stage__in=("planned", "cleared", "poured", "released"))
    casts = pieces.values("number", "pieces__cast", "pieces__stage").annotate(count=Count("pieces"))
    return list(casts.order_by("-pieces__cast")[:_MOST_CASTS])


@page(*STAFF)
def report(request: HttpRequest, pk: int) -> HttpResponse:
    return report_download(find(request, Revision, pk))


@page(*STAFF)
def export(request: HttpRequest, pk: int) -> HttpResponse:
    return file_download(find(request, Revision, pk))


def report_download(revision: Revision) -> HttpResponse:
    return download(revision_pdf(revision), f"{revision.file_name}.pdf", "application/pdf")


def file_download(revision: Revision) -> HttpResponse:
    return download(inputs.as_toml(revision.data), f"{revision.file_name}.toml", "application/toml")


@page(*STAFF)
def search(request: HttpRequest, pk: int) -> HttpResponse:
    found, rig = find(request, Revision, pk), asked(request, Rig, "rig")
    job, design = found.mark.job, found.design
    result = handling.search(found, rig)
    numbers, system = result.as_json(), job.system
    stages = []
    for stage, title in findings.SUPPORTS.items():
        move, positions = getattr(design, stage), numbers[stage]["positions"]
        chosen = move and sum(move.overhangs) / 2
        drawn = [plots.factors(stage, positions, job.profile, system, chosen, numbers[stage]["window"])]
        if stage == "lifting":
            specified = (move and move.strength) or design.concrete.release_strength
            drawn += filter(None, [plots.strengths(positions, specified, system)])
        stages.append((title, drawn, findings.position_table(getattr(result, stage), system)))
    context = {"search": result, "sentences": findings.sentences(result, system), "stages": stages}
    rigs = visible(Rig, request.user)
    latest = found == found.mark.latest()
    return show(request, "marks/search.html", found, revision=found, rig=rig, rigs=rigs, latest=latest, **context)


@page(*MarkForm.roles())
def new(request: HttpRequest, pk: int) -> HttpResponse:
    form = MarkForm.of(request, find(request, Job, pk))
    if like := asked(request, Revision, "like"):
        form.start_from(like.data)
        del form.initial["mark"]
    return _edit(request, form, like and like.data)


@page(*RevisionForm.roles())
def revise(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Mark, pk)
    form, latest = RevisionForm.of(request, found), found.latest()
    data = latest.data
    if "found" in request.GET and not form.is_bound:
        data = handling.as_found(latest, asked(request, Rig, "rig"))
        form.start_from(data)
        form.initial["note"] = "Handling as the search found it."
    return _edit(request, form, data)


def _edit(request: HttpRequest, form: MarkForm, data: Any) -> HttpResponse:
    fields: dict[str, Any] = {key: form.fields[f"hauling_{key}"] for key in _RIG_KEYS}
    rigs = list(visible(Rig, request.user))
    for key, field in fields.items():
        field.keep([getattr(rig, key) for rig in rigs])
    keep_initial(form)
    if response := form.respond():
        return response
    if form.is_bound:
        shown = preview.of_typed(MarkForm(request, form.job, request.POST))
    else:
        shown = preview.of_data(form, data) if data else {"wanted": ["Section", "Length", "the strengths"]}
    offered = [(rig, [field.prepare_value(getattr(rig, key)) for key, field in fields.items()]) for rig in rigs]
    context = {"form": form, "blank": not data, "rigs": offered, "rig_keys": _RIG_KEYS}
    return show(request, "marks/editor.html", form.job, **context, **shown)


@page(*MarkForm.roles())
@require_POST
def live(request: HttpRequest, pk: int) -> HttpResponse:
    form = MarkForm.of(request, find(request, Job, pk))
    return show(request, "marks/live.html", form.job, **preview.of_typed(form))


def asked(request: Any, model: Any, name: str) -> Any:
    """The record that the query string names, if it names one."""
    if not (typed := request.GET.get(name, "")):
        return None
    if not (typed.isascii() and typed.isdecimal()) or len(typed) > 18:
        raise Http404
    return find(request, model, int(typed))
