from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from core.errors import BadInput
from core.ledger.models import Chain, Handover
from core.pages.views import download, download_attachment, find, page, paged, show
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from plant.casts.models import Hold, Piece
from qc.certification import seals, search, services, tracing
from qc.certification.forms import CommentForm, ShipForm
from qc.certification.models import Certificate, Seal
from qc.certification.packet import shelf
from qc.certification.timeline import Timeline, folded
from qc.holds.forms import StampForm
from qc.holds.views import hold_page


@page(*EVERYONE)
def shipping(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    form = StampForm.of(request, piece)
    return hold_page(
        request, "certification/shipping.html", Hold.SHIPPING, form if form.allowed else ShipForm.of(request, piece)
    )


@page(*EVERYONE)
def certificate(request: HttpRequest, pk: int) -> HttpResponse:
    return download_attachment(find(request, Certificate, pk).document, "application/pdf")


@page(*EVERYONE)
def certificates(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    issues = list(piece.certificates.select_related("document", "seal", "signature", "successor").reverse())
    obstacle = services.why_not_reissued(issues[0]) if issues else ""
    return show(request, "certification/certificates.html", piece, piece=piece, issues=issues, obstacle=obstacle)


@page(*EVERYONE)
def timeline(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    form = CommentForm.of(request, piece)
    if saved := form.respond():
        return saved
    events = Timeline(piece, piece.job.system).events()
    corrections = [event for event in events if event.sort == "corrected"]
    only = "corrections" in request.GET
    return show(
        request,
        "certification/timeline.html",
        piece,
        piece=piece,
        steps=folded(corrections if only else events),
        counts={"events": len(events), "corrections": len(corrections)},
        only=only,
        comments=piece.comments.select_related("written_by"),
        form=form,
    )


@page(*EVERYONE)
def piece_file(request: HttpRequest, pk: int) -> HttpResponse:
    """A file is open to those who may see a piece whose records name it."""
    piece = find(request, Piece, pk)
    if "file" not in request.GET:
        return redirect("timeline", pk)
    if attachment := tracing.file_of(piece, request.GET["file"]):
        return download_attachment(attachment)
    raise Http404


@page(*EVERYONE)
def find_pieces(request: HttpRequest) -> HttpResponse:
    asked, found, problem = request.GET.get("for", "").strip(), None, ""
    try:
        found = paged(request, search.pieces(request.user, asked)) if asked else None
    except BadInput as error:
        problem = error.message
    return show(request, "certification/search.html", asked=asked, found=found, problem=problem)


@page(*EVERYONE)
def packet(request: HttpRequest, pk: int) -> HttpResponse:
    job = find(request, Job, pk)
    if request.method == "POST":
        person: Any = request.user
        return redirect(shelf.order(person, job))
    return show(request, "certification/packet.html", job, job=job, kept=shelf.kept(job), key=Chain.plant_key())


@page(*EVERYONE)
def packet_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    job = find(request, Job, pk)
    return shelf.download(job) if shelf.kept(job) else redirect("packet", pk)


@page(*STAFF)
def keys(request: HttpRequest) -> HttpResponse:
    return show(
        request,
        "certification/keys.html",
        key=Chain.plant_key(),
        earlier=Handover.earlier_keys(),
        seals=Seal.objects.reverse(),
        in_force=seals.in_force(),
    )


@page(*EVERYONE)
def seal_file(request: HttpRequest, pk: int) -> HttpResponse:
    if seal := find(request, Certificate, pk).seal:
        return download(*seals.public_file(seal))
    raise Http404
