"""The camber readings that a specification asks for: which are due, and which were missed."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db.models import Exists, Max, Min, OuterRef, Prefetch, Q, QuerySet

from core import clock
from core.checks import Check
from core.people.models import Plant
from core.queries import by_union
from design.jobs.models import Job
from design.specs import Profile
from plant.casts.models import GIVEN_UP, Cast, Piece, Stage
from qc.camber.models import CamberReading, Span

LINGER = timedelta(days=7)
"""How long a missed reading stays on the day's list."""


@dataclass(frozen=True)
class Duty:
    """A reading that is owed between two times, and has not been taken between them."""

    piece: Any
    key: str
    why: str
    label: str
    rule: str
    opens: datetime
    closes: datetime

    @property
    def late(self) -> bool:
        return clock.now() > self.closes

    def check(self, plant: Plant) -> Check:
        clause, note = self.piece.job.profile.clause(self.rule), f"It was due by {plant.day(self.closes)}."
        return Check.that(f"camber.{self.key}", self.label, None, clause=clause, note=f"{self.why}. {note}")


def days_before_shipping(spec: Profile) -> tuple[float, float]:
    return (spec.optional("shipping.camber_before") or 0) / 24, spec.number("shipping.camber_within") / 24


def shipping_label(spec: Profile) -> str:
    least, most = days_before_shipping(spec)
    window = f"{least:g} to {most:g} days before" if least else f"within {most:g} days of"
    return f"Camber and sweep were read {window} shipping"


def gaps(casts: QuerySet[Cast]) -> Iterator[tuple[Piece, Check]]:
    """Each reading of these casts' pieces that was due and was not taken in time."""
    plant, chosen = Plant.current(), Cast.objects.filter(pk__in=list(casts.values_list("pk", flat=True)))
    ends = chosen.aggregate(first=Min("released_at"), last=Max("released_at"))
    if ends["first"] is None:
        return
    # The day's share counts the job's other casts of that day too.
    days = (ends["first"] - timedelta(days=1), ends["last"] + timedelta(days=1))
    around = _loaded(Piece.objects.filter(cast__job__in=chosen.values("job"), cast__released_at__range=days))
    wanted = set(chosen.values_list("pk", flat=True))
    shipped = ((piece, plant.day(piece.shipped_at)) for piece in around if piece.shipped_at)
    for duty in (*_first(around, plant), *_stored(around), *_before_shipping(shipped, plant)):
        left = duty.piece.shipped_at
        if duty.piece.cast_id in wanted and (duty.key == "recent" or duty.closes < (left or clock.now())):
            yield duty.piece, duty.check(plant)


def due() -> list[Duty]:
    """What can be read today, the most urgent first. A late one stays until it is read, or for `LINGER`."""
    plant, now = Plant.current(), clock.now()
    in_yard = Piece.objects.filter(stage=Stage.RELEASED)
    specs = {job.pk: job.profile for job in Job.objects.filter(pk__in=in_yard.values("cast__job"))}
    if not specs:
        return []
    longest = max(spec.number("camber.first_within") for spec in specs.values())
    since = _midnight(plant.day(now - LINGER - timedelta(hours=longest)), plant)
    fresh = in_yard.filter(cast__released_at__gte=since).values("cast")
    ageing = Q(pk__in=[])
    for job, spec in specs.items():
        if window := _stored_window(spec):
            ageing |= Q(cast__job=job, cast__released_at__range=(now - window[1] - LINGER, now - window[0]))
    ahead = timedelta(days=max(days_before_shipping(spec)[1] for spec in specs.values()))
    soon = Q(span__ship_date__lte=plant.day() + ahead) | Q(span__erection_date__lte=plant.day() + ahead)
    seats = Span.pieces.through.objects.filter(soon, span__erection_date__gte=plant.day() - LINGER)
    leaving = {
        piece: ship or erect
        for piece, ship, erect in seats.values_list("piece", "span__ship_date", "span__erection_date")
    }
    wanted = Q(cast__in=fresh) | Q(pk__in=in_yard.filter(ageing)) | Q(pk__in=list(leaving))
    pieces = _loaded(Piece.objects.filter(by_union(Piece, wanted)))
    duties = (
        *_first([piece for piece in pieces if piece.cast.released_at >= since], plant),
        *_stored(pieces),
        *_before_shipping(
            ((piece, max(leaving[piece.pk], plant.day())) for piece in pieces if piece.pk in leaving), plant
        ),
    )
    open_now = (
        duty
        for duty in duties
        if duty.piece.stage == Stage.RELEASED
        and duty.opens <= now <= duty.closes + LINGER
        and not _read(duty.piece, duty.closes, now + clock.SKEW)
    )
    return sorted(open_now, key=lambda duty: (duty.closes, duty.piece.pk))


