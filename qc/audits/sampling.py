"""A random sample that anyone can draw again from its seed, so that nobody need trust whoever drew it."""

import hashlib
import heapq
from collections.abc import Iterable


def draw(serials: Iterable[str], size: int, seed: str) -> list[str]:
    """The pieces whose SHA-256 of `seed:serial` is least."""
    return heapq.nsmallest(size, serials, key=lambda serial: hashlib.sha256(f"{seed}:{serial}".encode()).digest())
