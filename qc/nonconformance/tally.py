"""Non-conformances counted: by state and age for the board, and by kind, cause, bed, mix and month."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.db.models.functions import TruncMonth

from core import clock
from core.people.models import Plant
from plant.casts.models import Piece
from qc.nonconformance.kinds import Cause, Kind
from qc.nonconformance.models import UNSETTLED, NonConformance

AGES = {"Under 2 days": (0, 2), "2 to 6 days": (2, 7), "7 to 29 days": (7, 30), "30 days or more": (30, 36_500)}
MONTHS = (3, 12, 36)


@dataclass(frozen=True)
class Bar:
    label: str
    count: int
    pieces: int | None = None
    """Poured there in the same months."""

    @property
    def per_hundred(self) -> float | None:
        return 100 * self.count / self.pieces if self.pieces else None


def by_age(rows: QuerySet[NonConformance]) -> dict[str, list[int]]:
    """For each state that holds pieces, how many are of each of the `AGES`."""
    now = clock.now()
    counts = {
        f"age{low}": Count("pk", Q(raised_at__gt=now - timedelta(high)) & _older(now, low))
        for low, high in AGES.values()
    }
    found: Any = rows.filter(status__in=UNSETTLED).values("status").annotate(**counts).order_by()
    known = {one["status"]: [one[name] for name in counts] for one in found}
    return {state.value: known.get(state.value, [0] * len(AGES)) for state in UNSETTLED}


def _older(now: datetime, days: int) -> Q:
    return Q(raised_at__lte=now - timedelta(days)) if days else Q()


def trends(rows: QuerySet[NonConformance], months: int) -> dict[str, list[Bar]]:
    """Of this month and those before it. One that was split counts once."""
    plant = Plant.current()
    last = plant.day().year * 12 + plant.day().month - 1
    firsts = [date(number // 12, number % 12 + 1, 1) for number in range(last - months + 1, last + 1)]
    start = datetime.combine(firsts[0], time(), plant.zone)
    raised = rows.filter(raised_at__gte=start, split_from=None)
    poured = Piece.objects.filter(cast__poured_at__gte=start)
    found = {
        "kind": _ranked(_count(raised, "kind"), dict(Kind.choices)),
        "cause": _ranked(_count(raised, "cause_category"), {"": "Not yet decided", **dict(Cause.choices)}),
    }
    for name in ("bed", "mix"):
        counts, made = _count(raised, f"cast__{name}__name"), _count(poured, f"cast__{name}__name")
        bars = (Bar(label, counts.get(label, 0), made.get(label, 0)) for label in counts.keys() | made.keys())
        found[name] = sorted(bars, key=lambda bar: (-bar.count, bar.label))
    counts, made = (
        {
            first.date(): count
            for first, count in _count(some.annotate(m=TruncMonth(at, tzinfo=plant.zone)), "m").items()
        }
        for some, at in ((raised, "raised_at"), (poured, "cast__poured_at"))
    )
    return found | {"month": [Bar(f"{first:%Y-%m}", counts.get(first, 0), made.get(first, 0)) for first in firsts]}


def _count(rows: Any, by: str) -> dict[Any, int]:
    return dict(rows.values_list(by).annotate(Count("pk")).order_by())


def _ranked(counts: Mapping[str, int], labels: Mapping[str, Any]) -> list[Bar]:
    bars = (Bar(str(labels[key]), count) for key, count in counts.items())
    return sorted(bars, key=lambda bar: (-bar.count, bar.label))
