from dataclasses import replace

from django.db import models
from django.urls import reverse

from core.fields import Quantity, one_of, positive
from core.ledger.records import Fact, Recorded
from core.units import Measure
from design import engine
from design.rigs import calc


class Rig(Recorded):
    """A truck and its trailer."""

    name = models.CharField(max_length=80, unique=True)
    roll_stiffness = Quantity(
        "roll stiffness",
        Measure.ROLL_STIFFNESS,
        "1,000 kip·in/rad",
        "500,000 kip·in/rad",
        help_text="Of the tractor and the trailer together. A tilt test replaces it.",
    )
    roll_center_height = Quantity("roll centre above the road", Measure.LENGTH, "0 in", "72 in", default="24 in")
    soffit_height = Quantity("soffit above the road", Measure.LENGTH, "12 in", "144 in", default="72 in")
    track = Quantity("track, between the tyres' centres", Measure.LENGTH, "48 in", "240 in", default="72 in")
    max_weight = Quantity("greatest load", Measure.WEIGHT, "1,000 lb", "1,000,000 lb", optional=True)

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

    def latest_tests(self) -> list["TiltTest"]:
        """The newest of each vehicle."""
        tests = TiltTest.current(rig=self).order_by("tested_on", "pk")
        return list({test.vehicle: test for test in tests}.values())

    def measured_stiffness(self) -> float | None:
        """A vehicle that has not been tested counts for nothing."""
        return sum(test.roll_stiffness for test in self.latest_tests()) or None


class Vehicle(models.TextChoices):
    TRACTOR = "tractor"
    TRAILER = "trailer"


class TiltTest(Fact):
    """One end of a beam set off centre on one vehicle, to measure its roll stiffness (BDM 8.10.3)."""

    rig = models.ForeignKey(Rig, models.PROTECT, related_name="tilt_tests")
    vehicle = models.CharField(max_length=10, choices=Vehicle)
    tested_on = models.DateField()
    load = Quantity("weight on the vehicle", Measure.FORCE, "2 kip", "500 kip")
    gauge = Quantity("distance between the measuring points", Measure.LENGTH, "24 in", "240 in")
    readings = models.JSONField()
    """Each has the keys of a `calc.Reading`."""
    roll_stiffness = Quantity("roll stiffness", Measure.ROLL_STIFFNESS, "1,000 kip·in/rad", "250,000 kip·in/rad")

    class Meta(Fact.Meta):
        constraints = [
            *Fact.Meta.constraints,
            one_of("vehicle", Vehicle, "tilt_test_vehicle"),
            positive("load", "gauge", "roll_stiffness", name="tilt_test_sizes"),
        ]

    def __str__(self) -> str:
        return f"Tilt test of the {self.vehicle} of {self.rig}"

    def get_absolute_url(self) -> str:
        return reverse("rig", args=[self.rig_id])

    @property
    def tilts(self) -> list[calc.Tilt]:
        return calc.tilts(self.load, self.gauge, [calc.Reading(**reading) for reading in self.readings])
