from collections.abc import Iterable, Sequence
from typing import Any

from core import clock
from core.checks import Check
from core.errors import BadInput, Refused
from core.ledger.records import Fact, Recorded
from core.ledger.signing import Signer, sign
from core.ledger.writing import record, service
from core.people.models import Person
from core.roles import QC, STAFF, Role
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from qc.nonconformance.models import Disposition, NonConformance, State


@service(*STAFF)
def raise_by_hand(
    *, by: Person, cast: Cast, pieces: Iterable[Piece], title: str, description: str = "", stops: str = Hold.SHIPPING
) -> NonConformance:
    pieces = casts.own_pieces(cast, pieces)
    raised = NonConformance(cast=cast, title=title, description=description, stops=stops)
    raised.raised_by, raised.raised_at = by, clock.now()
    return record(raised, "nonconformance.raised", by, pieces=pieces)


def raise_failed(
    by: Person, checks: Iterable[Check], evidence: Recorded, pieces: Sequence[Piece], stops: Hold, topic: str
) -> NonConformance | None:
    """For other services: raise one non-conformance for those checks that failed."""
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
    """Raise each check once. None where there was nothing new to raise."""
    if not checks or not pieces:
        return None
    cast, ids = pieces[0].cast, {piece.pk for piece in pieces}
    source = {"kind": evidence._meta.label_lower, "id": evidence.pk}
    earlier = [
        (one, held)
        for one in cast.nonconformances.prefetch_related("pieces")
        if (held := {piece.pk for piece in one.pieces.all()}) >= ids
    ]
    fresh = [check for check in checks if not any(_settles(one, check, source) for one, _ in earlier)]
    if not fresh:
        return None
    findings = [{"check": check.as_json(), "evidence": source, "at": clock.now().isoformat()} for check in fresh]
    for one, held in earlier:
        if (one.status, one.topic, one.stops, held) == (State.OPEN, topic, stops, ids):
            one.findings += findings
            return record(one, "nonconformance.finding_added", by)
    raised = NonConformance(cast=cast, title=_title(fresh), description=description, topic=topic, findings=findings)
    raised.stops, raised.raised_by, raised.raised_at = stops, by, clock.now()
    return record(raised, "nonconformance.raised", by, pieces=pieces)


def _settles(earlier: NonConformance, check: Check, source: dict[str, Any]) -> bool:
    """A repair settles only the evidence that it was for: the same failure found afresh means that it did not work."""
    if not earlier.names(check):
        return False
    return earlier.disposition != Disposition.REPAIR or any(one["evidence"] == source for one in earlier.findings)


def _title(checks: Sequence[Check]) -> str:
    more = f", and {len(checks) - 1} more" if len(checks) > 1 else ""
    first = checks[0]
    state = "missing" if not first.failed else "not met" if first.value is None else "out of limits"
    return f"{first.label[:150]} ({state}){more}"


def flag_signed(by: Person, fact: Fact, pieces: Sequence[Piece], hold: Hold) -> None:
    """Hold the pieces whose hold point was signed before this evidence was entered or corrected."""
    signed = [piece for piece in pieces if piece.signed_at(hold)]
    what = f"{fact._meta.verbose_name} {fact.pk}"
    note = f"The {what} corrects what was signed: {fact.reason}" if fact.corrects else f"The {what} came afterwards."
    check = Check.that(f"signed.{hold}", f"Evidence unchanged since {hold} was signed", False, note=note)
    raise_failed(by, [check], fact, signed, hold, check.id)


def to_decide(nonconformance: NonConformance) -> dict[str, Any]:
    """What a disposition or a re-inspection is signed on."""
    return {"nonconformance": nonconformance.content()}


@service(Role.ENGINEER)
def dispose(
    *,
    signer: Signer,
    nonconformance: NonConformance,
    disposition: str,
    grounds: str,
    cause: str = "",
    corrective_action: str = "",
    seen: str = "",
) -> NonConformance:
    _require(nonconformance, State.OPEN)
    if disposition not in Disposition.values:
        raise BadInput("Choose accept, repair or reject.", field="disposition")
    if not grounds.strip():
        raise BadInput("Give the grounds for the decision.", field="grounds")
    decision = {"disposition": disposition, "grounds": grounds, "cause": cause, "corrective_action": corrective_action}
    meaning = f"Disposition of {nonconformance}: {Disposition(disposition).label.lower()}."
    nonconformance.decided = sign(signer, nonconformance, meaning, to_decide(nonconformance), seen, decision)
    for name, value in decision.items():
        setattr(nonconformance, name, value)
    nonconformance.repair, nonconformance.reinspection, nonconformance.reinspected = "", "", None
    if disposition == Disposition.REJECT:
        casts.note_rejected(signer.person, list(nonconformance.pieces.all()))
    return _move(nonconformance, State.REPAIR if disposition == Disposition.REPAIR else State.CLOSED, signer.person)


@service(*STAFF)
def record_repair(*, by: Person, nonconformance: NonConformance, repair: str) -> NonConformance:
    _require(nonconformance, State.REPAIR)
    if not repair.strip():
        raise BadInput("Say what was done.", field="repair")
    nonconformance.repair = repair
    return _move(nonconformance, State.REPAIRED, by)


@service(*QC)
def reinspect(
    *, signer: Signer, nonconformance: NonConformance, sound: bool, reinspection: str, seen: str = ""
) -> NonConformance:
    """A repair that is not sound goes back to the engineer."""
    _require(nonconformance, State.REPAIRED)
    meaning = f"Re-inspection of {nonconformance}: the repair is {'sound' if sound else 'not sound'}."
    found = {"sound": sound, "reinspection": reinspection}
    nonconformance.reinspected = sign(signer, nonconformance, meaning, to_decide(nonconformance), seen, found)
    nonconformance.reinspection = reinspection
    return _move(nonconformance, State.CLOSED if sound else State.OPEN, signer.person)


def _require(nonconformance: NonConformance, status: State) -> None:
    if nonconformance.status != status:
        raise Refused(f"{nonconformance} has moved on: it is now {nonconformance.get_status_display().lower()}.")


def _move(nonconformance: NonConformance, status: State, by: Person) -> NonConformance:
    nonconformance.status = status
    nonconformance.closed_at = clock.now() if status == State.CLOSED else None
    return record(nonconformance, f"nonconformance.{status}", by)
