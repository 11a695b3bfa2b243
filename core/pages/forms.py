"""Forms over services. A page and the API parse their input with the same form, and call the same service."""

import re
import uuid
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar, Self

from django import forms
from django.apps import apps
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.html import format_html

from core import clock
from core.errors import BadInput, CastlineError, Forbidden
from core.ledger import canonical
from core.ledger.records import Recorded
from core.ledger.signing import confirm
from core.ledger.writing import Stale, gathering_warnings, writing
from core.pages import display, fields, fitting
from core.pages.models import Submission
from core.roles import Role

_MOST_WARNINGS = 4


class ServiceForm(forms.Form):
    """Its cleaned fields are the service's keywords. `subject` is the record that the URL names."""

    title = ""
    intro = ""
    button = "Save"
    done = "Saved."
    offline = False
    """For the yard: what is typed is kept on the tablet, and sent when the network is back."""
    service: ClassVar[Callable[..., Any]]
    subject_name: ClassVar[str] = ""
    """The service's keyword for the subject."""
    model: ClassVar[type[Recorded]]
    names: ClassVar[tuple[str, ...]] = ()
    """The fields in their order. Those that the form does not declare are made from `model`."""
    headings: ClassVar[Mapping[str, str]] = {}
    """A heading to stand above each of these fields."""
    needed: ClassVar[Mapping[str, str]] = {}
    """What to say in place of "optional", of a field that may be left empty now but that a later step needs."""

    def __init__(self, request: HttpRequest, subject: Any = None, data: Any = None, *, api: bool = False) -> None:
        self.request, self.subject, self.api = request, subject, api
        self.by: Any = request.user
        self.system = display.system_of(subject)
        self.refusal: CastlineError | None = None
        super().__init__(data, None if data is None else request.FILES, label_suffix="")
        self.key = str(request.headers.get("Idempotency-Key", "") if api else self.data.get("submission", ""))
        self.fields = self.all_fields() | self.fields
        self.order_fields(self.names)
        self.prepare()
        fitting.fit(self, None if api else self.system)

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        wanted = [name for name in cls.names if name not in cls.base_fields]
        made = fitting.fields_of(cls.model, wanted) if wanted else {}
        return made | cls.base_fields

    @classmethod
    def of(cls, request: HttpRequest, subject: Any = None) -> Self:
        return cls(request, subject, request.POST if request.method == "POST" else None)

    @classmethod
    def roles(cls) -> tuple[Role, ...]:
        return tuple(cls.service.roles)  # type: ignore[attr-defined]

    @property
    def allowed(self) -> bool:
        return self.by.role in self.roles()

    @property
    def next_key(self) -> str:
        return self.key or uuid.uuid4().hex

    def prepare(self) -> None:
        """Narrow the choices and set initial values, for this subject."""

    def arguments(self) -> dict[str, Any]:
        subject = {self.subject_name: self.subject} if self.subject_name else {}
        return {"by": self.by, **subject, **self.cleaned_data}

    def next_url(self, saved: Any) -> str:
        return str(saved.get_absolute_url())

    def clean(self) -> dict[str, Any]:
        for name, field in self.fields.items():
            if isinstance(field, fields.MomentField) and self.cleaned_data.get(name, 0) is None and self.typed_at:
                self.cleaned_data[name] = self.typed_at
        return self.cleaned_data

    @property
    def typed_at(self) -> datetime | None:
        """When an entry that waited on a tablet was made. The tablet gives its age, since its clock may be wrong."""
        age = str(self.request.headers.get("X-Outbox-Age") or self.data.get("outbox_age", ""))
        waited = self.offline and re.fullmatch(r"[0-9]{1,7}", age) and int(age) >= 60
        return clock.now() - timedelta(seconds=int(age)) if waited else None

    def save(self) -> Any:
        """The saved record, or None with the reasons in `errors`. A form sent twice is saved once."""
        valid = self.is_valid()
        key = self._fingerprint()
        with writing():
            if earlier := Submission.objects.filter(key=key).first():
                return apps.get_model(earlier.kind)._default_manager.get(pk=earlier.record_id)
            if not valid:
                return None
            try:
                with transaction.atomic():
                    saved = type(self).service(**self.arguments())
            except Forbidden as error:
                raise PermissionDenied(error.message) from None
            except CastlineError as error:
                if self.subject is not None:
                    self.subject.refresh_from_db()
                self.refuse(error)
                return None
            if key:
                Submission.objects.create(key=key, kind=saved._meta.label_lower, record_id=saved.pk, at=clock.now())
            return saved

    def respond(self) -> HttpResponse | None:
        """For a page: the redirect once the form is saved, or None while it is still to be shown."""
        if not self.is_bound:
            return None
        if not self.allowed:
            raise PermissionDenied
        outbox = self.request.headers.get("X-Outbox")
        if outbox not in (None, str(self.by.pk)):
            return HttpResponse("Another person typed this entry.", "text/plain", status=401)
        with gathering_warnings() as warnings:
            saved = self.save()
        if saved is None:
            self._show_when_typed()
            return None
        if self.done and not (outbox and self.typed_at):
            messages.success(self.request, self.done)
        self._warn([(row, words) for row, words in warnings.items() if row != saved])
        url = self.next_url(saved)
        return HttpResponse(status=204, headers={"Location": url}) if outbox else redirect(url)

    def _warn(self, warnings: list[tuple[Any, str]]) -> None:
        for row, words in warnings[:_MOST_WARNINGS]:
            messages.warning(self.request, format_html('<a href="{}">{}</a> {}', row.get_absolute_url(), row, words))
        if (more := len(warnings) - _MOST_WARNINGS) > 0:
            messages.warning(self.request, f"And {more} more.")

    def _show_when_typed(self) -> None:
        for name, field in self.fields.items():
            if isinstance(field, fields.MomentField) and self.typed_at and not self.data.get(name):
                self.resend(name, f"{timezone.localtime(self.typed_at):%Y-%m-%dT%H:%M}")

    def refuse(self, error: CastlineError) -> None:
        self.refusal = error
        name, message = error.field, error.message
        row = re.fullmatch(r"(\w+)\[(\d+)\](?:\.(\w+))?.*", name)
        if row and isinstance(rows := self.fields.get(row[1]), fields.RowsField):
            column = f", {rows.columns[row[3]].label}" if row[3] in rows.columns else ""
            name, message = row[1], f"Row {row[2]}{column}: {message}"
        name = name.replace(".", "_")
        self.add_error(*((name, message) if name in self.fields else (None, str(error))))

    def resend(self, name: str, value: str) -> None:
        """Change a hidden value for the next try."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[name] = value

    def _fingerprint(self) -> str:
        # What was typed is part of it: going back, changing a value and saving is a new entry.
        if not self.key:
            return ""
        typed = {name: str(self[name].data) for name in self.fields if "password" not in name}
        return canonical.digest([self.by.pk, self.request.path, self.key, typed])


class EditForm(ServiceForm):
    """Adds a record, or changes the subject unless someone else has changed it meanwhile."""

    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        noun = self.model._meta.verbose_name
        self.title = self.title or (f"Edit {noun}" if self.subject else f"New {noun}")
        if self.subject:
            self.initial = {**forms.model_to_dict(self.subject, self.names), "version": self.subject.version}

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Stale) and not self.api:
            for name, saved in forms.model_to_dict(self.subject, list(self.cleaned_data)).items():
                typed = self.cleaned_data[name]
                hidden = isinstance(self.fields[name], fields.UploadField | fields.PasswordField)
                if getattr(typed, "pk", typed) != saved and not hidden:
                    now = display.text(self.subject, name, self.system)
                    self.add_error(name, f"Now saved as: {now}. Keep the right one and save again.")
            self.resend("version", self.subject.version)


class FactForm(ServiceForm):
    """Records a fact about the subject or, where the subject is such a fact, corrects it."""

    reason = forms.CharField(
        label="Reason for the correction", max_length=500, help_text="The old entry stays on record."
    )

    def prepare(self) -> None:
        self.corrects = self.subject if isinstance(self.subject, self.model) else None
        self.parent = getattr(self.corrects, self.subject_name) if self.corrects else self.subject
        if self.corrects:
            self.title = f"Correct {self.model._meta.verbose_name}"
            self.initial = forms.model_to_dict(self.corrects, self.names)
        else:
            del self.fields["reason"]

    def clean(self) -> dict[str, Any]:
        # The form shows minutes, and an untouched time must keep its seconds.
        for name, field in self.fields.items():
            if self.corrects and isinstance(field, fields.MomentField) and name in self.cleaned_data:
                typed, stored = self.cleaned_data[name], getattr(self.corrects, name)
                if typed is None or (stored and typed.timestamp() == stored.timestamp() // 60 * 60):
                    self.cleaned_data[name] = stored
        return super().clean()

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), self.subject_name: self.parent, "corrects": self.corrects}


class SignForm(ServiceForm):
    """Asks for the password again, and signs only what the page showed."""

    button = "Sign"
    done = "Signed."
    signs = True
    password = fields.PasswordField(label="Your password")
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def showing(self, frozen: Mapping[str, Any]) -> Self:
        self.initial["seen"] = canonical.digest(frozen)
        if self.is_bound:
            self.resend("seen", self.initial["seen"])
        return self

    def clean_password(self) -> str:
        try:
            self.signer = confirm(self.by, self.cleaned_data["password"], self.request)
        except BadInput as error:
            raise forms.ValidationError(error.message) from None
        return ""

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        del given["by"], given["password"]
        return {"signer": self.signer, **given}
