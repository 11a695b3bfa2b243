from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from core.checks import Check
from core.ledger.records import Recorded
from plant.casts.models import Cast, Hold


@dataclass(frozen=True)
class Need:
    title: str
    url: str
    """Where it is put right."""
    checks: list[Check]
    evidence: Iterable[Recorded | None] = ()
    """The records behind the checks, which a signature freezes with them."""
    firm: bool = False
    """No disposition can stand in for it."""


def cast_page(cast: Cast, step: str) -> str:
    return reverse(f"cast-{step}", args=[cast.pk])


def signed_earlier(cast: Cast, hold: Hold, signed: bool) -> Need:
    check = Check.that(f"{hold}.signed", f"{hold.label} is signed", signed or None)
    return Need(hold.label, cast_page(cast, hold), [check], firm=True)
