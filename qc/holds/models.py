from django.db import models
from django.urls import reverse

from core.ledger.models import Signature
from core.ledger.records import Recorded
from plant.casts.models import Cast, Hold, Piece


class SignOff(Recorded):
    """A signed hold point. A line is poured and released as one; each piece ships by itself."""

    hold = models.CharField(max_length=10, choices=Hold)
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="sign_offs")
    piece = models.OneToOneField(Piece, models.PROTECT, null=True, blank=True, related_name="sign_off")
    signature = models.OneToOneField(Signature, models.PROTECT, related_name="+")

    job_path = "cast__job"
    owners_see = True

    class Meta:
        verbose_name = "sign-off"
        constraints = [
            models.UniqueConstraint(fields=["cast", "hold"], condition=models.Q(piece=None), name="cast_signed_once"),
            models.CheckConstraint(
                condition=models.Q(hold=Hold.SHIPPING, piece__isnull=False)
                | models.Q(hold__in=(Hold.PRE_POUR, Hold.RELEASE), piece=None),
                name="sign_off_subject",
            ),
        ]

    def get_absolute_url(self) -> str:
        if self.piece_id:
            return reverse("piece-shipping", args=[self.piece_id])
        return reverse(f"cast-{self.hold}", args=[self.cast_id])


class Stamp(Recorded):
    """The owner's approval of a piece for shipment."""

    piece = models.OneToOneField(Piece, models.PROTECT, related_name="stamp")
    signature = models.OneToOneField(Signature, models.PROTECT, related_name="+")

    job_path = "piece__cast__job"
    owners_see = True

    def get_absolute_url(self) -> str:
        return reverse("piece-shipping", args=[self.piece_id])
