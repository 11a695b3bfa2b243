"""A non-conformance's findings, each with the record that it came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.apps import apps
from django.db import models

from core.checks import Check
from core.ledger.records import Fact
from core.pages import changes, display
from core.units import System
from plant.casts.models import Cast, Piece
from qc.nonconformance.models import NonConformance

# Who corrected it and why is told apart, and the rest of these follow from what was entered.
_UNTOLD = {"id", "signature", "forecast", "forecast_low", "warns", "series", *(one.name for one in Fact._meta.fields)}


@dataclass(frozen=True)
class Finding:
    check: Check
    at: datetime
    evidence: Any
    system: System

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

    @property
    def correction(self) -> str:
        """Who corrected the entry, why, and how it now differs. Empty where nobody has."""
        latest, told = self.evidence, []
        while getattr(latest, "corrected", False):
            latest = latest.correction
            told.append(f"by {latest.recorded_by.name} (“{latest.reason}”)")
        if not told:
            return ""
        changed = "; ".join(map(str, _changes(self.evidence, latest, self.system))) or "No value differs"
        return f"Entry corrected {', then '.join(told)}. {changed}."


def _changes(old: Fact, new: Fact, system: System) -> Iterator[changes.Change]:
    yield from changes.of_result(old, new, system)
    before = old.content()
    for name, value in new.content().items():
        if name in _UNTOLD or value == before[name]:
            continue
        label = display.label(new, name)
        if isinstance(new._meta.get_field(name), models.JSONField):
            yield from changes.within(label, before[name], value, system)
        elif (was := display.text(old, name, system)) != (text := display.text(new, name, system)):
            yield changes.Change(label, was, text)


def findings(nonconformance: NonConformance) -> list[Finding]:
    sources = [one["evidence"] for one in nonconformance.findings]
    kinds = {source["kind"]: apps.get_model(source["kind"]) for source in sources}
    records = {
        kind: model._default_manager.in_bulk([source["id"] for source in sources if source["kind"] == kind])
        for kind, model in kinds.items()
    }
    return [
        Finding(
            Check.from_json(one["check"]),
            datetime.fromisoformat(one["at"]),
            records[source["kind"]].get(source["id"]),
            nonconformance.cast.job.system,
        )
        for one, source in zip(nonconformance.findings, sources, strict=True)
    ]
