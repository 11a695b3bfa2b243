"""`Check`: the one form that every verdict takes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

from core.units import Measure, System, inward, show, show_range

PLANT_DEFAULT = "plant default, confirm against your specification"
"""Stands in place of a clause where a limit is only common practice."""

# A value on its limit passes in either unit system, so conversion's last digit must not decide.
_ROUNDING = 1e-9


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    MISSING = "missing"


@dataclass(frozen=True, slots=True)
class Check:
    """Make one with `within`, `at_least`, `at_most` or `that`, which work out the status."""

    id: str
    label: str
    status: Status
    value: float | None = None
    low: float | None = None
    high: float | None = None
    measure: Measure = Measure.RATIO
    clause: str = ""
    note: str = ""

    @classmethod
    def within(
        cls,
        id: str,
        label: str,
        value: float | None,
        low: float | None,
        high: float | None,
        measure: Measure,
        *,
        clause: str = "",
        note: str = "",
    ) -> Self:
        """Missing unless the value and at least one limit are finite numbers, and no limit is NaN or infinite."""
        sound = all(number is None or math.isfinite(number) for number in (value, low, high))
        value, low, high = finite(value), finite(low), finite(high)
        if not sound or value is None or (low is None and high is None):
            status = Status.MISSING
        else:
            slack = _ROUNDING * max(abs(value), 1e-3)
            inside = (low is None or value >= low - slack) and (high is None or value <= high + slack)
            status = Status.PASS if inside else Status.FAIL
        return cls(id, label, status, value, low, high, measure, clause, note)

    @classmethod
    def at_least(
        cls, id: str, label: str, value: float | None, limit: float | None, measure: Measure, **words: str
    ) -> Self:
        return cls.within(id, label, value, limit, None, measure, **words)

    @classmethod
    def at_most(
        cls, id: str, label: str, value: float | None, limit: float | None, measure: Measure, **words: str
    ) -> Self:
        return cls.within(id, label, value, None, limit, measure, **words)

    @classmethod
    def that(cls, id: str, label: str, holds: bool | None, *, clause: str = "", note: str = "") -> Self:
        """A yes-or-no check. None means that nobody knows yet."""
        status = Status.MISSING if holds is None else Status.PASS if holds else Status.FAIL
        return cls(id, label, status, clause=clause, note=note)

    @property
    def passed(self) -> bool:
        return self.status == Status.PASS

    @property
    def failed(self) -> bool:
        return self.status == Status.FAIL

    @property
    def limit(self) -> float | list[float] | None:
        if self.low is not None and self.high is not None:
            return [self.low, self.high]
        return self.high if self.low is None else self.low

    def value_text(self, system: System) -> str:
        return "" if self.value is None else show(self.value, self.measure, system, extra=self._extra(system))

    def limit_text(self, system: System) -> str:
        low, high = (show(limit, self.measure, system, extra=self._extra(system)) for limit in (self.low, self.high))
        if self.low is None:
            return "" if self.high is None else f"at most {high}"
        if self.high is None:
            return f"at least {low}"
        # As a form shows it, unless a value that passed would then seem to lie outside.
        least, most = inward(self.low, self.high, self.measure, system)
        on_the_edge = self.passed and self.value is not None and not least - 1e-9 <= self.value <= most + 1e-9
        if self._extra(system) or on_the_edge:
            return f"{low} to {high}"
        return show_range(self.low, self.high, self.measure, system)

    def _extra(self, system: System) -> int:
        """Decimal places to add so that a failed value never reads the same as its limit."""
        if not self.failed or self.value is None:
            return 0
        for extra in range(6):
            value, *limits = (show(x, self.measure, system, extra=extra) for x in (self.value, self.low, self.high))
            if value not in limits:
                break
        return extra

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "label": self.label,
            "status": self.status.value,
            "value": self.value,
            "limit": self.limit,
            "low": self.low,
            "high": self.high,
            "measure": self.measure.name.lower(),
            "clause": self.clause,
            "note": self.note,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """A frozen check keeps the status that it had; it is not judged again."""
        plain = {key: data[key] for key in ("id", "label", "value", "low", "high", "clause", "note")}
        return cls(status=Status(data["status"]), measure=Measure[data["measure"].upper()], **plain)


def verdict(checks: Iterable[Check]) -> Status:
    """The worst status. No checks at all is missing, never a pass."""
    statuses = {check.status for check in checks}
    if Status.FAIL in statuses:
        return Status.FAIL
    return Status.PASS if statuses == {Status.PASS} else Status.MISSING


def all_pass(checks: Iterable[Check]) -> bool:
    return verdict(checks) == Status.PASS


def finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None
