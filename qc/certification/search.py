"""Finding pieces by mark, serial number, heat or date."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from core.errors import BadInput
from core.ledger.reading import kinds, relations
from core.people.access import visible
from core.queries import by_union, ids_of
from plant.casts.models import Cast, Piece
from plant.casts.search import any_of, matching
from plant.resources.models import Pack

MOST_WORDS = 8
_DATE = re.compile(r"((?:19|20)\d\d)-(\d\d?)(?:-(\d\d?))?")


def pieces(person: Any, asked: str) -> QuerySet[Piece]:
    """Those that match every word. A date, as 2026-03-17 or 2026-03, is when a piece was poured or shipped."""
    found = visible(Piece, person).prefetch_related("cast__job", "revision__mark").order_by("-pk")
    for word in asked[:200].split()[:MOST_WORDS]:
        found = found.filter(by_union(Piece, matching(word) | _of_heat(word) | _of_date(_year_first(word))))
    return found


def _year_first(word: str) -> str:
    """A date with its year last is taken where its day and month can be told apart."""
    if not (typed := re.fullmatch(r"(\d\d?)([/.])(\d\d?)\2(\d{4})", word)):
        return word
    month, day = sorted((int(typed[1]), int(typed[3])))
    if 0 < month < day <= 12:
        raise BadInput(f"“{word}” could be read two ways. Write the year first, as 2026-03-17.")
    return f"{typed[4]}-{month}-{day}"


def _of_heat(word: str) -> Q:
    """By way of any record of a cast that names a pack: a sheet, or a strand that was replaced."""
    packs, found = ids_of(Pack.objects.filter(Q(heat__icontains=word) | Q(number__iexact=word))), Q()
    for model in kinds().values():
        if model is not Cast and f"__{model.job_path}".endswith("__cast__job"):
            to_cast = str(model.job_path).removesuffix("__job")
            for name in (name for name, other in relations(model).items() if other is Pack):
                found |= Q(cast__in=model._default_manager.filter(**{f"{name}__in": packs}).values(to_cast))
    return found


def _of_date(word: str) -> Q:
    if not (typed := _DATE.fullmatch(word)):
        return Q()
    try:
        first = date(int(typed[1]), int(typed[2]), int(typed[3] or 1))
    except ValueError:
        return Q()
    after = first + timedelta(days=1) if typed[3] else (first + timedelta(days=31)).replace(day=1)
    start, end = (datetime.combine(day, time(), timezone.get_current_timezone()) for day in (first, after))
    planned = Q(poured_at=None, pour_date__gte=first, pour_date__lt=after)
    casts = Cast.objects.filter(planned | Q(poured_at__gte=start, poured_at__lt=end))
    return any_of(cast=casts) | Q(shipped_at__gte=start, shipped_at__lt=end)
