"""Who is calling the API, and whether their role may."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from core.ledger.canonical import sha256
from core.people.models import Person, Token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Person, Token]:
        tokens = Token.objects.filter(digest=sha256(key), revoked_at=None, person__is_active=True)
        token = tokens.select_related("person").first()
        if token is None:
            raise exceptions.AuthenticationFailed("This key is not known, or was revoked.")
        return token.person, token


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token KEY`"}


class HasRole(permissions.BasePermission):
    """A view that names no roles is closed to all."""

    message = "Your role may not do this."

    def has_permission(self, request: Request, view: Any) -> bool:
        roles = getattr(view, "roles" if request.method in permissions.SAFE_METHODS else "write_roles", None)
        # A method that the view lacks is answered with 405, to anyone who may read it.
        if not hasattr(view, str(request.method).lower()):
            roles = getattr(view, "roles", None)
        return getattr(request.user, "role", None) in (roles or ())
