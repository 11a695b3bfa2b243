from dataclasses import replace

from django.db import models
from django.urls import reverse

from core.fields import Quantity, positive
from core.ledger.records import Recorded
from core.units import Measure
from design import engine


class Rig(Recorded):
    """A truck and its trailer."""

    name = models.CharField(max_length=80, unique=True)
    roll_stiffness = Quantity("roll stiffness", Measure.ROLL_STIFFNESS, "1,000 kip·in/rad", "500,000 kip·in/rad")
    roll_center_height = Quantity("roll centre above the road", Measure.LENGTH, "0 in", "72 in", default="24 in")
    soffit_height = Quantity("soffit above the road", Measure.LENGTH, "12 in", "144 in", default="72 in")
    track = Quantity("track, between the tyres' centres", Measure.LENGTH, "48 in", "240 in", default="72 in")
    max_weight = Quantity("greatest load", Measure.FORCE, "1 kip", "1000 kip", optional=True)

    class Meta:
        ordering = ["name"]
        constraints = [positive("roll_stiffness", "track", name="rig_sizes")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("rig", args=[self.pk])

    def carrying(self, hauling: engine.Hauling) -> engine.Hauling:
        """The same haul, on this rig."""
        limits = [weight for weight in (self.max_weight, hauling.max_weight) if weight is not None]
        return replace(
            hauling,
            roll_stiffness=self.roll_stiffness,
            roll_center_height=self.roll_center_height,
            soffit_height=self.soffit_height,
            track=self.track,
            max_weight=min(limits, default=None),
        )
