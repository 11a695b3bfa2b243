from django.db import models
from django.urls import reverse

from core.fields import Quantity, positive
from core.ledger.records import Recorded
from core.units import Measure


def _movement(label: str, default: str, help_text: str = "") -> Quantity:
    return Quantity(label, Measure.LENGTH, "0 in", "4 in", default=default, help_text=help_text)


def _device(label: str, most: str) -> Quantity:
    return Quantity(label, Measure.FORCE, "0.1 kip", most, optional=True)


class Bed(Recorded):
    KINDS = [("abutment", "Abutment"), ("strutted", "Strutted"), ("self-stressing", "Self-stressing form")]

    name = models.CharField(max_length=60, unique=True)
    kind = models.CharField(max_length=20, choices=KINDS, default="abutment")
    length = Quantity("length, chuck to chuck", Measure.SPAN, "10 ft", "2000 ft")
    force_capacity = Quantity("force capacity", Measure.FORCE, "10 kip", "20,000 kip")
    overturning_capacity = Quantity("overturning capacity", Measure.MOMENT, "1 kip·ft", "200,000 kip·ft")
    soffit_height = Quantity("soffit above the overturning axis", Measure.LENGTH, "-120 in", "120 in", default="0 in")
    dead_end_seating = _movement("dead-end seating", "1/8 in", "The values filled in are typical. Measure your own.")
    live_end_seating = _movement("live-end seating", "3/8 in")
    splice_seating = _movement("seating of one splice", "1/8 in")
    shortening = _movement("shortening under load", "0 in", "Of the bed and its abutments.")
    anchor_rod_stretch = _movement("anchor rod stretch", "0 in", "Gang tensioning only.")
    lock_off_seating = _movement("lock-off seating", "1/8 in", "Gang tensioning only.")
    hold_down_per_strand = _device("hold-down capacity, per strand", "100 kip")
    hold_down_total = _device("hold-down capacity, total", "1000 kip")
    hold_up_per_strand = _device("hold-up capacity, per strand", "100 kip")
    hold_up_total = _device("hold-up capacity, total", "1000 kip")
    anchor_spacing = Quantity(
        "anchor spacing", Measure.SPAN, "3 in", "50 ft", optional=True, help_text="Empty if a hold-down fits anywhere."
    )
    first_anchor = Quantity("live end to the first anchor", Measure.SPAN, "0 ft", "200 ft", default="0 ft")

    class Meta:
        ordering = ["name"]
        constraints = [positive("length", "force_capacity", "overturning_capacity", name="bed_sizes")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("bed", args=[self.pk])
