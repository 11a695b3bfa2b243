from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse

from core.errors import BadInput
from core.pages.forms import ServiceForm
from core.pages.views import download, find, page, paged, show
from core.people.access import visible
from core.people.models import Plant
from core.queries import by_union
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from design.marks.models import Mark, Revision
from plant.casts import forms, layout, services
from plant.casts.models import Cast, Piece
from plant.casts.plan import Placed, drawn
from plant.casts.schedule import YEARS, board, still_to_cast
from plant.casts.search import matching
from plant.resources.models import Bed

DAYS = 14
_SPACING = ("bed", "gap", "lead", "on_anchors")


def _jobs_to_cast(request: HttpRequest) -> Any:
    approved = Revision.objects.filter(mark__job=OuterRef("pk"), approval__isnull=False)
    return visible(Job, request.user).filter(Exists(approved)).only("number", "name").order_by("-pk")[:8]


@page(*STAFF)
def casts(request: HttpRequest) -> HttpResponse:
    listed = visible(Cast, request.user).prefetch_related("job", "bed").order_by("-pour_date", "-pk")
    found = paged(request, listed, "job__number", "job__name", "bed__name", "stage")
    return show(request, "casts/casts.html", casts=found, jobs=_jobs_to_cast(request))


@page(*STAFF)
def schedule(request: HttpRequest) -> HttpResponse:
    today = Plant.current().day()
    first = _day(request, "from") or today - timedelta(days=1)
    beds = list(visible(Bed, request.user))
    day, bed = _day(request, "day"), next((one for one in beds if str(one.pk) == request.GET.get("bed")), None)
    return show(
        request,
        "casts/schedule.html",
        beds=beds,
        rows=board(beds, first, DAYS),
        today=today,
        earlier=first - timedelta(days=DAYS),
        later=first + timedelta(days=DAYS),
        marks=paged(request, still_to_cast(visible(Mark, request.user)), "name", "job__number", "job__name"),
        slot={"bed": bed, "day": day} if bed and day else None,
        jobs=_jobs_to_cast(request),
    )


def _day(request: HttpRequest, name: str) -> date | None:
    with suppress(ValueError):
        day = date.fromisoformat(request.GET.get(name, ""))
        return day if day.year in YEARS else None
    return None


@page(*STAFF)
def lay_out(request: HttpRequest, pk: int) -> HttpResponse:
    return _with_drawing(request, forms.CastForm, find(request, Job, pk))


@page(*STAFF)
def change(request: HttpRequest, pk: int) -> HttpResponse:
    return _with_drawing(request, forms.ChangeCastForm, find(request, Cast, pk))


@page(*STAFF)
def arrange(request: HttpRequest, pk: int) -> HttpResponse:
    return _with_drawing(request, forms.ArrangeForm, find(request, Cast, pk))


def _with_drawing(request: HttpRequest, form_class: type[ServiceForm], subject: Job | Cast) -> HttpResponse:
    """A form under a drawing that follows what is typed. `?preview` gives the drawing alone, and saves nothing."""
    movable = form_class is forms.ArrangeForm
    if "preview" not in request.GET:
        form = form_class.of(request, subject)
        return form.respond() or show(request, "casts/lay_out.html", subject, form=form, movable=movable)
    form = form_class(request, subject, request.POST)
    form.is_valid()
    job = subject.its_job()
    context: dict[str, Any] = {"movable": movable}
    try:
        bed, line = _typed_line(form, job)
        context["plan"] = drawn(bed, line, job.profile, job.system)
        layout.require_room([one.design.length for one in line], [one.start for one in line], bed.length, job.system)
    except BadInput as error:
        context |= {"problem": error.message, "unfinished": not error.field}
    return show(request, "casts/plan.html", subject, **context)


def _typed_line(form: ServiceForm, job: Job) -> tuple[Bed, list[Placed]]:
    typed, pieces = form.cleaned_data, form.subject.laid_pieces() if isinstance(form.subject, Cast) else []
    if isinstance(form, forms.ArrangeForm):
        if len(typed.get("starts", ())) != len(pieces):
            raise BadInput("The drawing needs a place for each piece.")
        placed = zip(pieces, typed["starts"], strict=True)
        return form.subject.bed, [Placed(one.serial, str(one.revision.mark), one.design, at) for one, at in placed]
    marks = [piece.revision.mark for piece in pieces] or typed.get("marks")
    if not marks or any(name not in typed for name in _SPACING):
        raise BadInput("Choose a bed and the pieces, and they are drawn here.")
    revisions = services.approved_revisions(marks)
    starts = services.starts_of(Cast(job=job, **{name: typed[name] for name in _SPACING}), revisions)
    line = enumerate(zip(revisions, starts, strict=True), 1)
    return typed["bed"], [Placed(f"{number}.", str(one.mark), one.design, at) for number, (one, at) in line]


@page(*EVERYONE)
def pieces(request: HttpRequest) -> HttpResponse:
    listed = visible(Piece, request.user).prefetch_related("cast__job", "revision__mark").order_by("-cast_id", "place")
    found = paged(request, listed, lambda word: by_union(Piece, matching(word)))
    return show(request, "casts/pieces.html", pieces=found, words=request.GET.get("q", ""))


@page(*STAFF)
def cast_tags(request: HttpRequest, pk: int) -> HttpResponse:
    return tags_of(request, find(request, Cast, pk))


@page(*STAFF)
def piece_tag(request: HttpRequest, pk: int) -> HttpResponse:
    return tags_of(request, find(request, Piece, pk))


def tags_of(request: HttpRequest, subject: Cast | Piece) -> HttpResponse:
    from plant.casts.tags import tags_pdf

    services.require_not_cancelled(subject.cast if isinstance(subject, Piece) else subject)
    listed: Sequence[Piece] = [subject] if isinstance(subject, Piece) else subject.laid_pieces()
    return download(tags_pdf(listed, request.build_absolute_uri), f"{subject} tags.pdf", "application/pdf")
