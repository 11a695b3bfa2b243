"""What holds for every request: a size limit, the plant's time zone, a log-in and a role."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView

from core.errors import Refused
from core.people.models import Plant

LARGEST_REQUEST = 256 * 1024 * 1024
POLICY = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'"

Respond = Callable[[HttpRequest], HttpResponse]


def guard(get_response: Respond) -> Respond:
    def respond(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if str(length).isdecimal() and int(length) > LARGEST_REQUEST:
            return JsonResponse({"detail": f"The request is larger than {LARGEST_REQUEST >> 20} MB."}, status=413)
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return JsonResponse({"detail": "The address holds a null character."}, status=400)
        with Plant.read_once() as plant, timezone.override(plant.zone):
            response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        # Tablets are shared, and the Back button must not show the last person's pages.
        add_never_cache_headers(response)
        return response

    return respond


class RouteRules(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        # The API asks for its key and the role in core.api.access.
        if issubclass(getattr(view, "cls", object), APIView) or not getattr(view, "login_required", True):
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if getattr(request.user, "role", None) not in getattr(view, "roles", ()):
            raise PermissionDenied
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return render(request, "pages/refused.html", {"message": error.message}, status=409)
        return None
