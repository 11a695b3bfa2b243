"""API routes, made from the same forms and access rules as the pages."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import HttpResponse, QueryDict
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework import exceptions, generics, mixins
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import HasRole, TokenAuthentication
from core.api.serializers import request_shape
from core.errors import Refused
from core.ledger.records import Recorded
from core.ledger.writing import Stale
from core.pages import fields
from core.pages.forms import EditForm, FactForm, ServiceForm
from core.pages.views import download_attachment
from core.people.access import visible
from core.roles import EVERYONE, STAFF, Role


class Conflict(exceptions.APIException):
    status_code = 409


class RecordView(generics.GenericAPIView[Any]):
    model: type[Recorded]
    roles: Sequence[Role] = ()
    write_roles: Sequence[Role] = ()
    related: Sequence[str] = ()

    def get_queryset(self) -> Any:
        return visible(self.model, self.request.user).prefetch_related(*self.related).order_by("pk")

    def handle_exception(self, error: Exception) -> Response:
        return super().handle_exception(Conflict(error.message) if isinstance(error, Refused) else error)

    def submit(self, form_class: type[ServiceForm], subject: Any, status: int) -> Response:
        request = self.request
        blank = form_class(request._request, subject, api=True)
        form = form_class(request._request, subject, _form_data(blank, request.data), api=True)
        saved = form.save()
        if saved is not None:
            return Response(self.get_serializer(saved).data, status)
        if isinstance(form.refusal, Stale) and isinstance(form, EditForm):
            both = {"saved": self.get_serializer(subject).data, "sent": _without_secrets(request.data)}
            return Response({"detail": form.refusal.message, **both}, Conflict.status_code)
        if isinstance(form.refusal, Refused):
            raise form.refusal
        errors: Any = {"detail" if name == "__all__" else name: list(words) for name, words in form.errors.items()}
        raise exceptions.ValidationError(errors)


class FileView(RecordView):
    """Answers with a file, whatever type the caller accepts."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


def _without_secrets(sent: Any) -> dict[str, Any]:
    return {key: value for key, value in sent.items() if "password" not in key and not hasattr(value, "read")}


def _form_data(blank: ServiceForm, sent: Any) -> dict[str, Any]:
    """What was sent, over the values that the page's form would start with."""
    if not isinstance(sent, Mapping):
        raise exceptions.ValidationError({"detail": ["The body must be an object."]})
    if unknown := sent.keys() - blank.fields.keys():
        raise exceptions.ValidationError({key: ["This key is not known."] for key in sorted(unknown)})
    data = {
        name: field.prepare_value(initial) if isinstance(field, forms.ModelChoiceField) else initial
        for name, field in blank.fields.items()
        if name != "version" and (initial := blank[name].initial) is not None
    }
    for name in sent:
        field = blank.fields[name]
        listed = isinstance(field, fields.RowsField | forms.MultipleChoiceField | forms.ModelMultipleChoiceField)
        value = sent.getlist(name) if listed and isinstance(sent, QueryDict) else sent[name]
        if value is not None and (isinstance(value, dict) or isinstance(value, list) != listed):
            raise exceptions.ValidationError({name: ["This must be a list." if listed else "This must be one value."]})
        plain = listed or value is None or isinstance(field, fields.QuantityField | forms.BooleanField)
        data[name] = value if plain else str(value)
    return data


def _view(model: type[Recorded], reply: Any, bases: tuple[type, ...] = (), **attributes: Any) -> Any:
    attributes = {"model": model, "queryset": model._default_manager.none(), "serializer_class": reply, **attributes}
    view: Any = type(f"{model.__name__}View", (*bases, RecordView), {"__doc__": "", **attributes})
    return view.as_view()


def _writer(form: type[ServiceForm], reply: Any, status: int, correcting: bool = False) -> Any:
    @extend_schema(request=request_shape(form, correcting), responses={status: reply}, summary=form.title or None)
    def write(self: RecordView, request: Request, pk: int | None = None) -> Response:
        return self.submit(form, None if pk is None else self.get_object(), status)

    write.form = form  # type: ignore[attr-defined]
    return write


def collection(
    name: str,
    reply: Any,
    *,
    filters: Sequence[str] = (),
    related: Sequence[str] = (),
    form: type[ServiceForm] | None = None,
    roles: Sequence[Role] = (),
) -> list[URLPattern]:
    """`name/` and `name/{id}/`. An `EditForm` adds POST and PATCH; a `FactForm` adds `name/{id}/correct/`."""
    model = reply.Meta.model
    common = {"roles": roles or (EVERYONE if model.owners_see else STAFF), "related": related}
    many: dict[str, Any] = {"filterset_fields": list(filters), **common}
    one: dict[str, Any] = dict(common)
    routes = []
    if form and issubclass(form, EditForm):
        many |= {"post": _writer(form, reply, 201), "write_roles": form.roles()}
        one |= {"patch": _writer(form, reply, 200), "write_roles": form.roles()}
    if form and issubclass(form, FactForm):
        routes.append(action(f"{name}/<int:pk>/correct/", model, form, reply))
    return [
        path(f"{name}/", _view(model, reply, (_List,), **many)),
        path(f"{name}/<int:pk>/", _view(model, reply, (_One,), **one)),
        *routes,
    ]


def action(route: str, model: type[Recorded], form: type[ServiceForm], reply: Any, status: int = 201) -> URLPattern:
    """POST a form about the record that the route's `pk` names."""
    post = _writer(form, reply, status, correcting=issubclass(form, FactForm) and form.model is model)
    return path(route, _view(model, reply, post=post, roles=form.roles(), write_roles=form.roles()))


def document(route: str, model: type[Recorded], summary: str) -> URLPattern:
    """GET the file that the plant keeps as a record's `document`."""

    @extend_schema(responses={(200, "application/octet-stream"): bytes}, summary=summary)
    def get(self: RecordView, request: Request, pk: int) -> HttpResponse:
        if attachment := self.get_object().document:
            return download_attachment(attachment)
        raise exceptions.NotFound("No file is kept with this record.")

    return path(route, _view(model, None, (FileView,), get=get, roles=STAFF))


class _List(mixins.ListModelMixin):
    def get(self, request: Request) -> Response:
        return self.list(request)


class _One(mixins.RetrieveModelMixin):
    def get(self, request: Request, pk: int) -> Response:
        return self.retrieve(request)


class Schema(SpectacularAPIView):
    # A person who is logged in may read it in their browser.
    authentication_classes = [TokenAuthentication, SessionAuthentication]
    permission_classes = [HasRole]
    roles = EVERYONE
