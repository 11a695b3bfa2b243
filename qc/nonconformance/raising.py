"""How a failed check becomes a non-conformance, once. Other services call these inside their own transactions."""

from collections.abc import Iterable, Sequence
from typing import Any

from core import clock
from core.checks import Check
from core.ledger.records import Fact, Recorded
from core.ledger.writing import record
from core.people.models import Person
from plant.casts.models import Hold, Piece
from qc.nonconformance.kinds import kind_of
from qc.nonconformance.models import Disposition, NonConformance, State


def raise_failed(
    by: Person, checks: Iterable[Check], evidence: Recorded, pieces: Sequence[Piece], stops: Hold, topic: str
) -> NonConformance | None:
    """Raise one non-conformance for those checks that failed."""
    return raise_checks(by, [check for check in checks if check.failed], evidence, pieces, stops, topic)


def raise_checks(
    by: Person,
    checks: Sequence[Check],
    evidence: Recorded,
    pieces: Sequence[Piece],
    stops: Hold,
    topic: str,
    description: str = "",
) -> NonConformance | None:
    """Raise each check once for each piece. None where there was nothing new to raise."""
    if not checks or not pieces:
        return None
    cast, ids = pieces[0].cast, {piece.pk for piece in pieces}
    source = {"kind": evidence._meta.label_lower, "id": evidence.pk}
    raised_before = NonConformance.objects.filter(cast=cast).prefetch_related("pieces").order_by("pk")
    earlier = [(one, {piece.pk for piece in one.pieces.all()}) for one in raised_before]

    def settled(check: Check) -> bool:
        return ids <= {pk for one, held in earlier if _settles(one, check, source, stops) for pk in held}

    fresh = [check for check in checks if not settled(check)]
    if not fresh:
        return None
    findings = [{"check": check.as_json(), "evidence": source, "at": clock.now().isoformat()} for check in fresh]
    for one, held in earlier:
        if (one.status, one.topic, one.stops, held) == (State.OPEN, topic, stops, ids):
            one.findings += findings
            one.title = _title(one.checks)
            return record(one, "nonconformance.finding_added", by)
    raised = NonConformance(cast=cast, title=_title(fresh), description=description, topic=topic, findings=findings)
    raised.kind, raised.stops = kind_of(fresh[0].id), stops
    raised.raised_by, raised.raised_at = by if by.pk else None, clock.now()
    return record(raised, "nonconformance.raised", by, pieces=pieces)


def _settles(earlier: NonConformance, check: Check, source: dict[str, Any], stops: Hold) -> bool:
    """A repair settles only the evidence that it was for: the same failure found afresh means that it did not work."""
    stops_too_late = Hold.values.index(earlier.stops) > Hold.values.index(stops)
    if not earlier.names(check) or (stops_too_late and earlier.status != State.CLOSED):
        return False
    if earlier.disposition != Disposition.REPAIR:
        return True
    return any(one["evidence"] == source and one["check"]["id"] == check.id for one in earlier.findings)


def _title(checks: Sequence[Check]) -> str:
    more = f", and {len(checks) - 1} more" if len(checks) > 1 else ""
    first = checks[0]
    label = first.label if len(first.label) <= 150 else f"{first.label[:149]}…"
    if first.failed and first.value is None:
        # Such a label says what should have been so.
        return f"Not met: {label}{more}"
    return f"{label} ({'out of limits' if first.failed else 'missing'}){more}"


def flag_signed(by: Person, fact: Fact, pieces: Sequence[Piece], hold: Hold) -> None:
    """Hold the pieces whose hold point was signed before this evidence was entered or corrected."""
    signed = [piece for piece in pieces if piece.signed_at(hold)]
    what = f"{fact._meta.verbose_name} {fact.pk}"
    note = f"The {what} corrects what was signed: {fact.reason}" if fact.corrects else f"The {what} came afterwards."
    check = Check.that(f"signed.{hold}", f"Evidence unchanged since {hold} was signed", False, note=note)
    raise_failed(by, [check], fact, signed, hold, check.id)
