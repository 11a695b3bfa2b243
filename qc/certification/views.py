from django.http import HttpRequest, HttpResponse

from core.pages.views import download_attachment, find, page
from core.roles import EVERYONE
from plant.casts.models import Hold, Piece
from qc.certification.forms import ShipForm
from qc.certification.models import Certificate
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
