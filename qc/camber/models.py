from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.records import Fact
from core.units import Measure
from plant.casts.models import Piece


class CamberReading(Fact):
    METHODS = [("string", "String line"), ("level", "Level or laser")]

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="camber_readings")
    measured_at = models.DateTimeField("measured at")
    camber = Quantity("camber", Measure.LENGTH, "-12 in", "24 in", help_text="At midspan; upward is positive.")
    sweep = Quantity("sweep", Measure.LENGTH, "0 in", "12 in", help_text="The greatest offset, to either side.")
    dunnage = Quantity(
        "dunnage, from each end", Measure.SPAN, "0 ft", "60 ft", default="0 ft", help_text="0 if it rests on its ends."
    )
    method = models.CharField(max_length=10, choices=METHODS, default="string")
    in_sun = models.BooleanField("the top flange is warm from the sun", default=False)

    job_path = "piece__cast__job"
    owners_see = True

    class Meta(Fact.Meta):
        ordering = ["measured_at", "pk"]

    def __str__(self) -> str:
        return f"Camber of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id])
