"""The Celery app: `celery -A castline.celery worker`, and `beat`."""

import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "castline.settings")
app = Celery("castline")
app.set_default()
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def _keep_the_site_s_log(**more: Any) -> None:
    """With a receiver here, Celery leaves logging as the settings have it."""


@signals.beat_init.connect
def _schedule(sender: Any, **more: Any) -> None:
    from core.background.periodic import beat_schedule

    sender.scheduler.merge_inplace(beat_schedule())
