from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.background.models import Run
from core.pages.views import page, show
from core.roles import EVERYONE


@page(*EVERYONE)
def run(request: HttpRequest, pk: int) -> HttpResponse:
    return show(request, "background/run.html", run=get_object_or_404(Run, pk=pk, by=request.user))
