from typing import Any

from django.contrib.auth import views as auth
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from core.pages.views import page, show
from core.people.access import visible
from core.people.forms import LoginForm
from core.people.models import Owner, Person
from core.roles import EVERYONE, Role

login = auth.LoginView.as_view(template_name="people/login.html", authentication_form=LoginForm)
logout = page(*EVERYONE)(auth.LogoutView.as_view())


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    message = "Too many wrong passwords. Wait five minutes, then try again."
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=429)
    return render(request, "pages/refused.html", {"message": message}, status=429)


@page(Role.MANAGER)
def people(request: HttpRequest) -> HttpResponse:
    listed = visible(Person, request.user).select_related("owner")
    listed = listed.annotate(keys=Count("tokens", filter=Q(tokens__revoked_at=None))).order_by("name")
    return show(request, "people/people.html", people=listed, owners=visible(Owner, request.user))
