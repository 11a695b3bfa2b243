"""The certificate of compliance. Its checks are the frozen ones of the three hold points."""

from dataclasses import replace

from core.checks import Check
from core.ledger.models import Chain, Signature
from core.pdf import Report
from core.people.models import Plant
from core.units import Measure, show
from plant.casts.models import Piece
from plant.stressing.checks import approved_sheet
from plant.stressing.models import Sheet
from qc.certification.models import Certificate
from qc.curing.checks import review
from qc.curing.drawings import temperature_plot
from qc.holds.models import Stamp
from qc.holds.points import HoldPoint, Line, of_piece
from qc.pours.models import Batch
from qc.tensioning.checks import Stressing


def certificate_pdf(certificate: Certificate) -> bytes:
    piece, plant = certificate.piece, Plant.current()
    job, points, sheet = piece.job, of_piece(piece), approved_sheet(piece.cast)
    assert sheet is not None, "pre-pour cannot be signed without a sheet"
    made_up = "MADE-UP DEMO DATA · " if plant.is_demo else ""
    report = Report(
        "Certificate of compliance",
        f"{made_up}{plant.name} · {certificate.number} · issued {plant.time_text(certificate.issued_at)}",
        f"{made_up}{certificate.number} · job {job.number} · {plant.name}",
        job.system,
    )
    _statement(report, certificate, plant)
    _nonconformances(report, piece)
    _signatures(report, piece, sheet, points, plant)
    _materials(report, piece, sheet, plant)
    _stressing(report, sheet)
    _curing(report, piece)
    for point in points:
        report.heading(f"{point.hold.label} hold point, as signed")
        report.checks(_as_printed(line) for line in point.lines)

    chain = Chain.objects.get(name=piece.chain_name())
    report.heading("Ledger", room=50)
    report.paragraph(
        f"When this was issued, the job's chain ({chain.name}) had {chain.length} entries and the head {chain.head},"
        f" signed with the plant's key {chain.key}.",
        small=True,
    )
    return report.render()


def _as_printed(line: Line) -> Check:
    if not line.covered_by:
        return line.check
    covered = f"Let through by the disposition of {', '.join(map(str, line.covered_by))}."
    return replace(line.check, note=f"{covered} {line.check.note}".strip())


def _statement(report: Report, certificate: Certificate, plant: Plant) -> None:
    piece = certificate.piece
    job, cast, design = piece.job, piece.cast, piece.design
    report.facts(
        [
            ("Piece", piece.serial),
            ("Mark", str(piece.revision)),
            ("Job", str(job)),
            ("Owner", str(job.owner)),
            ("Section", design.section.name),
            ("Length", show(design.length, Measure.SPAN, job.system)),
            ("Weight, by design", show(piece.revision.weight, Measure.FORCE, job.system)),
            ("Carrier and truck", certificate.carrier or "—"),
            ("Bed", str(cast.bed)),
            *(
                (label, str(plant.day(at)))
                for label, at in (("Poured", cast.poured_at), ("Released", cast.released_at))
            ),
            ("Shipped", str(plant.day(piece.shipped_at))),
        ]
    )
    exception = ", except as the non-conformances below record" if piece.nonconformances.exists() else ""
    report.paragraph(
        f"{plant.name} certifies that piece {piece.serial} was made to the approved design, and meets the checks of"
        f" {job.profile.title} ({job.profile.edition}) that are listed here{exception}.",
        strong=True,
    )


def _nonconformances(report: Report, piece: Piece) -> None:
    report.heading("Non-conformances")
    found = piece.nonconformances.order_by("pk")
    if not found:
        report.paragraph("None was raised on this piece.")
    for one in found:
        report.paragraph(f"{one}: {one.title}", strong=True)
        if one.findings:
            report.checks(one.checks)
        told = [("Details", one.description)]
        for decision in one.rounds():
            told += [
                (f"{decision.get_disposition_display()}, by {decision.decided}", decision.grounds),
                ("Cause", decision.cause),
                ("Corrective action", decision.corrective_action),
                ("Repair done", decision.repair),
                (f"Re-inspected by {decision.reinspected}", decision.reinspection),
            ]
        for label, words in told:
            if words:
                report.paragraph(f"{label}: {words}")


