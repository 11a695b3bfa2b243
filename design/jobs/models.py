from functools import cached_property

from django.db import models
from django.urls import reverse

from core.ledger.records import Recorded
from core.people.models import UNITS, Owner
from core.units import System
from design.specs import Profile


class Job(Recorded):
    number = models.CharField("job number", max_length=40, unique=True)
    name = models.CharField(max_length=150, help_text="The bridge or project.")
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="jobs")
    units = models.CharField(max_length=2, choices=UNITS, default=System.US.value)
    spec = models.CharField("specification", max_length=60)
    frozen_spec = models.JSONField()

    job_path = ""
    owners_see = True

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @classmethod
    def lately_opened(cls) -> "models.QuerySet[Job]":
        """Reminders to start a job look no further back, so that they cost the same in the tenth year."""
        return cls.objects.filter(pk__in=cls.objects.order_by("-pk").values("pk")[:100]).defer("frozen_spec")

    @cached_property
    def profile(self) -> Profile:
        """The specification as it stood when the job was opened."""
        return Profile.from_json(self.frozen_spec)

    @property
    def system(self) -> System:
        return System(self.units)
