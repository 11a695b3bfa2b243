"""The certificate of compliance. Its checks are the frozen ones of the three hold points."""

from dataclasses import replace

from core.checks import Check
from core.ledger.models import Chain, Signature
from core.pdf import Report, with_note
from core.people.models import Plant
from core.units import Measure, show
from plant.casts.models import Hold, Piece
from plant.stressing.checks import approved_sheet
from qc.audits.models import PlantCertificate
from qc.audits.standing import category_needed
from qc.certification import making, tracing
from qc.certification.models import Certificate
from qc.certification.timeline import Timeline
from qc.holds import ticket
from qc.holds.models import Load
from qc.holds.points import HoldPoint, Line, of_piece
from qc.nonconformance.findings import findings

_LIFTS = {
    Hold.RELEASE: "Lifting here is out of the form.",
    Hold.SHIPPING: "Lifting here is in the yard, after storage.",
}


def certificate_pdf(certificate: Certificate) -> bytes:
    piece, plant = certificate.piece, Plant.current()
    job, sheet, history = piece.job, approved_sheet(piece.cast), tracing.history(piece)
    made_up = "MADE-UP DEMO DATA · " if plant.is_demo else ""
    report = Report(
        "Certificate of compliance",
        f"{made_up}{plant.name} · {certificate.number} · issued {plant.time_text(certificate.issued_at)}",
        f"{made_up}{certificate.number} · job {job.number} · {plant.name}",
        job.system,
    )
    _statement(report, certificate, plant)
    _nonconformances(report, piece)
    _corrections(report, piece, history, plant)
    _signatures(report, certificate, history, plant)
    making.materials(report, piece, sheet, plant)
    if sheet:
        making.stressing(report, piece, sheet)
    making.cure(report, piece)
    making.strength(report, piece, plant)
    making.cores(report, piece, plant)
    making.camber(report, piece, plant)
    for point in of_piece(piece):
        _hold_point(report, point, piece)
    _proof(report, certificate)
    return report.render()


def _hold_point(report: Report, point: HoldPoint, piece: Piece) -> None:
    report.heading(f"{point.hold.label} hold point, as signed", room=110)
    ids, own = [line.check.id for line in point.lines], f".piece{piece.place}."
    notes = [] if point.piece else ["It is signed for the whole line, so a check may name another piece of it."]
    if any(".lifting." in one for one in ids):
        notes.append(_LIFTS[point.hold])
    # A piece is checked at its own lift points, if they were measured. Its mark's checks are then for its neighbours.
    twins = {one.replace(own, ".") for one in ids if own in one}
    lines = [line for line in point.lines if not (line.check.passed and line.check.id in twins)]
    if len(lines) < len(ids):
        notes.append("The same lift of its neighbours, where it passed at the drawn lift points, is left out.")
    if notes:
        report.paragraph(" ".join(notes), small=True)
    report.checks(map(_as_printed, lines))


def _as_printed(line: Line) -> Check:
    if not line.covered_by:
        return line.check
    covered = f"Let through by the disposition of {', '.join(map(str, line.covered_by))}."
    return replace(line.check, note=f"{covered} {line.check.note}".strip())


def _statement(report: Report, certificate: Certificate, plant: Plant) -> None:
    piece = certificate.piece
    job, cast, design, load = piece.job, piece.cast, piece.design, Load.objects.filter(piece=piece).first()
    if earlier := certificate.supersedes:
        words = f"This supersedes {earlier} of {plant.day(earlier.issued_at)}. Reason: {certificate.reason}"
        report.paragraph(words, strong=True)
    steps = (("Poured", cast.poured_at), ("Released", cast.released_at), ("Shipped", piece.shipped_at))
    report.facts(
        [
            ("Piece", piece.serial),
            ("Mark", str(piece.revision)),
            ("Job", str(job)),
            ("Owner", str(job.owner)),
            ("Section", design.section.name),
            ("Length", show(design.length, Measure.SPAN, job.system)),
            ("Weight, by design", show(piece.revision.weight, Measure.WEIGHT, job.system)),
            ("Carrier and truck", certificate.carrier or "—"),
            ("Bed", str(cast.bed)),
            *((label, str(plant.day(at))) for label, at in steps),
            *([("Rig", str(load.rig))] if load else []),
            *([("Recast of", piece.replaces.serial)] if piece.replaces else []),
        ]
    )
    exception = ", except as the non-conformances below record" if piece.nonconformances.exists() else ""
    report.paragraph(
        f"{plant.name} certifies that piece {piece.serial} was made to the approved design, and meets the checks of"
        f" {job.profile.title} that are listed here{exception}.",
        strong=True,
    )
    report.paragraph(f"Edition: {job.profile.edition}.")
    needed, held = category_needed(design), PlantCertificate.best_on(plant.day(cast.poured_at))
    if held is None:
        report.paragraph("No certificate of the plant is on record for the day of the pour.")
    else:
        covers = "covers" if held.category >= needed else "does NOT cover"
        report.paragraph(f"On the day of the pour the plant held {held}, which {covers} this product ({needed}).")
    if count := ticket.temporary_strands(piece):
        heading, words = ticket.temporary_words(count)
        report.heading(heading)
        report.paragraph(words)


