"""The site's settings, for a process that kills itself at a chosen moment of its next write."""

import os
import signal

from django.db import transaction
from django.db.models.signals import post_save

from castline.settings import *  # noqa: F403
from castline.settings import CASTLINE_HOME


def _die_if_asked(moment):
    try:
        (CASTLINE_HOME / moment).unlink()
    except FileNotFoundError:
        return
    os.kill(os.getpid(), signal.SIGKILL)


def _on_write(sender, **more):
    if sender._meta.label == "ledger.Entry":
        _die_if_asked("die-before-commit")
        transaction.on_commit(lambda: _die_if_asked("die-after-commit"))


post_save.connect(_on_write)
