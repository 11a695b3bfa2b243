from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from core.pages.views import find, page, show
from core.roles import QC
from qc.curing import drawings
from qc.curing.imports.forms import AnswerForm, SaveForm
from qc.curing.imports.services import channels_in
from qc.curing.models import LogImport

Draft: Any = LogImport
"""It is found and answered as a record is, though the ledger does not hold it."""


@page(*QC)
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    draft = find(request, Draft, pk)
    sent = request.POST if request.method == "POST" else None
    answering = "answer" in request.GET
    answer = AnswerForm(request, draft, sent if answering else None)
    save = SaveForm(request, draft, None if answering else sent)
    if response := answer.respond() or save.respond():
        return response
    if draft.log:
        return redirect(draft.log.get_absolute_url())
    channels = channels_in(draft) if draft.series else []
    return show(
        request,
        "curing/import.html",
        draft,
        draft=draft,
        answer=answer,
        save=save,
        channels=[(one, one.celsius.min(), one.celsius.max()) for one in channels],
        plot=channels and drawings.preview_plot(draft.cast, channels),
    )
