from django.db import models
from django.urls import reverse

from core.fields import Quantity, one_of, positive
from core.ledger.models import Attachment
from core.ledger.records import Recorded
from core.units import Measure


class Condition(models.TextChoices):
    CLEAN = "clean"
    LIGHT_RUST = "light-rust", "Light rust, no pits"
    PITTED = "pitted", "Pitted: not to be used"
    DAMAGED = "damaged", "Nicked, kinked, burnt or oily: not to be used"


FIT_CONDITIONS = (Condition.CLEAN, Condition.LIGHT_RUST)


class Pack(Recorded):
    """A pack of strand, with the values of its mill certificate."""

    number = models.CharField("pack number", max_length=60, unique=True)
    supplier = models.CharField(max_length=150, blank=True)
    heat = models.CharField("heat number", max_length=60)
    diameter = Quantity("nominal diameter", Measure.FINE_LENGTH, "0.25 in", "0.75 in")
    grade = Quantity("grade", Measure.STEEL_STRESS, "230 ksi", "320 ksi", default="270 ksi")
    area = Quantity("area", Measure.STEEL_AREA, "0.03 in²", "0.35 in²")
    modulus = Quantity("modulus", Measure.MODULUS, "26,000 ksi", "31,000 ksi")
    certificate_number = models.CharField(
        "mill certificate number", max_length=80, blank=True, help_text="Pre-pour needs this, or the file."
    )
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    in_use = models.BooleanField(default=False)
    """Whether a signed sheet rests on its values."""
    condition = models.CharField(max_length=12, choices=Condition, default=Condition.CLEAN)
    length_left = Quantity(
        "length left",
        Measure.SPAN,
        "0 ft",
        "200,000 ft",
        optional=True,
        help_text="Each cast's strand is taken off at its first reading. Empty if it is not tracked.",
    )
    recalled = models.BooleanField(default=False)

    class Meta:
        verbose_name = "strand pack"
        constraints = [positive("diameter", "grade", "area", "modulus", name="pack_values")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("pack", args=[self.pk])

    @property
    def state(self) -> str:
        if self.recalled:
            return "recalled"
        return "unfit" if self.condition not in FIT_CONDITIONS else "used up" if self.length_left == 0 else "in stock"

    def of_its_heat(self) -> "models.QuerySet[Pack]":
        return Pack.objects.filter(heat__iexact=self.heat)

    @classmethod
    def usable(cls) -> "models.QuerySet[Pack]":
        return cls.objects.filter(recalled=False, condition__in=FIT_CONDITIONS).exclude(length_left=0)


class Material(models.TextChoices):
    CEMENT = "cement"
    SUPPLEMENTARY = "supplementary", "Fly ash, slag or silica fume"
    AGGREGATE = "aggregate"
    ADMIXTURE = "admixture"
    BAR = "bar", "Reinforcing steel"
    HARDWARE = "hardware", "Inserts, plates or lifting devices"


class Lot(Recorded):
    """A delivery of a material other than strand."""

    material = models.CharField(max_length=20, choices=Material)
    number = models.CharField("lot number", max_length=60)
    supplier = models.CharField(max_length=150, blank=True)
    certificate_number = models.CharField(max_length=80, blank=True)
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    in_stock = models.BooleanField(default=True, help_text="Only these are offered when a batch is logged.")
    recalled = models.BooleanField(default=False)

    class Meta:
        ordering = ["material", "number"]
        constraints = [
            one_of("material", Material, "lot_material"),
            models.UniqueConstraint(
                fields=["material", "supplier", "number"],
                name="lot_once",
                violation_error_message="This lot is on record already.",
            ),
            models.CheckConstraint(condition=~models.Q(recalled=True, in_stock=True), name="lot_recalled"),
        ]

    def __str__(self) -> str:
        return f"{self.get_material_display()} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("lot", args=[self.pk])

    @property
    def state(self) -> str:
        return "recalled" if self.recalled else "in stock" if self.in_stock else "used up"
