"""Each app brings its own pages (`urls.py`) and API routes (`api.py`)."""

from importlib.util import find_spec

from django.conf import settings
from django.urls import URLResolver, include, path

from core.api.views import Schema

_APPS = [app for app in settings.INSTALLED_APPS if app.split(".")[0] in ("core", "design", "plant", "qc", "castline")]


def _routes(module: str) -> list[URLResolver]:
    names = (f"{app}.{module}" for app in _APPS)
    return [path("", include(name)) for name in names if find_spec(name)]


urlpatterns = [
    *_routes("urls"),
    path("api/v1/", include(_routes("api"))),
    path("api/v1/schema/", Schema.as_view(), name="schema"),
]
