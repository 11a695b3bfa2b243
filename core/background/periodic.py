"""Work that comes round by the clock. Each app lists its own in `tasks.py`."""

import logging
from collections.abc import Callable
from threading import Event
from time import monotonic
from typing import Any

from celery import shared_task
from django.db import connection
from django.utils import timezone
from django.utils.module_loading import autodiscover_modules

from core.people.models import Plant

_rounds: dict[str, tuple[Callable[[], None], float]] = {}
log = logging.getLogger(__name__)


def every(*, minutes: float) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """The function must be safe to run twice, and in two processes at once."""

    def register(work: Callable[[], None]) -> Callable[[], None]:
        _rounds[f"{work.__module__}.{work.__name__}"] = work, 60 * minutes
        return work

    return register


def rounds() -> dict[str, tuple[Callable[[], None], float]]:
    autodiscover_modules("tasks")
    return _rounds


@shared_task(name="castline.round")
def do_round(name: str) -> None:
    with timezone.override(Plant.current().zone):
        rounds()[name][0]()


def beat_schedule() -> dict[str, Any]:
    return {
        name: {"task": do_round.name, "args": [name], "schedule": seconds, "options": {"expires": seconds}}
        for name, (_, seconds) in rounds().items()
    }


def keep_doing(stop: Event) -> None:
    """Stands in for Celery's beat and worker where there is no broker."""
    due = dict.fromkeys(rounds(), monotonic())
    while not stop.wait(max(0, min(due.values()) - monotonic())):
        name = min(due, key=due.__getitem__)
        try:
            do_round(name)
        except Exception:
            log.exception("The periodic work %s failed.", name)
        finally:
            connection.close()
        due[name] = monotonic() + _rounds[name][1]
