"""The non-conformance report."""

from dataclasses import replace

from core import clock
from core.ledger.models import Signature
from core.pdf import Report
from core.people.models import Plant
from qc.nonconformance.findings import findings
from qc.nonconformance.models import NonConformance, State


def nonconformance_pdf(nonconformance: NonConformance) -> bytes:
    one, plant = nonconformance, Plant.current()
    cast, job = one.cast, one.cast.job
    made_up = "MADE-UP DEMO DATA · " if plant.is_demo else ""
    report = Report(
        f"Non-conformance {one}",
        f"{made_up}{plant.name} · as it stood on {plant.time_text(clock.now())}",
        f"{made_up}{one} · job {job.number} · {plant.name}",
        job.system,
    )
    report.paragraph(one.title, strong=True)
    report.facts(
        [
            ("Job", str(job)),
            ("Owner", str(job.owner)),
            ("Cast", cast.number),
            ("Pieces", ", ".join(piece.serial for piece in one.pieces.order_by("place"))),
            ("Kind", one.get_kind_display()),
            ("Raised", plant.time_text(one.raised_at)),
            ("By", str(one.raised_by or "The as-built check")),
            ("State", f"Closed {plant.time_text(one.closed_at)}" if one.closed_at else one.get_status_display()),
        ]
    )
    if one.status != State.CLOSED:
        report.paragraph(f"NOT CLOSED. These pieces are held from the {one.stops} hold point on.", strong=True)
    _found(report, one, plant)
    for decision in one.rounds():
        _round(report, decision, plant)
    return report.render()


def _found(report: Report, one: NonConformance, plant: Plant) -> None:
    report.heading("What was found")
    if one.split_from:
        report.paragraph(f"Split from {one.split_from}.")
    if one.description or not one.findings:
        report.paragraph(one.description or one.title)
    checks, listed = [], findings(one)
    for found in listed:
        source = f"From {found.source}, {plant.time_text(found.at)}."
        checks.append(replace(found.check, note=f"{found.check.note} {source}".strip()))
    if checks:
        report.checks(checks, [found.correction for found in listed])


def _round(report: Report, decision: NonConformance, plant: Plant) -> None:
    def signed(signature: Signature | None) -> None:
        if signature:
            words = f"{signature.meaning} Signed by {signature} on {plant.time_text(signature.at)}."
            report.paragraph(words, strong=True)
            report.paragraph(f"Frozen copy {signature.digest} · {signature.program}", small=True)

    def told(label: str, words: str) -> None:
        if words:
            report.paragraph(f"{label}: {words}")

    report.heading(f"Disposition: {decision.get_disposition_display().lower()}")
    told("Grounds", decision.grounds)
    told("Kind of cause", decision.get_cause_category_display())
    told("Cause", decision.cause)
    told("Corrective action", decision.corrective_action)
    if procedure := decision.frozen_procedure:
        told("Repair procedure", f"{procedure['name']} ({procedure['scope']})\n{procedure['steps']}")
    signed(decision.decided)
    if decision.concurred:
        report.heading("The owner's answer", room=60)
        told("Remarks", decision.concurrence)
        signed(decision.concurred)
    if decision.repair:
        report.heading("Repair and re-inspection", room=60)
        told("Repair done", decision.repair)
        told("Found", decision.reinspection)
        signed(decision.reinspected)
    for trial in decision.frozen_trials:
        report.heading(f"Trial signed with this disposition, on piece {trial.piece}", room=140)
        report.paragraph(trial.summary, strong=True)
        report.facts(trial.inputs)
        report.checks(trial.checks)
