"""Open → disposition → the owner's concurrence → repair → re-inspection → closed."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import Any

from core import clock
from core.errors import BadInput, Forbidden, Refused
from core.ledger.signing import Signer, sign
from core.ledger.writing import record, require_version, service
from core.people.access import visible
from core.people.models import Owner, Person, Plant
from core.roles import QC, STAFF, Role
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from qc.nonconformance.kinds import Cause, Kind
from qc.nonconformance.models import Disposition, NonConformance, RepairProcedure, State, Trial
from qc.nonconformance.raising import flag_signed, raise_checks, raise_failed

__all__ = ["flag_signed", "raise_checks", "raise_failed"]


@service(*STAFF)
def raise_by_hand(
    *,
    by: Person,
    cast: Cast,
    pieces: Iterable[Piece],
    title: str,
    description: str = "",
    stops: str = Hold.SHIPPING,
    kind: str = Kind.OTHER,
) -> NonConformance:
    pieces = casts.own_pieces(cast, pieces)
    raised = NonConformance(cast=cast, title=title, description=description, stops=stops, kind=kind)
    raised.raised_by, raised.raised_at = by, clock.now()
    return record(raised, "nonconformance.raised", by, pieces=pieces)


@service(Role.ENGINEER)
def split(*, by: Person, nonconformance: NonConformance, pieces: Iterable[Piece]) -> NonConformance:
    """Move some of its pieces to a non-conformance of their own, so that they can be decided differently."""
    _require(nonconformance, State.OPEN)
    if nonconformance.decided_id:
        raise Refused(f"{nonconformance} has had a disposition, whose history must stay with all of its pieces.")
    held, moved = set(nonconformance.pieces.all()), set(pieces)
    if not moved or not moved < held:
        raise BadInput("Choose some of its pieces, and leave at least one.", field="pieces")
    same = ("cast", "title", "kind", "description", "topic", "stops", "raised_by", "raised_at")
    twin = NonConformance(**{name: getattr(nonconformance, name) for name in same})
    twin.findings, twin.split_from = deepcopy(nonconformance.findings), nonconformance
    record(nonconformance, "nonconformance.split", by, pieces=held - moved)
    return record(twin, "nonconformance.raised", by, pieces=moved)


def to_decide(nonconformance: NonConformance) -> dict[str, Any]:
    """What a disposition, a concurrence or a re-inspection is signed on."""
    return {"nonconformance": nonconformance.content()}


def needs_concurrence(nonconformance: NonConformance, disposition: str, procedure: RepairProcedure | None) -> bool:
    job = nonconformance.cast.job
    if disposition != Disposition.REPAIR:
        return disposition == Disposition.ACCEPT and job.profile.flag("concurrence.accept")
    rule = job.profile.choice("concurrence.repair")
    if rule == "unless-approved-in-advance":
        # Owners approve ways of patching in advance, and a patch does not answer for a strength or a length.
        if procedure is None or nonconformance.kind != Kind.DEFECTS:
            return True
        return not procedure.approved_for(job.owner, Plant.current().day())
    return rule != "never"


@service(Role.ENGINEER)
def dispose(
    *,
    signer: Signer,
    nonconformance: NonConformance,
    disposition: str,
    grounds: str,
    cause: str = "",
    cause_category: str = "",
    corrective_action: str = "",
    procedure: RepairProcedure | None = None,
    trials: Iterable[Trial] = (),
    seen: str = "",
) -> NonConformance:
    _require(nonconformance, State.OPEN)
    trials, pieces = list(trials), list(nonconformance.pieces.all())
    if disposition not in Disposition.values:
        raise BadInput("Choose accept, repair or reject.", field="disposition")
    if not grounds.strip():
        raise BadInput("Give the grounds for the decision.", field="grounds")
    if procedure and disposition != Disposition.REPAIR:
        raise BadInput("A procedure goes only with a repair.", field="procedure")
    if procedure and not procedure.in_use:
        raise BadInput("This procedure is no longer in use.", field="procedure")
    if any(trial.nonconformance_id != nonconformance.pk or trial.piece not in pieces for trial in trials):
        raise BadInput(f"A trial must be of one of the pieces of {nonconformance}.", field="trials")
    decision = {
        "disposition": disposition,
        "grounds": grounds,
        "cause_category": cause_category or Cause.UNKNOWN.value,
        "cause": cause,
        "corrective_action": corrective_action,
    }
    copies = {"procedure": _copy(procedure), "trials": [trial.content() for trial in trials]}
    meaning = f"Disposition of {nonconformance}: {Disposition(disposition).label.lower()}."
    signature = sign(signer, nonconformance, meaning, to_decide(nonconformance), seen, decision | copies)
    afresh = {"concurrence": "", "concurred": None, "repair": "", "reinspection": "", "reinspected": None}
    for name, value in {**decision, **afresh, "decided": signature, "procedure": procedure}.items():
        setattr(nonconformance, name, value)
    if disposition == Disposition.REJECT:
        casts.note_rejected(signer.person, pieces)
    if needs_concurrence(nonconformance, disposition, procedure):
        return _move(nonconformance, State.SUBMITTED, signer.person)
    return _carry_out(nonconformance, signer.person)


def _copy(procedure: RepairProcedure | None) -> dict[str, Any] | None:
    # It goes into the job's chain, where other owners' approvals do not belong.
    return {name: getattr(procedure, name) for name in ("id", "name", "scope", "steps")} if procedure else None


@service(Role.OWNER)
def concur(
    *, signer: Signer, nonconformance: NonConformance, agreed: bool, concurrence: str = "", seen: str = ""
) -> NonConformance:
    """A disposition that the owner turns down goes back to the engineer."""
    if not visible(NonConformance, signer.person).filter(pk=nonconformance.pk).exists():
        raise Forbidden("This non-conformance is of another owner's job.")
    _require(nonconformance, State.SUBMITTED)
    if not agreed and not concurrence.strip():
        raise BadInput("Say why, so that the engineer can answer it.", field="concurrence")
    meaning = f"The owner {'concurs' if agreed else 'does not concur'} with the disposition of {nonconformance}."
    answer = {"agreed": agreed, "concurrence": concurrence}
    nonconformance.concurred = sign(signer, nonconformance, meaning, to_decide(nonconformance), seen, answer)
    nonconformance.concurrence = concurrence
    return _carry_out(nonconformance, signer.person) if agreed else _move(nonconformance, State.OPEN, signer.person)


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
    if not reinspection.strip():
        raise BadInput("Say what you found.", field="reinspection")
    meaning = f"Re-inspection of {nonconformance}: the repair is {'sound' if sound else 'not sound'}."
    found = {"sound": sound, "reinspection": reinspection}
    nonconformance.reinspected = sign(signer, nonconformance, meaning, to_decide(nonconformance), seen, found)
    nonconformance.reinspection = reinspection
    return _move(nonconformance, State.CLOSED if sound else State.OPEN, signer.person)


@service(Role.ENGINEER)
def save_procedure(
    *,
    by: Person,
    procedure: RepairProcedure | None = None,
    version: str = "",
    approved_by: Sequence[Owner] = (),
    **fields: Any,
) -> RepairProcedure:
    row = procedure or RepairProcedure()
    if procedure:
        require_version(procedure, version)
    method, approval = (row.scope, row.steps), row.approval
    for name, value in fields.items():
        setattr(row, name, value)
    if approved_by:
        if not row.approval.strip():
            raise BadInput("Name the document in which they approved it.", field="approval")
        if row.approved_until is None:
            raise BadInput("Give the last day of their approval.", field="approved_until")
        if row.approval == approval and _plain(row.scope, row.steps) != _plain(*method):
            words = "This approval was of the old wording. Name the new approval, or untick the owners."
            raise BadInput(words, field="approval")
    return record(row, f"repairprocedure.{'changed' if procedure else 'added'}", by, approved_by=approved_by)


def _plain(*texts: str) -> list[list[str]]:
    """Browsers send their own line endings."""
    return [text.split() for text in texts]


def _require(nonconformance: NonConformance, status: State) -> None:
    if nonconformance.status != status:
        raise Refused(f"{nonconformance} has moved on: it is now {nonconformance.get_status_display().lower()}.")


def _carry_out(nonconformance: NonConformance, by: Person) -> NonConformance:
    return _move(nonconformance, State.REPAIR if nonconformance.disposition == Disposition.REPAIR else State.CLOSED, by)


def _move(nonconformance: NonConformance, status: State, by: Person) -> NonConformance:
    nonconformance.status = status
    nonconformance.closed_at = clock.now() if status == State.CLOSED else None
    return record(nonconformance, f"nonconformance.{status}", by)
