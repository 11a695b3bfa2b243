"""What every view is made from. A view says which roles may open it; one that does not is closed to all."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import CharField, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from core.errors import Refused
from core.ledger import attachments
from core.ledger.models import Attachment
from core.ledger.records import Recorded
from core.pages import exports
from core.pages.display import system_of
from core.pages.forms import ServiceForm
from core.people.access import visible
from core.roles import Role

R = TypeVar("R", bound=Recorded)
V = TypeVar("V", bound=Callable[..., Any])
PAGE_SIZE = 50


def page(*roles: Role) -> Callable[[V], V]:
    def mark(view: V) -> V:
        view.roles = roles  # type: ignore[attr-defined]
        return view

    return mark


def find(request: HttpRequest, model: type[R], pk: int) -> R:
    """A row that this person may not see does not exist for them."""
    return get_object_or_404(visible(model, request.user), pk=pk)


def show(request: HttpRequest, template: str, subject: Any = None, **context: Any) -> HttpResponse:
    """Render a page in the subject's units or, with `?export=`, one of its lists as a file."""
    response = render(request, template, {"system": system_of(subject), **context})
    if request.method == "GET" and "export" in request.GET:
        return download(*exports.of_page(response.content.decode(), request.GET))
    return response


def form_page(form_class: type[ServiceForm], model: type[Recorded] | None = None) -> Callable[..., HttpResponse]:
    """A page that is one form. With a model, the URL's `pk` names the form's subject."""

    @page(*form_class.roles())
    def view(request: HttpRequest, pk: int = 0) -> HttpResponse:
        subject = find(request, model, pk) if model else None
        form = form_class.of(request, subject)
        return form.respond() or show(request, "pages/form_page.html", subject, form=form)

    return view


def paged(request: HttpRequest, rows: QuerySet[R], *search: str | Callable[[str], Q]) -> Page:
    """One page of a list, narrowed to the rows that hold each word of `?q=` in one of the `search` fields.

    A function from a word to its condition may stand for a field. With none named, the model's own text fields are
    searched. For an export, the page is the whole list.
    """
    search = search or tuple(one.name for one in rows.model._meta.fields if isinstance(one, CharField))
    for word in request.GET.get("q", "").split()[:8] if search else ():
        rows = rows.filter(
            Q(*(one(word) if callable(one) else (f"{one}__icontains", word) for one in search), _connector=Q.OR)
        )
    if "export" not in request.GET:
        return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    whole = Paginator(rows, exports.MOST_ROWS)
    if whole.num_pages > 1:
        raise Refused(
            f"This list has {whole.count:,} rows, and an export takes {exports.MOST_ROWS:,}. Filter it first."
        )
    return whole.page(1)


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    """Always a download, so that nothing uploaded is ever shown as a page."""
    safe = "".join(letter if letter.isalnum() or letter in " .-_" else "-" for letter in name)
    headers: Mapping[str, Any] = {"Content-Disposition": content_disposition_header(True, safe)}
    return HttpResponse(content, content_type=content_type, headers=headers)


def download_attachment(attachment: Attachment, content_type: str = "application/octet-stream") -> HttpResponse:
    return download(attachments.read(attachment), attachment.name, content_type)
