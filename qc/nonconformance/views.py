from django.http import HttpRequest, HttpResponse

from core.pages.forms import ServiceForm, SignForm
from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import EVERYONE
from qc.nonconformance import forms, services
from qc.nonconformance.models import NonConformance, State

_STEPS: dict[str, type[ServiceForm]] = {
    State.OPEN: forms.DispositionForm,
    State.REPAIR: forms.RepairForm,
    State.REPAIRED: forms.ReinspectionForm,
}


@page(*EVERYONE)
def nonconformances(request: HttpRequest) -> HttpResponse:
    listed = visible(NonConformance, request.user).prefetch_related("pieces").order_by("-pk")
    closed = paged(request, listed.filter(status=State.CLOSED))
    return show(request, "nonconformance/list.html", live=listed.exclude(status=State.CLOSED), closed=closed)


@page(*EVERYONE)
def nonconformance(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, NonConformance, pk)
    # A form is answered by its own step, even where the non-conformance has moved on since it was opened.
    step = request.GET.get("step", found.status) if request.method == "POST" else found.status
    form = _STEPS[step].of(request, found) if step in _STEPS else None
    if form and (response := form.respond()):
        return response
    if isinstance(form, SignForm):
        form.showing(services.to_decide(found))
    return show(request, "nonconformance/detail.html", found, nc=found, form=form, form_action=f"?step={step}")
