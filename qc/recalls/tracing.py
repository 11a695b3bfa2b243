"""Which pieces a suspect thing touched.

The search follows the database's own links, so a new kind of record that names an instrument, a pack or a lot is
found without being listed here.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet

from core.ledger.records import Fact, Recorded
from core.people.models import Plant
from plant.casts.models import GIVEN_UP, BuiltIn, Cast, Hold, Piece, path_to
from plant.resources.models import Calibration
from plant.stressing.models import Sheet
from qc.recalls.models import Recall
from qc.tensioning.models import StrandReading

Window = tuple[datetime, datetime | None] | None


@dataclass
class Touch:
    piece: Piece
    through: set[str] = field(default_factory=set)
    """The kinds of record that link it to the suspect."""
    hold: Hold = Hold.SHIPPING
    """The first hold point that rests, or will rest, on one of them."""

    @property
    def words(self) -> str:
        return ", ".join(sorted(self.through))


@dataclass(frozen=True)
class _Link:
    model: type[Recorded]
    cast: int
    piece: int | None
    entered: datetime | None


def touched(recall: Recall) -> list[Touch]:
    """Every piece that is not rejected or cancelled, in the order of casting. The recall need not be saved."""
    suspects, window = recall.suspects(), None
    model: Any = type(suspects[0])
    if recall.since:
        window = datetime.combine(recall.since, time.min, Plant.current().zone), recall.raised_at
    by_cast = defaultdict(set)
    for link in _follow(model.objects.filter(pk__in=[one.pk for one in suspects]), window, (model, Recall)):
        by_cast[link.cast].add(link)
    pieces = Piece.objects.filter(cast__in=by_cast).exclude(stage__in=GIVEN_UP).order_by("cast", "place")
    found = []
    for piece in pieces.prefetch_related("cast__job", "revision__mark"):
        if links := [link for link in by_cast[piece.cast_id] if link.piece in (None, piece.pk)]:
            hold = min((_first_hold(link, piece.cast) for link in links), key=Hold.values.index)
            found.append(Touch(piece, {str(link.model._meta.verbose_name) for link in links}, hold))
    return found


def _follow(rows: QuerySet[Any], window: Window, passed: tuple[type, ...]) -> Iterator[_Link]:
    """From these rows to the records that name them, and on through plant-wide ones such as a calibration."""
    on_a_cast = path_to(rows.model, Cast) is not None
    for relation in rows.model._meta.get_fields(include_hidden=True):
        model = relation.related_model
        if relation.concrete or not relation.auto_created or not issubclass(model, Recorded) or model in passed:
            continue
        to_cast = path_to(model, Cast)
        if on_a_cast and to_cast:
            continue
        naming = model._default_manager.filter(**{f"{relation.field.name}__in": rows.values("pk")})
        if model is Sheet:
            naming = _pulled(naming, window)
        elif window and model is not Calibration:
            naming = naming.filter(_made_in(model, window))
        if to_cast:
            yield from _links(naming, to_cast)
        # A cast's record may be met again: one break feeds a size correlation, which judges another.
        yield from _follow(naming, window if model is Calibration else None, passed if to_cast else (*passed, model))


def _pulled(sheets: QuerySet[Any], window: Window) -> QuerySet[Any]:
    """A jack touches the strand that it pulled. A pack's strand may be in the bed as soon as its sheet is signed."""
    if window is None:
        return sheets.filter(Q(drawn=True) | Q(status="approved"))
    return sheets.filter(Exists(StrandReading.objects.filter(_made_in(StrandReading, window), sheet=OuterRef("pk"))))


def _made_in(model: type[Recorded], window: tuple[datetime, datetime | None]) -> Q:
    """By when the work was done, or failing that by when it was entered. A record with no time always counts."""
    times = [one for one in model._meta.concrete_fields if isinstance(one, models.DateField)]
    own = [one for one in times if one.name != "recorded_at"]
    times = own if any(not one.null for one in own) else times
    start, end = window

    def any_time(lookup: str, moment: datetime) -> Q:
        day = Plant.current().day(moment)
        tests = ((f"{one.name}__{lookup}", moment if isinstance(one, models.DateTimeField) else day) for one in times)
        return Q(*tests, _connector=Q.OR)

    if all(one.null for one in times):
        return Q()
    return any_time("gte", start) & (any_time("lte", end) if end else Q())


def _links(rows: QuerySet[Any], to_cast: str) -> Iterator[_Link]:
    model = rows.model
    own = (one.name for one in (*model._meta.fields, *model._meta.many_to_many) if one.related_model is Piece)
    to_piece = next(own, None) or path_to(model, Piece) or ""
    entered = "recorded_at" if issubclass(model, Fact) else ""
    for row in rows.values(*filter(None, (to_cast, to_piece, entered))):
        yield _Link(model, row[to_cast], row.get(to_piece), row.get(entered))


def _first_hold(link: _Link, cast: Cast) -> Hold:
    if link.model in (Sheet, BuiltIn) or cast.poured_at is None:
        return Hold.PRE_POUR
    after_release = cast.released_at and link.entered and link.entered > cast.released_at
    return Hold.SHIPPING if after_release else Hold.RELEASE
