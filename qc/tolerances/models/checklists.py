"""The checklists' questions, and a walk's answers to them."""

from django.db import models
from django.urls import reverse

from core.ledger.records import Fact, Recorded
from plant.casts.models import Cast

CHECKLIST = {
    "forms": "Forms are clean, true and secured",
    "pattern": "Strand pattern and harp points are as drawn",
    "strand": "Strand is free of oil, pitting and nicks",
    "debonding": "Debonding is as drawn",
    "steel": "Reinforcing steel and cover are as drawn",
    "inserts": "Inserts and plates are as drawn",
    "lifting": "Lifting devices are as drawn",
}
FINISH = {"marked": "The piece is marked with its serial number", "strand_ends": "Strand ends are finished as drawn"}
"""These and `CHECKLIST` are asked until the plant writes its own."""


class Answer(models.TextChoices):
    YES = "yes"
    NO = "no"
    NONE_DRAWN = "none", "None drawn"


class Questions(Recorded):
    """The plant's own checklists. There is at most one."""

    pre_pour = models.JSONField()
    post_pour = models.JSONField(blank=True)

    class Meta:
        verbose_name = "set of checklists"

    def __str__(self) -> str:
        return "Checklists"

    def get_absolute_url(self) -> str:
        return reverse("checklists")


class Checklist(Fact):
    """One walk along the line before the pour."""

    cast = models.ForeignKey(Cast, models.PROTECT, related_name="checklists")
    answers = models.JSONField()
    asked = models.JSONField(default=dict, blank=True)
    """The questions' words, by the keys of `answers`."""
    layout = models.JSONField(default=list, blank=True)
    """The ids of the bed and of the pieces' revisions, as they were walked."""
    notes = models.TextField(max_length=2000, blank=True)

    job_path = "cast__job"

    class Meta(Fact.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Checklist of {self.cast}"

    def get_absolute_url(self) -> str:
        return reverse("cast-pre-pour", args=[self.cast_id])
