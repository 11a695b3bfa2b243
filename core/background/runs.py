"""Starting long work, and seeing that it gets done."""

import logging
from collections.abc import Callable
from datetime import timedelta
from threading import Thread
from typing import Any

from celery import shared_task
from django.conf import settings
from django.db import connection, transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError

from core import clock
from core.background.models import FinishedElsewhere, Run, State
from core.errors import CastlineError
from core.people.models import Person, Plant

SILENCE = timedelta(minutes=3)
"""Work that has not reported for this long is taken to have died with its process."""
MOST_TRIES = 3
log = logging.getLogger(__name__)


def start(work: Callable[..., None], /, *, by: Person, title: str, url: str = "", **arguments: Any) -> Run:
    """Call `work(run, **arguments)` once this transaction commits. It is a module's function; the rest is JSON."""
    name = f"{work.__module__}.{work.__name__}"
    run = Run.objects.create(work=name, arguments=arguments, title=title[:200], by=by, url=url, heard_at=clock.now())
    transaction.on_commit(lambda: _hand_over(run.pk))
    return run


def _hand_over(pk: int) -> None:
    if settings.CELERY_BROKER_URL:
        try:
            perform.delay(pk)
            return
        except OperationalError:
            log.warning("The broker is down, so run %s is done in this process.", pk)
    Thread(target=_perform_here, args=[pk], daemon=True).start()


def _perform_here(pk: int) -> None:
    try:
        perform(pk)
    finally:
        connection.close()


def _due() -> Q:
    return Q(status=State.WAITING) | Q(status=State.RUNNING, heard_at__lt=clock.now() - SILENCE)


@shared_task(name="castline.perform")
def perform(pk: int) -> None:
    if not Run.objects.filter(_due(), pk=pk).update(status=State.RUNNING, heard_at=clock.now(), tries=F("tries") + 1):
        return
    run = Run.objects.select_related("by").get(pk=pk)
    if run.tries > MOST_TRIES:
        _fail(run, f"It was cut off {MOST_TRIES} times, and is given up. Nothing was saved.")
        return
    try:
        with timezone.override(Plant.current().zone):
            import_string(run.work)(run, **run.arguments)
        if not run.over:
            with run.finishing():
                pass
    except FinishedElsewhere:
        pass
    except CastlineError as error:
        _fail(run, error.message)
    except Exception:
        log.exception("Run %s failed.", pk)
        _fail(run, "Castline hit a fault, which is in the server's log. Nothing was saved.")


def _fail(run: Run, message: str) -> None:
    Run.objects.filter(pk=run.pk, status=State.RUNNING).update(status=State.FAILED, message=message)


def catch_up() -> None:
    """Do the work that no process has in hand: its message was lost, or its worker died."""
    for pk in list(Run.objects.filter(_due()).order_by("pk").values_list("pk", flat=True)):
        perform(pk)
