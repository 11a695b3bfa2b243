"""The stressing sheet on paper. Its figures come from the frozen sheet; its heading and its warning are today's."""

from django.utils import timezone

from core.pdf import Report
from core.units import Measure, show, show_range
from plant.stressing import drawings
from plant.stressing.calc import Target
from plant.stressing.calc.numbers import spell_numbers
from plant.stressing.checks import do_not_pull
from plant.stressing.comparing import described
from plant.stressing.models import Sheet

_TARGETS = ("Mark at gauge", "Pull to gauge", "Elongation before seating", "Elongation after seating")
_HEAD = ("Bed", "Pieces", "Jack", "Method", "Initial force", "Harped strands", "Splices in each strand", "Bridle")


def sheet_pdf(sheet: Sheet) -> bytes:
    cast, system = sheet.cast, sheet.planned.system
    reasons = do_not_pull(sheet)
    state = "DO NOT PULL" if reasons else "signed"
    subtitle = f"Job {cast.job} · to be poured {cast.pour_date} · {cast.job.profile.title}"
    report = Report(f"Stressing sheet {sheet.number}, {cast}", subtitle, f"{sheet} · {state}", system)
    if reasons:
        report.heading("DO NOT PULL TO THIS SHEET")
        report.paragraph(" ".join(reasons), strong=True)
    words = described(sheet, system)
    report.facts((key, words[key]) for key in (*_HEAD, "Grounds for substituting") if words[key] != "—")
    signed = "Not signed."
    if signature := sheet.approval:
        at = f"{timezone.localtime(signature.at):%Y-%m-%d %H:%M %Z}"
        signed = f"Signed by {signature} on {at}. Frozen copy {signature.digest[:16]}, {signature.program}."
    report.paragraph(f"Prepared by {sheet.prepared_by}. {signed}", small=True)
    for part in (_targets, _by_temperature, _the_bed, _log, _detensioning, _working):
        part(report, sheet)
    report.heading("Checks")
    report.checks(sheet.checks)
    return report.render()


def _figures(target: Target, report: Report, *, one_line: bool = False) -> list[str]:
    def ranged(value: float, ends: tuple[float, float], measure: Measure) -> str:
        aim, allowed = show(value, measure, report.system), show_range(*ends, measure, report.system)
        allowed = allowed.replace(f" {measure.unit(report.system)}", "")
        return f"{aim} ({allowed})" if one_line else f"{aim}\n({allowed})"

    if target.gauge is None or target.gauge_range is None:
        return ["—", "DO NOT PULL", f"Fails: {target.refusals[0].label}", "—"]
    return [
        show(target.initial_gauge, Measure.GAUGE, report.system),
        ranged(target.gauge, target.gauge_range, Measure.GAUGE),
        ranged(target.gross_elongation, target.gross_range, Measure.LENGTH),
        ranged(target.net_elongation, target.net_range, Measure.LENGTH),
    ]


def _targets(report: Report, sheet: Sheet) -> None:
    worked = sheet.worked
    report.heading("Targets, with their allowed ranges")
    if worked.needs_temperatures:
        threshold = show(worked.limits.thermal_threshold.value, Measure.TEMPERATURE_CHANGE, report.system)
        report.paragraph(f"If strand and concrete differ by {threshold} or more, use the targets by temperature.")
    rows = (
        (
            f"Group {group.number}, pack {group.pack}\n{spell_numbers(group.strands)}",
            show(target.jack_force, Measure.FORCE, report.system),
            *_figures(target, report),
        )
        for group, target in zip(worked.groups, worked.base.targets, strict=True)
    )
    report.table(("Strands", "Jack force, each", *_TARGETS), rows, (4.2, 2.2, 2.1, 4.2, 4.4, 4.4))
    agreement = show(worked.limits.agreement.value, Measure.PERCENT)
    gang = " The gauge shows the force of the whole gang." if worked.groups[0].gang else ""
    report.paragraph(f"The errors in force and in elongation must also agree within {agreement}.{gang}", small=True)
    report.drawing(drawings.strand_diagram(sheet, report.system))
    report.heading("Instructions", 50)
    for line in worked.instructions:
        report.paragraph(f"• {line}")


def _by_temperature(report: Report, sheet: Sheet) -> None:
    worked = sheet.worked
    for index, group in enumerate(worked.groups if worked.needs_temperatures else ()):
        report.heading(f"Targets by temperature, group {group.number}: strands {spell_numbers(group.strands)}", 345)
        rows = []
        for row in worked.table:
            change = show(abs(row.difference), Measure.TEMPERATURE_CHANGE, report.system)
            words = f"{change} {'warmer' if row.difference > 0 else 'colder'}" if row.difference else "In between"
            rows.append((words, *_figures(row.targets[index], report, one_line=True)[1:]))
        report.table(("Concrete, against strand", *_TARGETS[1:]), rows, (3.2, 5, 6, 6))


def _the_bed(report: Report, sheet: Sheet) -> None:
    system = report.system
    report.heading("The bed, with heights exaggerated", 150)
    report.drawing(drawings.bed_elevation(sheet, system))
    rows = [
        (
            device.kind.capitalize(),
            device.piece,
            show(device.x, Measure.SPAN, system),
            *(show(force, Measure.FORCE, system) for force in (device.vertical, device.per_strand, device.horizontal)),
        )
        for device in sheet.worked.devices
    ]
    if rows:
        report.table(("Device", "Piece", "From the live end", "Vertical force", "Per strand", "Horizontal"), rows)


def _log(report: Report, sheet: Sheet) -> None:
    """Room to write, for a morning with no tablet."""
    worked = sheet.worked
    cells = [(f"{strand} (G{worked.group_of(strand).number})", "", "", "") for strand in worked.order]
    half = (len(cells) + 1) // 2
    report.heading("Order of pulling, down the left and then the right", 200)
    report.paragraph("Strand temperature ________     Concrete temperature ________     Pulled by ______________")
    rows = [(*left, *right) for left, right in zip(cells[:half], [*cells[half:], ("",) * 4], strict=False)]
    report.table(("Strand", "Gauge", "Elongation", "Broken wires") * 2, rows)


def _detensioning(report: Report, sheet: Sheet) -> None:
    report.heading("Detensioning order, once release is signed")
    cuts = sheet.worked.detensioning
    third = (len(cuts) + 2) // 3
    lines = [f"{number}. {cut.text}" for number, cut in enumerate(cuts, 1)] + [""] * 2
    report.table(("First", "Then", "Last"), [lines[row : 3 * third : third] for row in range(third)])


def _working(report: Report, sheet: Sheet) -> None:
    for group in sheet.worked.groups:
        report.heading(f"Working, group {group.number}")
        report.working(group.steps)
    report.heading("Working, the bed")
    report.working(sheet.worked.steps)
