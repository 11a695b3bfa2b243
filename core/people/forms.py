from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import AuthenticationForm
from django.urls import reverse

from core.pages.fields import PasswordField
from core.pages.forms import EditForm, ServiceForm, SignForm
from core.people import services
from core.people.models import Owner, Person, Plant


class LoginForm(AuthenticationForm):
    error_messages = {**AuthenticationForm.error_messages, "invalid_login": "The username or the password is wrong."}

    def clean_username(self) -> str:
        # One spelling, so that tries in other letter cases count toward one lock-out.
        typed: str = self.cleaned_data["username"]
        return Person.objects.filter(username__iexact=typed).values_list("username", flat=True).first() or typed


class PlantForm(EditForm):
    service = services.save_plant
    model = Plant
    names = ("name", "time_zone", "units")
    time_zone = forms.ChoiceField(
        choices=lambda: [(zone, zone) for zone in sorted(available_timezones())],
        help_text="Times are typed and shown in this zone.",
    )


class OwnerForm(EditForm):
    intro = "The agency or company that buys a job's pieces and audits their records."
    service = services.save_owner
    subject_name = "owner"
    model = Owner
    names = ("name",)


class PersonForm(EditForm):
    service = services.save_person
    subject_name = "person"
    model = Person
    names = ("username", "name", "role", "owner", "email", "password", "is_active")
    password = PasswordField(new=True, help_text="At least 10 characters. They should change it at once.")

    def prepare(self) -> None:
        super().prepare()
        self.initial.pop("password", None)
        self.initial.setdefault("role", self.request.GET.get("role"))
        if self.subject:
            self.fields["username"].disabled = True
            self.fields["password"].required = False
            self.fields["password"].help_text = "Leave empty to keep it."


class RevokeForm(ServiceForm):
    title = "Revoke API keys"
    intro = "Every API key of this person stops working at once."
    button = "Revoke"
    done = "The keys are revoked."
    service = services.revoke_tokens
    subject_name = "person"


class PasswordForm(SignForm):
    title = "Change your password"
    intro = "Your password is also your signature. Tell it to nobody."
    button = "Change password"
    done = "Your password is changed."
    service = services.change_password
    seen = None  # type: ignore[assignment]
    new_password = PasswordField(new=True, help_text="At least 10 characters.")
    password_again = PasswordField(new=True, label="New password again")

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.pop("password_again", None) != self.cleaned_data.get("new_password"):
            self.add_error("password_again", "The two new passwords differ.")
        return self.cleaned_data

    def next_url(self, saved: Person) -> str:
        update_session_auth_hash(self.request, saved)
        return reverse("home")