def _signatures(report: Report, piece: Piece, sheet: Sheet, points: list[HoldPoint], plant: Plant) -> None:
    found: list[Signature | None] = [piece.revision.approval, piece.cast.mix.approval, sheet.approval]
    found += [point.signature for point in points]
    found += [stamp.signature for stamp in Stamp.objects.filter(piece=piece)]
    decisions = [decision for one in piece.nonconformances.all() for decision in one.rounds()]
    found += [signature for one in decisions for signature in (one.decided, one.reinspected)]
    signed = sorted((one for one in found if one), key=lambda one: (one.at, one.pk))
    report.heading("Signatures")
    rows = ((one.meaning, str(one), plant.time_text(one.at), one.digest[:12]) for one in signed)
    report.table(("What was signed", "By", "When", "Frozen copy"), rows, (7, 5, 3.7, 2.6))
    report.paragraph("Each was given in Castline with the signer's own password.", small=True)


def _materials(report: Report, piece: Piece, sheet: Sheet, plant: Plant) -> None:
    system, pack = report.system, sheet.pack
    report.heading("Materials")
    report.facts(
        [
            ("Strand pack", pack.number),
            ("Heat", pack.heat),
            ("Supplier", pack.supplier or "—"),
            ("Mill certificate", pack.certificate_number or ("on file" if pack.certificate_id else "—")),
            (
                "Diameter and grade",
                f"{show(pack.diameter, Measure.FINE_LENGTH, system)}, {show(pack.grade, Measure.STEEL_STRESS, system)}",
            ),
            ("Area", show(pack.area, Measure.STEEL_AREA, system)),
            ("Modulus", show(pack.modulus, Measure.MODULUS, system)),
            ("Mix", str(piece.cast.mix)),
        ]
    )
    rows = (
        (
            batch.ticket,
            plant.time_text(batch.placed_at),
            show(batch.volume, Measure.VOLUME, system),
            show(batch.slump, Measure.LENGTH, system),
            show(batch.air, Measure.PERCENT, system),
            show(batch.temperature, Measure.TEMPERATURE, system),
            show(batch.water_ratio, Measure.RATIO, system),
        )
        for batch in Batch.current(pieces=piece)
    )
    report.table(("Batch", "Placed", "Volume", "Slump", "Air", "Temperature", "w/cm"), rows, (2, 4, 2, 2, 2, 2, 2))


def _stressing(report: Report, sheet: Sheet) -> None:
    system, stressing = report.system, Stressing(sheet)
    report.heading("Stressing")
    report.paragraph(f"{sheet}. {sheet.get_method_display()}, with {sheet.calibration}.")

    def span(values: list[float | None], measure: Measure) -> str:
        known = [value for value in values if value is not None]
        return f"{show(min(known), measure, system)} to {show(max(known), measure, system)}" if known else "—"

    rows = []
    for group in sheet.worked.groups:
        judged = [stressing.last[strand].judgement for strand in group.strands if strand in stressing.last]
        rows.append(
            (
                f"{len(group.strands)} {'harped' if group.rise else 'straight'}",
                show(group.design_force, Measure.FORCE, system),
                span([one.force for one in judged], Measure.FORCE),
                span([one.force_error for one in judged], Measure.PERCENT),
                span([one.elongation_error for one in judged], Measure.PERCENT),
            )
        )
    labels = ("Strands", "Design force", "Jack force, as read", "Force error", "Elongation error")
    report.table(labels, rows, (2, 2, 3.4, 3, 3))


def _curing(report: Report, piece: Piece) -> None:
    if cure := review(piece.cast):
        report.heading("Cure", room=230)
        report.drawing(temperature_plot(piece.cast, cure, height=170))
