from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from core.fields import Quantity, one_of, positive
from core.ledger.models import Attachment, Signature
from core.ledger.records import Recorded
from core.units import Measure
from plant.resources.calc import Curve, fit_curve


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


class Kind(models.TextChoices):
    JACK = "jack", "Jack with its gauge"
    TESTING_MACHINE = "testing-machine", "Testing machine"
    AIR_METER = "air-meter", "Air meter"
    SCALES = "scales"
    THERMOMETER = "thermometer", "Thermometer or logger"
    REBOUND_HAMMER = "rebound-hammer", "Rebound hammer"


class Instrument(Recorded):
    name = models.CharField(max_length=60, unique=True)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.JACK)
    serial = models.CharField("serial number", max_length=80, blank=True)
    months = models.PositiveSmallIntegerField(
        "months between calibrations",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text="Only where the plant calibrates it more often than the specification asks.",
    )
    retired = models.BooleanField(default=False, help_text="It is no longer used, so no calibration falls due.")

    class Meta:
        ordering = ["name"]
        constraints = [one_of("kind", Kind, "instrument_kind")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.pk])

    def calibration_on(self, day: date) -> "Calibration | None":
        """The last one made by that day, whether or not it still holds."""
        return self.calibrations.filter(calibrated_on__lte=day).order_by("calibrated_on", "pk").last()


class Calibration(Recorded):
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField()
    laboratory = models.CharField(max_length=150, blank=True)
    certificate_number = models.CharField(max_length=80, blank=True)
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    points = models.JSONField(default=list, blank=True)
    """A jack's `gauge` with the `force` measured; of any other instrument, its `reading` with the `standard`."""
    void_from = models.DateField(null=True, blank=True)
    voided_on = models.DateField(null=True, blank=True)
    """Later than `void_from` where a recall reached back."""
    void_reason = models.CharField("why it is void", max_length=200, blank=True)

    def __str__(self) -> str:
        return f"{self.instrument}, calibrated {self.calibrated_on}"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.instrument_id])

    @property
    def curve(self) -> Curve | None:
        """Only a jack has one."""
        if not self.points or "gauge" not in self.points[0]:
            return None
        return fit_curve((point["gauge"], point["force"]) for point in self.points)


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
