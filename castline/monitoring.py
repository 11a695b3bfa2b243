"""What whoever runs the site watches: the health route and the log."""

import json
import logging
from collections.abc import Callable
from datetime import UTC, datetime
from time import perf_counter

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse

Respond = Callable[[HttpRequest], HttpResponse]
log = logging.getLogger("castline.request")


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line)


def watch(get_response: Respond) -> Respond:
    """It comes first, so that the health route answers on any host name, and with the database down."""

    def respond(request: HttpRequest) -> HttpResponse:
        if request.path == "/health/":
            return _health()
        start = perf_counter()
        response = get_response(request)
        if log.isEnabledFor(logging.INFO):
            fields = {
                "method": request.method,
                "path": request.path,
                "status": response.status_code,
                "ms": round(1000 * (perf_counter() - start), 1),
                "user": getattr(getattr(request, "user", None), "username", ""),
            }
            log.info("request", extra={"fields": fields})
        return response

    return respond


def _health() -> HttpResponse:
    """The site goes on without its broker, so only the database decides the status code."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM ledger_chain LIMIT 1")
        database = "up"
    except Error:
        database = "down"
    return JsonResponse({"database": database, "broker": _broker()}, status=200 if database == "up" else 503)


def _broker() -> str:
    if not settings.CELERY_BROKER_URL:
        return "none"
    from kombu.exceptions import OperationalError

    from castline.celery import app

    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError:
        return "down"
    return "up"
