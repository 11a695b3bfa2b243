from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.records import Fact
from core.units import Measure
from plant.stressing.models import Sheet


class Temperatures(Fact):
    """The morning's temperatures, which set the targets of the readings that follow."""

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="temperatures")
    strand = Quantity("strand, now", Measure.TEMPERATURE, "-40 °F", "160 °F")
    concrete = Quantity("concrete, as it will be placed", Measure.TEMPERATURE, "35 °F", "120 °F")

    job_path = "sheet__cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]
        verbose_name = "temperature entry"

    def __str__(self) -> str:
        return f"Temperatures for {self.sheet.cast}"

    def get_absolute_url(self) -> str:
        return reverse("cast-strands", args=[self.sheet.cast_id])


class StrandReading(Fact):
    """One attempt at one strand. Every attempt is kept."""

    BASES = [("gross", "Before seating"), ("net", "After seating")]

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="readings")
    temperatures = models.ForeignKey(Temperatures, models.PROTECT, null=True, blank=True, related_name="+")
    strand = models.PositiveSmallIntegerField()
    gauge = Quantity("gauge", Measure.GAUGE, "0 psi", "30,000 psi")
    elongation = Quantity("elongation", Measure.LENGTH, "0 in", "200 in")
    basis = models.CharField("elongation read", max_length=5, choices=BASES, default="gross")
    broken_wires = models.PositiveSmallIntegerField(default=0)
    dead_end_force = Quantity("dead-end force", Measure.FORCE, "0 kip", "200 kip", optional=True)
    read_at = models.DateTimeField()

    job_path = "sheet__cast__job"

    class Meta(Fact.Meta):
        ordering = ["read_at", "pk"]
        constraints = [
            *Fact.Meta.constraints,
            models.CheckConstraint(
                condition=models.Q(broken_wires__lte=7),
                name="reading_wires",
                violation_error_message="A strand has seven wires.",
            ),
        ]

    def __str__(self) -> str:
        return f"Strand {self.strand} of {self.sheet.cast}"

    def get_absolute_url(self) -> str:
        return reverse("cast-strands", args=[self.sheet.cast_id])
