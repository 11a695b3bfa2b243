"""Work on a cast or a piece, kept until the ledger gets an entry that could bear on it."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import Any, TypeVar

from django.apps import apps

from core.ledger.models import Chain, Entry
from core.ledger.records import PLANT_CHAIN
from plant.casts.models import Cast, Piece, path_to

T = TypeVar("T")
Heads = dict[str, tuple[int, str]]
"""Each chain's length and last hash."""
_MOST_READ = 100


@lru_cache(maxsize=2048)
def _slot(key: Hashable) -> list[Any]:
    return [None]


def heads_of(subjects: Iterable[Cast | Piece]) -> Heads:
    chains = Chain.objects.filter(name__in={PLANT_CHAIN, *(subject.chain_name() for subject in subjects)})
    return {name: (length, head) for name, length, head in chains.values_list("name", "length", "head")}


def remembered(name: Hashable, subject: Cast | Piece, work: Callable[[], T], *, for_show: Heads | None = None) -> T:
    """Any write to the job or the plant ends it.

    What is only `for_show` goes by the heads that its page has read, and outlives writes to the job's other casts.
    """
    cast = subject.cast if isinstance(subject, Piece) else subject
    # A copy that was read before the last write must not answer for a fresh one.
    copies = repr([row.content() for row in (subject, cast)])
    chain, heads = subject.chain_name(), for_show or heads_of([subject])
    slot = _slot((name, copies, heads[PLANT_CHAIN]))
    kept = slot[0]
    stands = kept and (kept[0] == heads[chain] or (for_show and _of_others(cast, chain, kept[0], heads[chain])))
    found: T = kept[1] if stands else work()
    slot[0] = heads[chain], found
    return found


def _of_others(cast: Cast, chain: str, then: tuple[int, str], now: tuple[int, str]) -> bool:
    casts = _written(chain, then, now)
    return casts is not None and cast.pk not in casts


@lru_cache(maxsize=256)
def _written(chain: str, then: tuple[int, str], now: tuple[int, str]) -> frozenset[int] | None:
    """The casts written to between two heads. None if anything was written that is of no one cast."""
    if not 0 < now[0] - then[0] <= _MOST_READ:
        return None
    entries = Entry.objects.filter(chain=chain, number__gt=then[0], number__lte=now[0]).order_by("number")
    gained = list(entries.values_list("previous", "kind", "record_id"))
    if not gained or gained[0][0] != then[1]:
        return None
    casts: set[int] = set()
    for kind in {kind for _, kind, _ in gained}:
        model = apps.get_model(kind)
        if (path := path_to(model, Cast)) is None:
            return None
        ids = [pk for _, other, pk in gained if other == kind]
        casts.update(model._default_manager.filter(pk__in=ids).values_list(path, flat=True))
    return frozenset(casts)
