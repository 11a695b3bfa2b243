from django.db import models
from django.urls import reverse

from core.fields import Quantity, positive
from core.ledger.records import Fact
from core.units import Measure
from plant.casts.models import Cast, Piece
from plant.resources.models import Instrument, Lot


class Batch(Fact):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="batches")
    ticket = models.CharField("ticket number", max_length=40)
    placed_at = models.DateTimeField("placed at")
    volume = Quantity("volume", Measure.VOLUME, "0.01 yd³", "200 yd³")
    pieces = models.ManyToManyField(Piece, related_name="batches", verbose_name="went into")
    slump = Quantity("slump or spread", Measure.LENGTH, "0 in", "36 in", optional=True)
    air = Quantity("air content", Measure.PERCENT, "0 %", "25 %", optional=True)
    temperature = Quantity("concrete temperature", Measure.TEMPERATURE, "32 °F", "130 °F", optional=True)
    unit_weight = Quantity("unit weight", Measure.UNIT_WEIGHT, "80 pcf", "200 pcf", optional=True)
    cementitious = Quantity("cementitious material", Measure.WEIGHT, "1 lb", "300,000 lb", optional=True)
    water = Quantity(
        "water", Measure.WEIGHT, "1 lb", "150,000 lb", optional=True, help_text="With the aggregates' free moisture."
    )
    lots = models.ManyToManyField(Lot, related_name="batches", blank=True)
    instruments = models.ManyToManyField(Instrument, related_name="batches", blank=True)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["placed_at", "pk"]
        constraints = [*Fact.Meta.constraints, positive("volume", name="batch_volume")]

    def __str__(self) -> str:
        return f"Batch {self.ticket}"

    def get_absolute_url(self) -> str:
        return reverse("cast-pour", args=[self.cast_id])

    @property
    def water_ratio(self) -> float | None:
        return self.water / self.cementitious if self.water and self.cementitious else None
