"""Signatures: the password again, and a frozen copy of what was signed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from typing import Any

from django.contrib.auth import authenticate
from django.http import HttpRequest

from core import clock
from core.checks import Check, all_pass
from core.errors import BadInput, Refused
from core.ledger import canonical
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.ledger.writing import Stale, record


@dataclass(frozen=True)
class Signer:
    """A person who has just given their password. Get one from `confirm`."""

    person: Any


def confirm(person: Any, password: str, request: HttpRequest | None = None) -> Signer:
    """With a request, wrong passwords count toward the same lock-out as logging in.

    This is apart from the service because hashing is slow, and a failed try must not be rolled back.
    """
    if request is None:
        right = person.check_password(password)
    else:
        right = authenticate(request, username=person.username, password=password) == person
    if not right:
        raise BadInput("That is not your password.", field="password")
    return Signer(person)


@cache
def program() -> str:
    return f"castline {version('castline')}"


def require_passed(checks: Iterable[Check]) -> None:
    checks = list(checks)
    if not all_pass(checks):
        named = [f"{check.label} ({check.status})" for check in checks if not check.passed]
        more = f"; and {len(named) - 5} more" if len(named) > 5 else ""
        raise Refused(f"This cannot be signed. {'; '.join(named[:5]) or 'Nothing has been checked'}{more}.")


def sign(
    signer: Signer,
    subject: Recorded,
    meaning: str,
    shown: Mapping[str, Any],
    seen: str = "",
    stated: Mapping[str, Any] | None = None,
) -> Signature:
    """Freeze what was `shown`, with what the signer `stated`. Given `seen`, the digest of a page, sign only that."""
    if seen and seen != canonical.digest(shown):
        raise Stale("The records changed after this page was opened. Read them again, then sign.")
    text = canonical.dumps({**shown, **(stated or {})})
    person = signer.person
    signature = Signature(
        chain=subject.chain_name(),
        signer=person,
        signer_name=person.name,
        role=person.role,
        credentials="; ".join(map(str, person.credentials_now())),
        at=clock.now(),
        meaning=meaning,
        program=program(),
        frozen_text=text,
        digest=canonical.sha256(text),
    )
    return record(signature, "signed", person)
