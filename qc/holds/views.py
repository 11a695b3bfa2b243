from django.http import HttpRequest, HttpResponse

from core.pages.forms import SignForm
from core.pages.views import find, page, show
from core.roles import STAFF
from plant.casts.models import Cast, Hold
from qc.holds import forms
from qc.holds.points import HoldPoint


def hold_page(request: HttpRequest, template: str, hold: Hold, form: SignForm) -> HttpResponse:
    if response := form.respond():
        return response
    point = HoldPoint(hold, form.subject)
    if form.allowed:
        form.showing(point.to_sign())
    return show(request, template, point.cast, point=point, cast=point.cast, piece=point.piece, form=form)


@page(*STAFF)
def pre_pour(request: HttpRequest, pk: int) -> HttpResponse:
    return hold_page(request, "holds/cast.html", Hold.PRE_POUR, forms.PrePourForm.of(request, find(request, Cast, pk)))


@page(*STAFF)
def release(request: HttpRequest, pk: int) -> HttpResponse:
    return hold_page(request, "holds/cast.html", Hold.RELEASE, forms.ReleaseForm.of(request, find(request, Cast, pk)))
