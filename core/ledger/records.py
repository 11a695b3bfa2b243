"""Base classes for everything that the ledger records."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models

from core.ledger import canonical

PLANT_CHAIN = "plant"


class Recorded(models.Model):
    """A row that is only ever written together with a ledger entry that holds its content."""

    job_path: ClassVar[str | None] = None
    """The way to this row's job, as a lookup. Empty on the job itself; None on plant-wide rows."""
    owners_see: ClassVar[bool] = False
    unrecorded: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    def its_job(self) -> Any:
        if self.job_path is None:
            return None
        found: Any = self
        for name in filter(None, self.job_path.split("__")):
            found = getattr(found, name)
        return found

    def chain_name(self) -> str:
        job = self.its_job()
        return f"job-{job.pk}" if job else PLANT_CHAIN

    def content(self) -> dict[str, Any]:
        fields = (field for field in self._meta.concrete_fields if field.name not in self.unrecorded)
        values = {field.name: getattr(self, field.attname) for field in fields}
        for link in self._meta.many_to_many:
            values[link.name] = sorted(other.pk for other in getattr(self, link.name).all())
        return values

    @classmethod
    def from_content(cls, content: Mapping[str, Any]) -> Self:
        """The row as an entry holds it, without its many-to-many links. It is for reading, and is never saved."""
        fields = (field for field in cls._meta.concrete_fields if field.name in content)
        return cls(**{field.attname: field.to_python(content[field.name]) for field in fields})

    def warning(self, event: str) -> str:
        """What to tell the person whose entry has brought this event about, if they must know."""
        return ""

    @property
    def version(self) -> str:
        """Changes whenever the row does, so that an edit made from a stale copy can be told."""
        return canonical.digest(self.content())


class Fact(Recorded):
    """Something measured. It is never overwritten: a correction is a new row that names the old one."""

    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    corrects = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="correction")
    reason = models.CharField("reason for the correction", max_length=500, blank=True)

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=models.Q(corrects=None) | ~models.Q(reason=""),
                name="%(app_label)s_%(class)s_reason",
                violation_error_message="A correction needs a reason.",
            )
        ]

    @property
    def corrected(self) -> bool:
        return hasattr(self, "correction")

    @classmethod
    def current(cls, **filters: Any) -> models.QuerySet[Self]:
        return cls._default_manager.filter(correction=None, **filters)
