from django.db import models
from django.urls import reverse

from core.errors import BadInput
from core.ledger.records import Recorded
from design import specs


class OwnProfile(Recorded):
    """The plant's copy of a shipped profile, with the rules in which it differs."""

    name = models.SlugField("short name", max_length=60, unique=True)
    full_name = models.CharField("title", max_length=80, unique=True, help_text="As jobs and reports will show it.")
    edition = models.CharField(max_length=200, help_text="The document and year that this profile follows.")
    base = models.CharField("copied from", max_length=60)
    changes = models.JSONField(default=dict, blank=True)
    """By rule: its value, clause and edition."""
    in_use = models.BooleanField("offered for new jobs", default=True)

    class Meta:
        ordering = ["full_name"]
        verbose_name = "specification"

    def __str__(self) -> str:
        return self.full_name

    def get_absolute_url(self) -> str:
        return reverse("profile", args=[self.pk])

    @property
    def profile(self) -> specs.Profile:
        about = {"name": self.name, "title": self.full_name, "edition": self.edition, "base": self.base}
        return specs.Profile.from_json(about | {"rules": self.changes})

    @property
    def rules_changed(self) -> int:
        return len(self.changes)


def choices() -> list[tuple[str, str]]:
    """The name and title of each profile that a new job may take."""
    own = OwnProfile.objects.filter(in_use=True).values_list("name", "full_name")
    return [*own, *((name, specs.load(name).title) for name in specs.names())]


def offered(name: str) -> specs.Profile:
    if name in specs.names():
        return specs.load(name)
    if own := OwnProfile.objects.filter(name=name, in_use=True).first():
        return own.profile
    known = ", ".join(name for name, _ in choices())
    raise BadInput(f"“{name[:60]}” is not a specification on offer. Use one of {known}.", field="spec")
