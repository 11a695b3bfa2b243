from django.db import models
from django.urls import reverse

from core.fields import Quantity, positive
from core.ledger.records import Fact
from core.units import Measure
from plant.casts.models import Cast, Piece
from plant.resources.models import Instrument, Lot
from qc.pours import calc

AGGREGATES = ("fine", "coarse")


def _weight(label: str, most: str, help_text: str = "", least: str = "1 lb") -> Quantity:
    return Quantity(label, Measure.WEIGHT, least, most, optional=True, help_text=help_text)


def _moisture(label: str) -> Quantity:
    words = "Of its surface-dry weight; below 0 if it soaks water up."
    return Quantity(label, Measure.PERCENT, "-5 %", "15 %", optional=True, help_text=words)


class Batch(Fact):
    cast = models.ForeignKey(Cast, models.PROTECT, related_name="batches")
    ticket = models.CharField("ticket number", max_length=40)
    batched_at = models.DateTimeField("batched at", null=True, blank=True)
    placed_at = models.DateTimeField("placed at")
    finished_at = models.DateTimeField("finished at", null=True, blank=True)
    volume = Quantity("volume", Measure.VOLUME, "0.01 yd³", "200 yd³")
    pieces = models.ManyToManyField(Piece, related_name="batches", verbose_name="went into")
    slump = Quantity("slump or spread", Measure.LENGTH, "0 in", "36 in", optional=True)
    air = Quantity("air content", Measure.PERCENT, "0 %", "25 %", optional=True)
    temperature = Quantity("concrete temperature", Measure.TEMPERATURE, "32 °F", "130 °F", optional=True)
    unit_weight = Quantity("unit weight", Measure.UNIT_WEIGHT, "80 pcf", "200 pcf", optional=True)
    cementitious = _weight("cementitious material", "300,000 lb", "Cement, with any fly ash, slag and silica fume.")
    water = _weight("water", "150,000 lb", "As metered, with any ice.")
    admixture_water = _weight("water in admixtures", "15,000 lb", least="0 lb")
    fine = _weight("fine aggregate", "600,000 lb", "As weighed, damp.")
    fine_moisture = _moisture("free moisture of the fine")
    coarse = _weight("coarse aggregate", "600,000 lb", "As weighed, damp.")
    coarse_moisture = _moisture("free moisture of the coarse")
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
    def free_water(self) -> float:
        weighed = ((getattr(self, name), getattr(self, f"{name}_moisture")) for name in AGGREGATES)
        return sum(calc.free_water(weight, moisture) for weight, moisture in weighed if weight)

    @property
    def total_water(self) -> float | None:
        return self.water + (self.admixture_water or 0) + self.free_water if self.water else None

    @property
    def water_ratio(self) -> float | None:
        water = self.total_water
        return water / self.cementitious if water is not None and self.cementitious else None

    @property
    def yielded(self) -> float | None:
        """The volume that the weights make at the measured unit weight."""
        if not (self.cementitious and self.water and self.fine and self.coarse and self.unit_weight):
            return None
        return (
            self.cementitious + self.water + (self.admixture_water or 0) + self.fine + self.coarse
        ) / self.unit_weight
