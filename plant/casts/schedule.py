"""Who has which bed when, and what is still to cast."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from core.people.models import Plant
from design.marks.models import Mark
from plant.casts.models import GIVEN_UP, MOST_DAYS, Cast, Order, Piece, Stage
from plant.resources.models import Bed

YEARS = range(1990, 2201)
"""Those that the schedule can be opened at."""


def bookings(first: date, last: date, **filters: Any) -> list[Cast]:
    """The casts that have a bed on any of these days."""
    near = Cast.objects.filter(pour_date__range=(first - timedelta(days=MOST_DAYS), last), **filters)
    listed = near.exclude(stage__in=GIVEN_UP).select_related("job").order_by("pour_date")
    return [cast for cast in listed if cast.last_day >= first]


def next_free_day(bed: Bed, days: int = 1) -> date:
    day = Plant.current().day()
    for cast in bookings(day, date.max, bed=bed):
        if (cast.pour_date - day).days >= days:
            break
        day = max(day, cast.last_day + timedelta(days=1))
    return day


@dataclass(frozen=True)
class Slot:
    day: date
    bed: Bed
    cast: Cast | None
    marks: str = ""


def board(beds: list[Bed], first: date, days: int) -> list[tuple[date, list[Slot]]]:
    """A row for each day, with a slot for each bed."""
    dates = [first + timedelta(days=offset) for offset in range(days)]
    casts = bookings(first, dates[-1])
    counted = Piece.objects.filter(cast__in=casts).values_list("cast", "revision__mark__name").annotate(Count("pk"))
    marks: dict[int, list[str]] = {}
    for pk, mark, count in counted.order_by("revision__mark__name"):
        marks.setdefault(pk, []).append(f"{count} × {mark}")
    taken = {(cast.bed_id, cast.pour_date + timedelta(days=n)): cast for cast in casts for n in range(cast.days)}

    def slot(day: date, bed: Bed) -> Slot:
        cast = taken.get((bed.pk, day))
        return Slot(day, bed, cast, ", ".join(marks[cast.pk]) if cast else "")

    return [(day, [slot(day, bed) for bed in beds]) for day in dates]


def tallied(marks: QuerySet[Mark]) -> Any:
    """With `planned`, `made`, `rejected` and `to_cast`. A rejected piece counts for nothing, so it is still to cast."""

    def count(*stages: Stage) -> Coalesce:
        pieces = Piece.objects.filter(revision__mark=OuterRef("pk"), stage__in=stages).values("revision__mark")
        return Coalesce(Subquery(pieces.annotate(count=Count("pk")).values("count")), 0)

    return marks.annotate(
        planned=count(Stage.PLANNED, Stage.CLEARED),
        made=count(Stage.POURED, Stage.RELEASED, Stage.SHIPPED),
        rejected=count(Stage.REJECTED),
        ordered=F("order__quantity"),
        needed_by=F("order__needed_by"),
        to_cast=F("order__quantity") - F("planned") - F("made"),
    ).select_related("job")


def still_to_cast(marks: QuerySet[Mark]) -> Any:
    """Marks that are short of their order or, with no order, have a rejected piece to replace. Soonest first."""
    unreplaced = Piece.objects.filter(stage=Stage.REJECTED, replaced_by=None).values("revision__mark")
    unfilled = Order.objects.filter(filled=False).values("mark")
    likely = marks.filter(Q(pk__in=unfilled) | Q(pk__in=unreplaced))
    short = tallied(likely).filter(Q(to_cast__gt=0) | Q(ordered=None, pk__in=unreplaced))
    return short.order_by(F("needed_by").asc(nulls_last=True), "job_id", "name")


def recount(marks: Iterable[int]) -> None:
    """For services, once these marks have gained or lost pieces, or their orders have changed."""
    for mark in tallied(Mark.objects.filter(pk__in=set(marks), order__isnull=False)):
        Order.objects.filter(mark=mark).update(filled=(mark.to_cast or 0) <= 0)
