from typing import Any

from django.http import HttpRequest, HttpResponse

from core.errors import Refused
from core.pages.forms import SignForm
from core.pages.views import download, find, page, show
from core.roles import EVERYONE, QC, STAFF, Role
from design.rigs.models import Rig
from plant.casts.models import Cast, Hold, Piece, Stage
from qc.curing import panels as curing
from qc.holds import forms, services, ticket
from qc.holds.as_built import AsBuilt
from qc.holds.comparison import Case
from qc.holds.points import HoldPoint


def hold_page(request: HttpRequest, template: str, hold: Hold, form: SignForm, **more: Any) -> HttpResponse:
    if response := form.respond():
        return response
    if hold == Hold.SHIPPING and isinstance(form.refusal, Refused) and form.by.role in QC:
        services.note_refused(by=form.by, subject=form.subject, hold=hold)
    point = HoldPoint(hold, form.subject)
    may_sign = form.allowed and (point.can_sign if form.by.at_plant else point.can_stamp)
    if may_sign:
        form.showing(point.to_sign())
    if point.piece:
        more |= _loaded(
            point.piece, point.signature.frozen["ticket"] if point.signature else ticket.figures(point.piece)
        )
    context = {"point": point, "cast": point.cast, "piece": point.piece, "form": form, "may_sign": may_sign}
    return show(request, template, point.cast, **context, **more)


def _loaded(piece: Piece, figures: dict[str, Any] | None) -> dict[str, Any]:
    if figures is None:
        return {}
    from qc.holds.drawings import loaded

    return {"ticket": figures, "truck": loaded(figures, piece.job.system), "slope": ticket.slope_words(figures)}


@page(*STAFF)
def pre_pour(request: HttpRequest, pk: int) -> HttpResponse:
    return hold_page(request, "holds/cast.html", Hold.PRE_POUR, forms.PrePourForm.of(request, find(request, Cast, pk)))


@page(*STAFF)
def release(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    form = forms.ReleaseForm.of(request, cast)
    return hold_page(request, "holds/cast.html", Hold.RELEASE, form, **curing.of_release(request, cast))


@page(*EVERYONE)
def as_built(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    built = AsBuilt(piece)
    case = Case.of(built)
    context = {"built": built, "inputs": case.inputs(), "stages": case.beside_the_design()}
    others = piece.cast.laid_pieces() if piece.cast.pieces.count() > 1 else ()
    context |= _loaded(piece, ticket.figures(piece))
    return show(request, "holds/as_built.html", piece, piece=piece, others=others, **context)


def _tried(request: HttpRequest, form: forms.TriedForm, template: str, **more: Any) -> HttpResponse:
    """A form with a second button, which works out what was typed and saves nothing."""
    if "preview" in request.POST:
        more |= form.preview() or {}
    elif response := form.respond():
        return response
    more |= _loaded(form.subject, more.get("ticket"))
    return show(request, template, form.subject, form=form, piece=form.subject, **more)


@page(Role.ENGINEER)
def trial(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    undecided = piece.nonconformances.filter(status="open").exists()
    return _tried(request, forms.TrialForm.of(request, piece), "holds/trial.html", may_save=undecided)


@page(*STAFF)
def load(request: HttpRequest, pk: int) -> HttpResponse:
    piece = find(request, Piece, pk)
    form, in_yard = forms.LoadForm.of(request, piece), piece.stage == Stage.RELEASED
    return _tried(request, form, "holds/load.html", may_save=in_yard, has_rigs=Rig.objects.exists())


def ticket_of(piece: Piece) -> HttpResponse:
    from qc.holds.reports import ticket_pdf

    return download(ticket_pdf(piece), f"ticket-{piece}.pdf", "application/pdf")


@page(*EVERYONE)
def shipping_ticket(request: HttpRequest, pk: int) -> HttpResponse:
    return ticket_of(find(request, Piece, pk))
