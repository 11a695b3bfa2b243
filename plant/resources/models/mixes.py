from django.db import models
from django.urls import reverse

from core.fields import Quantity
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.units import Measure


class Mix(Recorded):
    """One revision of a mix. It never changes: a change is the next revision, which needs its own approval."""

    name = models.CharField(max_length=60)
    revision = models.PositiveSmallIntegerField(default=1)
    description = models.TextField(max_length=2000, blank=True, help_text="Materials and proportions.")
    water_ratio = Quantity("greatest w/cm", Measure.RATIO, "0.2", "0.7")
    least_slump = Quantity("least slump or spread", Measure.LENGTH, "0 in", "36 in")
    greatest_slump = Quantity("greatest slump or spread", Measure.LENGTH, "0 in", "36 in")
    air = Quantity("target air content", Measure.PERCENT, "0 %", "12 %")
    water_content = Quantity(
        "water",
        Measure.CONTENT,
        "100 lb/yd³",
        "600 lb/yd³",
        optional=True,
        help_text="With the aggregates' free moisture. Each batch's water is checked against it.",
    )
    strength = Quantity("specified strength", Measure.STRENGTH, "2,000 psi", "20,000 psi", optional=True)
    initial_set = Quantity(
        "time to initial set", Measure.HOURS, "0.5 h", "24 h", optional=True, help_text="No heat is allowed before it."
    )
    datum = Quantity("datum temperature", Measure.TEMPERATURE, "-20 °C", "15 °C", default="0 °C")
    reference = Quantity("reference temperature", Measure.TEMPERATURE, "15 °C", "30 °C", default="20 °C")
    activation = Quantity(
        "activation constant Q, in kelvin",
        Measure.COUNT,
        "2000",
        "10,000",
        default="5000",
        help_text="5000 is a plant default, confirm against your specification.",
    )
    superseded = models.BooleanField(default=False)
    approval = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["name", "revision"]
        constraints = [
            models.UniqueConstraint(fields=["name", "revision"], name="mix_revision"),
            models.CheckConstraint(condition=models.Q(least_slump__lte=models.F("greatest_slump")), name="mix_slump"),
        ]

    def __str__(self) -> str:
        return f"{self.name}, revision {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("mix", args=[self.pk])

    @property
    def status(self) -> str:
        return "superseded" if self.superseded else "approved" if self.approval_id else "waiting"