def _loaded(pieces: QuerySet[Piece]) -> list[Any]:
    made_before = Piece.objects.filter(
        revision=OuterRef("revision"),
        cast__bed=OuterRef("cast__bed"),
        cast__released_at__lt=OuterRef("cast__released_at"),
    )
    readings = Prefetch("camber_readings", CamberReading.current(in_sun=False).only("piece", "measured_at"), "shaded")
    return list(
        pieces.filter(cast__released_at__isnull=False)
        .exclude(stage__in=GIVEN_UP)
        .annotate(made_before=Exists(made_before))
        .prefetch_related("cast__job", "revision__mark", readings)
        .order_by("cast", "place")
    )


def _cambers(piece: Piece) -> bool:
    key = f"tolerance.{piece.design.section.family}.camber"
    return piece.job.profile.tolerance(key, piece.design.length) is not None


def _read(piece: Any, start: datetime, end: datetime) -> bool:
    return any(start <= reading.measured_at <= end for reading in piece.shaded)


def _first(pieces: Sequence[Any], plant: Plant) -> Iterator[Duty]:
    """All of a new layout's pieces, and a share of the job's others of that day."""
    new_layouts = {piece.cast_id for piece in pieces if not piece.made_before}
    groups = defaultdict(list)
    for piece in filter(_cambers, pieces):
        groups[piece.cast.job_id, plant.day(piece.cast.released_at), piece.cast_id in new_layouts].append(piece)
    for (_, _, is_new), group in groups.items():
        spec = group[0].job.profile
        hours, share = spec.number("camber.first_within"), spec.number("camber.share")
        within = timedelta(hours=hours)
        unread = [one for one in group if not _read(one, one.cast.released_at - within, one.cast.released_at + within)]
        owed = len(group) if is_new else math.ceil(len(group) * share / 100 - 1e-9)
        why = "First cast of a new layout" if is_new else f"{share:g}% of the day's pieces"
        why = "Out of the bed" if share >= 100 else why
        label = f"Camber was read within {hours:g} hours of release"
        for piece in unread[: max(0, owed - (len(group) - len(unread)))]:
            released = piece.cast.released_at
            yield Duty(piece, "first", why, label, "camber.share", released, released + within)


def _stored_window(spec: Profile) -> tuple[timedelta, timedelta] | None:
    age, leeway = spec.optional("camber.stored_age"), spec.number("camber.stored_leeway")
    return None if age is None else (timedelta(hours=age - leeway), timedelta(hours=age + leeway))


def _stored(pieces: Iterable[Any]) -> Iterator[Duty]:
    for piece in pieces:
        if (window := _stored_window(piece.job.profile)) and _cambers(piece):
            opens, closes = (piece.cast.released_at + span for span in window)
            days = piece.job.profile.number("camber.stored_age") / 24
            if not _read(piece, opens, closes):
                label = f"Camber was read at about {days:g} days"
                yield Duty(piece, "stored", f"{days:g} days in storage", label, "camber.stored_age", opens, closes)


def _before_shipping(leaving: Iterable[tuple[Any, date]], plant: Plant) -> Iterator[Duty]:
    for piece, day in leaving:
        spec = piece.job.profile
        least, most = days_before_shipping(spec)
        opens = _midnight(day - timedelta(days=math.floor(most)), plant)
        closes = _midnight(day - timedelta(days=math.ceil(least) - 1), plant) - timedelta(microseconds=1)
        if not _read(piece, opens, closes):
            yield Duty(
                piece, "recent", f"Shipping on {day}", shipping_label(spec), "shipping.camber_within", opens, closes
            )


def _midnight(day: date, plant: Plant) -> datetime:
    return datetime.combine(day, time(), plant.zone)
