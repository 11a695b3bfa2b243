from django.conf import settings
from django.db import models

from core.ledger.models import Attachment, Chained


class Staged(models.Model):
    """A file that is being previewed. It is thrown away after a day."""

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    at = models.DateTimeField(db_index=True)


class Import(Chained):
    """A file whose rows were saved, with how it was read."""

    kind = models.CharField(max_length=200)
    subject = models.CharField(max_length=80, blank=True)
    original = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    choices = models.JSONField(blank=True)
    saved = models.JSONField()
    """The kind and id of each record made, with the line that it came from."""
    imported_at = models.DateTimeField()
