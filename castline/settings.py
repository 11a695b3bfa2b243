"""Settings. A first run needs none; docs/running.md lists the environment variables."""

import os
from datetime import timedelta
from importlib.metadata import version
from typing import Any

import dj_database_url

from castline.home import DATABASE, home, secret_key

CASTLINE_HOME = home()
SECRET_KEY = secret_key(CASTLINE_HOME)
DEBUG = os.environ.get("CASTLINE_DEBUG") == "1"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *os.environ.get("CASTLINE_HOSTS", "").replace(",", " ").split()]

if os.environ.get("CASTLINE_HTTPS") == "1":
    # A proxy in front ends TLS, and must be the only way to reach this process.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
    "core.ledger",
    "core.people",
    "core.pages",
    "core.background",
    "core.imports",
    "design.profiles",
    "design.rigs",
    "design.jobs",
    "design.marks",
    "plant.resources",
    "plant.casts",
    "plant.stressing",
    "qc.nonconformance",
    "qc.tensioning",
    "qc.pours",
    "qc.curing",
    "qc.cylinders",
    "qc.camber",
    "qc.tolerances",
    "qc.recalls",
    "qc.holds",
    "qc.audits",
    "qc.certification",
    "castline.dashboard",
    "castline.onboarding",
]

MIDDLEWARE = [
    "castline.monitoring.watch",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.pages.middleware.guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.pages.middleware.RouteRules",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "castline.urls"
WSGI_APPLICATION = "castline.wsgi.application"
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "core.pages.context.plant",
            ],
            "builtins": ["core.pages.templatetags.castline"],
        },
    }
]

_SQLITE: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": CASTLINE_HOME / DATABASE,
}
_url = os.environ.get("DATABASE_URL")
DATABASES: dict[str, Any] = {"default": dj_database_url.parse(_url) if _url else _SQLITE}
if DATABASES["default"]["ENGINE"] == _SQLITE["ENGINE"]:
    # Immediate transactions queue the writers; a full sync keeps what was acknowledged through a power cut.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "people.Person"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
SESSION_COOKIE_AGE = 14 * 3600

# Tablets share one address, so a lock applies to a person and an address together.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "core.people.views.locked_out"
AXES_VERBOSE = False

CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL", "")
# A request must not wait on a broker that is down: core.background then does the work itself.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_IGNORE_RESULT = True

EMAIL_HOST = os.environ.get("EMAIL_HOST", "")
"""Empty where no mail is to be sent."""
EMAIL_PORT = int(os.environ.get("EMAIL_PORT") or 587)
EMAIL_HOST_USER = os.environ.get("EMAIL_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("EMAIL_PASSWORD", "")
EMAIL_USE_TLS = os.environ.get("EMAIL_TLS", "1") == "1"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("EMAIL_FROM", "castline@localhost")

TIME_ZONE = "UTC"
USE_I18N = False
FORMAT_MODULE_PATH = "core.pages.formats"

# Static files are served from the installed packages, so there is no collecting step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

DATA_UPLOAD_MAX_NUMBER_FIELDS = 2000

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["core.api.access.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["core.api.access.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["core.api.lists.Filters", "core.api.lists.ChangedSince"],
    "DEFAULT_PAGINATION_CLASS": "core.api.lists.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Castline",
    "DESCRIPTION": "Numbers are in kip, inch, ksi, °C and hours. A quantity may also be sent as text with its unit.",
    "VERSION": version("castline"),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": ["core.api.schema.add_refusals"],
}

_JSON = os.environ.get("CASTLINE_LOG") == "json"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"},
        "json": {"class": "castline.monitoring.JsonLines"},
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json" if _JSON else "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "castline": {"level": "INFO" if _JSON else "WARNING"},
        "django": {"handlers": []},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