def _nonconformances(report: Report, piece: Piece) -> None:
    report.heading("Non-conformances")
    found = piece.nonconformances.order_by("pk")
    if not found:
        report.paragraph("None was raised on this piece.")
    for one in found:
        report.paragraph(f"{one}: {one.title}", strong=True, room=110)
        if one.findings:
            report.checks(one.checks, [finding.correction for finding in findings(one)])
        told = [("Details", one.description)]
        for decision in one.rounds():
            owner = decision.concurred
            told += [
                (f"{decision.get_disposition_display()}, by {decision.decided}", decision.grounds),
                ("Cause", decision.cause),
                ("Corrective action", decision.corrective_action),
                ("Repair procedure", (decision.frozen_procedure or {}).get("name", "")),
                (f"The owner's answer, by {owner}", f"{owner.meaning} {decision.concurrence}" if owner else ""),
                ("Repair done", decision.repair),
                (f"Re-inspected by {decision.reinspected}", decision.reinspection),
            ]
        for label, words in told:
            if words:
                report.paragraph(f"{label}: {words}")


def _corrections(report: Report, piece: Piece, history: tracing.History, plant: Plant) -> None:
    report.heading("Corrections")
    if not any(content.get("corrects") for _, content in history):
        report.paragraph("No measurement of this piece was corrected.")
        return
    rows = (
        (
            event.name,
            "\n".join(f"{one.label}: from {one.was or '—'} to {one.text}" for one in event.values) or "No value",
            event.reason,
            f"{event.who}\n{plant.time_text(event.at)}",
        )
        for event in Timeline(piece, report.system).events(history)
        if event.sort == "corrected"
    )
    report.table(("Record", "Changed", "Why", "By"), rows, (2.6, 7, 4.6, 3.6))


def _signatures(report: Report, certificate: Certificate, history: tracing.History, plant: Plant) -> None:
    ids = {entry.record_id for entry, _ in history if entry.kind == Signature._meta.label_lower}
    # A re-issue's own signature is given before any record names it.
    ids |= {certificate.signature_id} if certificate.signature_id else set()
    report.heading("Signatures")
    rows = (
        (one.meaning, with_note(str(one), one.credentials), plant.time_text(one.at), one.digest[:12])
        for one in Signature.objects.filter(pk__in=ids).defer("frozen_text").order_by("at", "pk")
    )
    report.table(("What was signed", "By, and the certificates held", "When", "Frozen copy"), rows, (6, 6, 3.8, 2.7))
    report.paragraph("Each was given in Castline with the signer's own password.", small=True)


def _proof(report: Report, certificate: Certificate) -> None:
    chain = Chain.objects.get(name=certificate.piece.chain_name())
    report.heading("How to check this", room=110)
    report.paragraph(
        f"When this was issued, the job's chain ({chain.name}) had {chain.length} entries. Give its head and the"
        " plant's key to castline verify, as --head and --key, to see that a later packet still holds those entries."
    )
    proofs = [("Head", chain.head), ("The plant's key", chain.key)]
    if certificate.seal:
        proofs.append(("This PDF's signing certificate", certificate.seal.fingerprint))
    report.table(("Of", "SHA-256"), proofs, (3, 8))
