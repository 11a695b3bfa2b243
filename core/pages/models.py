from django.db import models


class Submission(models.Model):
    """A form that was saved, so that the same form sent again is answered and not saved again."""

    key = models.CharField(max_length=64, primary_key=True)
    kind = models.CharField(max_length=60)
    record_id = models.PositiveBigIntegerField()
    at = models.DateTimeField()
