"""A non-conformance's findings, each with the record that it came from."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.apps import apps

from core.checks import Check
from plant.casts.models import Cast, Piece
from qc.nonconformance.models import NonConformance


@dataclass(frozen=True)
class Finding:
    check: Check
    at: datetime
    evidence: Any

    @property
    def source(self) -> str:
        if isinstance(self.evidence, Cast | Piece):
            return f"the checks of {self.evidence}"
        return f"{self.evidence._meta.verbose_name} {self.evidence.pk}" if self.evidence else "a record that is gone"

    @property
    def url(self) -> str:
        return self.evidence.get_absolute_url() if hasattr(self.evidence, "get_absolute_url") else ""

    @property
    def corrected(self) -> bool:
        return bool(getattr(self.evidence, "corrected", False))


def findings(nonconformance: NonConformance) -> list[Finding]:
    sources = [one["evidence"] for one in nonconformance.findings]
    models = {source["kind"]: apps.get_model(source["kind"]) for source in sources}
    records = {
        kind: model._default_manager.in_bulk([source["id"] for source in sources if source["kind"] == kind])
        for kind, model in models.items()
    }
    return [
        Finding(
            Check.from_json(one["check"]),
            datetime.fromisoformat(one["at"]),
            records[source["kind"]].get(source["id"]),
        )
        for one, source in zip(nonconformance.findings, sources, strict=True)
    ]
