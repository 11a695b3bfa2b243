from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.units import Measure
from design.rigs.models import Rig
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
    """The owner's approval of a piece for shipment. It lapses if what they saw is put in doubt, and is given again."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="stamps")
    signature = models.OneToOneField(Signature, models.PROTECT, related_name="+")

    job_path = "piece__cast__job"
    owners_see = True

    def get_absolute_url(self) -> str:
        return reverse("piece-shipping", args=[self.piece_id])


class Load(Recorded):
    """How and when a piece is to ride. It can be changed until shipping is signed."""

    piece = models.OneToOneField(Piece, models.PROTECT, related_name="load")
    rig = models.ForeignKey(Rig, models.PROTECT, related_name="loads")
    overhang = Quantity(
        "front support, from its end",
        Measure.SPAN,
        "0 ft",
        "100 ft",
        help_text="The front is the end that was cast toward the live end.",
    )
    right_overhang = Quantity("rear support, from its end", Measure.SPAN, "0 ft", "100 ft")
    ships_on = models.DateField("day of shipping", db_index=True)
    cross_slope = Quantity(
        "steepest cross slope on the route",
        Measure.PERCENT,
        "0 %",
        "30 %",
        optional=True,
        help_text="It counts only where it is steeper than the design's.",
    )
    route = models.CharField("destination and route", max_length=300, blank=True)

    job_path = "piece__cast__job"
    owners_see = True

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(overhang__gte=0, right_overhang__gte=0), name="load_supports")
        ]

    def __str__(self) -> str:
        return f"Load of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece-shipping", args=[self.piece_id])

    @property
    def overhangs(self) -> tuple[float, float]:
        return self.overhang, self.right_overhang
