"""Work kept for as long as the ledger stands still. Every write moves a chain's head, so nothing kept can be stale."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from core.ledger.models import Chain
from core.ledger.records import PLANT_CHAIN
from plant.casts.models import Cast, Piece

T = TypeVar("T")


@lru_cache(maxsize=2048)
def _slot(key: Hashable) -> list[Any]:
    return []


def remembered(name: Hashable, subject: Cast | Piece, work: Callable[[], T]) -> T:
    rows = (subject, subject.cast) if isinstance(subject, Piece) else (subject,)
    # A copy that was read before the last write must not answer for a fresh one.
    copies = tuple(repr(row.content()) for row in rows)
    chains = Chain.objects.filter(name__in=(PLANT_CHAIN, subject.chain_name())).order_by("name")
    slot = _slot((name, copies, *chains.values_list("head", flat=True)))
    if not slot:
        slot.append(work())
    found: T = slot[0]
    return found
