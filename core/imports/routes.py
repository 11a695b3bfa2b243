"""An import's page, and its API route."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.http import urlencode

from core.api.views import action
from core.background.api import RunSerializer
from core.background.models import Run
from core.errors import BadInput, CastlineError
from core.imports import saving
from core.imports.forms import MARKS, ORDERS, FileForm, choices_form, chosen
from core.imports.kinds import TableImport
from core.imports.models import Import, Staged
from core.imports.reading import Reading
from core.ledger.attachments import Upload
from core.ledger.records import Recorded
from core.ledger.writing import service
from core.pages.fields import UploadField
from core.pages.forms import ServiceForm
from core.pages.views import find, page, show
from core.text import CODE_PAGES

SHOWN = 20


def import_page(kind: type[TableImport], model: type[Recorded] | None = None) -> Callable[..., HttpResponse]:
    """With a model, the URL's `pk` names the import's subject."""

    @page(*kind.roles)
    def view(request: HttpRequest, pk: int = 0) -> HttpResponse:
        importer = kind(request.user, find(request, model, pk) if model else None)
        return _preview(request, importer) if "staged" in request.GET else _upload(request, importer)

    return view


def _upload(request: HttpRequest, importer: TableImport) -> HttpResponse:
    form = FileForm(request.POST, request.FILES) if request.method == "POST" else FileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            saving.require_new(importer, file.content)
            Reading(importer, file.content, {})
        except CastlineError as error:
            form.add_error("file", error.message)
        else:
            return redirect(f"{request.path}?staged={saving.stage(request.user, file).pk}")
    return show(request, "imports/upload.html", importer.subject, importer=importer, form=form)


def _preview(request: HttpRequest, importer: TableImport) -> HttpResponse:
    number = request.GET["staged"]
    if not (number.isdecimal() and len(number) < 18):
        raise Http404
    staged = get_object_or_404(Staged, pk=number, by=request.user)
    # Saving takes the choices on the page, even where they were changed after the preview was made.
    asked = chosen(request.POST if request.method == "POST" else request.GET)
    here = f"{request.path}?{urlencode({'staged': number, **asked})}"
    reading = Reading(importer, bytes(staged.content), asked)
    if request.method == "POST":
        shown = Reading(importer, bytes(staged.content), chosen(request.GET))
        if "save" not in request.POST or reading.mistakes or reading.rows != shown.rows:
            return redirect(here)
        return redirect(saving.begin(importer, staged, asked, here))
    used = {reading.column(name, part) for name in reading.fields for part in ("column", "time")}
    names = [name for name in reading.fields if reading.column(name)]
    return show(
        request,
        "imports/preview.html",
        importer.subject,
        importer=importer,
        staged=staged,
        reading=reading,
        form=choices_form(reading),
        mistakes=reading.mistakes[: saving.MOST_LISTED],
        unused=[one.name for one in reading.table.columns if one not in used and not one.blank.all()],
        labels=[reading.fields[name].label for name in names],
        rows=[(row.line, [reading.text(row, name) for name in names]) for row in reading.rows[:SHOWN]],
        plot=importer.plot(reading.rows) if reading.rows else None,
    )


def import_action(route: str, kind: type[TableImport], model: type[Recorded] | None = None) -> URLPattern:
    """POST a file whose headings name its columns. The reply is the run that saves it."""

    @service(*kind.roles)
    def begin(*, by: Any, subject: Any, file: Upload, **choices: str) -> Run:
        importer = kind(by, subject)
        saving.require_new(importer, file.content)
        try:
            reading = Reading(importer, file.content, choices)
        except BadInput as error:
            raise BadInput(error.message, field="file") from None
        saving.require_none(reading.mistakes)
        return saving.begin(importer, saving.stage(by, file), choices)

    attributes = {
        "__module__": kind.__module__,
        "title": kind.title,
        "service": begin,
        "subject_name": "subject",
        "file": UploadField(saving.LARGEST_FILE, label="CSV, text or xlsx"),
        "date_order": forms.ChoiceField(choices=ORDERS, required=False, label="Order of dates"),
        "decimal": forms.ChoiceField(choices=MARKS, required=False, label="Decimal mark"),
        "code_page": forms.ChoiceField(choices=CODE_PAGES.items(), required=False, label="Alphabet, if not Unicode"),
    }
    return action(route, model or Import, type(kind.__name__, (ServiceForm,), attributes), RunSerializer)
