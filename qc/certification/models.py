from django.db import models
from django.urls import reverse

from core.ledger.models import Attachment
from core.ledger.records import Recorded
from plant.casts.models import Piece


class Certificate(Recorded):
    """A piece's certificate of compliance. Its PDF is made once, as the piece ships, and kept."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="certificates")
    number = models.CharField(max_length=60, unique=True)
    issued_at = models.DateTimeField("issued")
    carrier = models.CharField("carrier and truck", max_length=150, blank=True)
    document = models.OneToOneField(Attachment, models.PROTECT, related_name="+")

    job_path = "piece__cast__job"
    owners_see = True

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id])
