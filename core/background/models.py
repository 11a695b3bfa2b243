from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import models
from django.urls import reverse

from core import clock
from core.fields import one_of
from core.ledger.writing import writing


class State(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class FinishedElsewhere(Exception):
    """Another delivery of the same task got there first."""


class Run(models.Model):
    """One piece of long work, and how far it has got. Only the person who started it sees it."""

    work = models.CharField(max_length=200)
    arguments = models.JSONField()
    title = models.CharField(max_length=200)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    share = models.FloatField(default=0)
    message = models.TextField(blank=True)
    url = models.TextField(blank=True)
    """Where its result is or, if it failed, where to try again."""
    tries = models.PositiveSmallIntegerField(default=0)
    heard_at = models.DateTimeField()

    class Meta:
        constraints = [one_of("status", State, "run_status")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def over(self) -> bool:
        return self.status in (State.DONE, State.FAILED)

    def report(self, share: float, message: str = "") -> None:
        """Move the progress bar, and show that the work is alive. Inside a transaction nobody sees it."""
        Run.objects.filter(pk=self.pk, status=State.RUNNING).update(share=share, message=message, heard_at=clock.now())

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Save the result in here, and set `url`. It is saved once, however often the task is delivered."""
        with writing():
            if Run.objects.filter(pk=self.pk, status=State.DONE).exists():
                raise FinishedElsewhere
            self.message = ""
            yield
            self.status, self.share, self.heard_at = State.DONE, 1, clock.now()
            self.save(update_fields=["status", "share", "heard_at", "url", "message"])
