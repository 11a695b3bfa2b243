from django.conf import settings
from django.db import models
from django.urls import reverse

from core.ledger.records import Recorded
from plant.resources.models import Instrument, Lot, Pack
from qc.nonconformance.models import UNSETTLED, NonConformance

Suspect = Instrument | Pack | Lot
TOPIC = "recall."


class Recall(Recorded):
    """An instrument, a strand pack or a lot was found to be wrong. Each cast that it touched has a non-conformance."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True, related_name="recalls")
    pack = models.ForeignKey(Pack, models.PROTECT, null=True, blank=True, related_name="recalls")
    lot = models.ForeignKey(Lot, models.PROTECT, null=True, blank=True, related_name="recalls")
    since = models.DateField(
        "wrong since", null=True, blank=True, help_text="If you do not know, the day it was last known to be right."
    )
    whole_heat = models.BooleanField("recall every pack of this heat", default=False)
    reason = models.CharField("what was found", max_length=500, help_text="Owners read this on their pieces.")
    raised_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField("raised")

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(instrument__isnull=False, since__isnull=False, pack=None, lot=None)
                | models.Q(instrument=None, pack__isnull=False, lot=None)
                | models.Q(instrument=None, pack=None, lot__isnull=False),
                name="recall_of_one",
            )
        ]

    def __str__(self) -> str:
        return f"Recall {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("recall", args=[self.pk])

    @property
    def number(self) -> str:
        return f"R-{self.pk:03}"

    @property
    def suspect(self) -> Suspect:
        found = self.instrument or self.pack or self.lot
        assert found is not None, "a constraint holds this"
        return found

    @property
    def what(self) -> str:
        if self.pack:
            return f"Heat {self.pack.heat}" if self.whole_heat else f"Strand pack {self.pack}"
        return str(self.suspect)

    @property
    def topic(self) -> str:
        return f"{TOPIC}{self.pk}"

    @property
    def nonconformances(self) -> "models.QuerySet[NonConformance]":
        """By their topic, which a non-conformance that is split from one of them keeps."""
        return NonConformance.objects.filter(topic=self.topic).order_by("pk")

    @property
    def nonconformance_ids(self) -> list[int]:
        return list(self.nonconformances.values_list("pk", flat=True))

    @classmethod
    def undecided(cls) -> "models.QuerySet[Recall]":
        """Those that still hold a piece."""
        unclosed = NonConformance.objects.filter(status__in=UNSETTLED)
        topics = set(unclosed.filter(topic__startswith=TOPIC).values_list("topic", flat=True))
        return cls.objects.filter(
            pk__in=[topic.removeprefix(TOPIC) for topic in topics if topic[len(TOPIC) :].isdecimal()]
        )

    def suspects(self) -> list[Suspect]:
        if self.pack and self.whole_heat:
            return list(self.pack.of_its_heat())
        return [self.suspect]

    @classmethod
    def of(cls, suspect: Suspect, **fields: object) -> "Recall":
        return cls(**{str(suspect._meta.model_name): suspect}, **fields)
