from datetime import date
from typing import Any, TypeVar

from core.errors import BadInput, Refused
from core.ledger.attachments import Upload, attach_document
from core.ledger.writing import put, record, require_version, service
from core.people.models import Credential, Person, Plant, Qualification, Term
from core.roles import Role
from qc.audits.models import Audit, Finding, PlantCertificate, Progress

T = TypeVar("T", bound=Term)
KEEPERS = (Role.ENGINEER, Role.MANAGER)
_YEARS = {Qualification.PCI_1.value: 5, Qualification.PCI_2.value: 5}
"""From the PCI Bridge Design Manual's appendix on certification. Level III is for life."""


@service(Role.MANAGER)
def save_credential(
    *, by: Person, credential: Credential | None = None, version: str = "", **fields: Any
) -> Credential:
    person, kind, issued, last = (
        _now(credential, fields, name) for name in ("person", "kind", "issued_on", "expires_on")
    )
    if not person.at_plant:
        raise BadInput("Certificates are kept for the plant's own people.", field="person")
    _require_past(issued, "issued_on")
    if years := _YEARS.get(kind):
        longest = _years_on(issued, years)
        # Some are dated to the end of their last year, but a decade is a slip of the finger.
        if last and last.year > longest.year:
            raise BadInput(f"{Qualification(kind).label} lasts {years} years, so to {longest}.", field="expires_on")
        fields["expires_on"] = last or longest
    elif last is None and kind != Qualification.PCI_3:
        raise BadInput("Give its last day. Only PCI Level III is for life.", field="expires_on")
    return _put_term(Credential, credential, by, version, fields)


@service(Role.MANAGER)
def save_plant_certificate(
    *, by: Person, certificate: PlantCertificate | None = None, version: str = "", **fields: Any
) -> PlantCertificate:
    if _now(certificate, fields, "expires_on") is None:
        raise BadInput("Give its last day.", field="expires_on")
    if withdrawn := fields.get("withdrawn_on"):
        _require_past(withdrawn, "withdrawn_on")
    return _put_term(PlantCertificate, certificate, by, version, fields)


@service(*KEEPERS)
def save_audit(*, by: Person, audit: Audit | None = None, version: str = "", **fields: Any) -> Audit:
    _require_past(_now(audit, fields, "held_on"), "held_on")
    return put(Audit, audit, by, version, _with_document(by, fields))


@service(*KEEPERS)
def add_finding(*, by: Person, audit: Audit, due_on: date, **fields: Any) -> Finding:
    if due_on < audit.held_on:
        raise BadInput(f"This is before the audit, on {audit.held_on}.", field="due_on")
    return record(Finding(audit=audit, due_on=due_on, **fields), "finding.added", by)


@service(*KEEPERS)
def answer_finding(*, by: Person, finding: Finding, version: str, answer: str, cause: str = "") -> Finding:
    """Again, if the auditor asks for more. The ledger keeps each answer."""
    require_version(finding, version)
    if finding.status == Progress.CLOSED:
        raise Refused("This finding is closed.")
    if not answer.strip():
        raise BadInput("Say what the plant has done about it.", field="answer")
    finding.status, finding.cause, finding.answer = Progress.ANSWERED, cause, answer
    finding.answered_by, finding.answered_on = by, Plant.current().day()
    return record(finding, "finding.answered", by)


@service(Role.MANAGER)
def close_finding(*, by: Person, finding: Finding, acceptance: str) -> Finding:
    if finding.status != Progress.ANSWERED:
        raise Refused(f"This finding is {finding.status}. It is closed once, after it has been answered.")
    if not acceptance.strip():
        raise BadInput("Say how the auditor accepted the answer.", field="acceptance")
    finding.status, finding.acceptance, finding.closed_on = Progress.CLOSED, acceptance, Plant.current().day()
    return record(finding, "finding.closed", by)


def _now(row: Any, fields: dict[str, Any], name: str) -> Any:
    """A field's value once the change is made."""
    return fields.get(name, getattr(row, name, None))


def _put_term(model: type[T], row: T | None, by: Person, version: str, fields: dict[str, Any]) -> T:
    issued, last = _now(row, fields, "issued_on"), _now(row, fields, "expires_on")
    _require_past(issued, "issued_on")
    if last and last < issued:
        raise BadInput("This is before it was issued.", field="expires_on")
    return put(model, row, by, version, _with_document(by, fields))


def _with_document(by: Person, fields: dict[str, Any]) -> dict[str, Any]:
    upload: Upload | None = fields.pop("document", None)
    return fields | {"document": attach_document(upload, by, "document")} if upload else fields


def _require_past(day: date, field: str) -> None:
    if not date(1967, 1, 1) <= day <= Plant.current().day():
        raise BadInput("This date is in the future, or too long ago to be right.", field=field)


def _years_on(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)
