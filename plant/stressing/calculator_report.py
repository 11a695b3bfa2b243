"""The report of `castline stress`. It needs no database."""

from core.pdf import Report
from core.units import Measure, System, show, show_range
from plant.stressing.calc import Method
from plant.stressing.calc.pull import jack_limit
from plant.stressing.calc.sheet_file import Calculation


def calculation_pdf(worked: Calculation, source: str, system: System) -> bytes:
    pull, result, spec = worked.pull, worked.result, worked.spec
    gang = pull.tensioning.method == Method.GANG
    title = f"Stressing calculation: {'pass' if worked.ok else 'FAIL, do not pull'}"
    report = Report(title, f"{source} · {spec.title}: {spec.edition}", f"{source} · not signed", system)
    report.facts(
        (
            ("Bed", f"{pull.bed_kind.capitalize()}, {show(pull.bed_length, Measure.SPAN, system)}"),
            ("Strands", f"{worked.count}, pulled {'all at once' if gang else 'one at a time'}"),
            ("Design force, each", show(pull.force, Measure.FORCE, system)),
            ("Initial force, each", show(pull.tensioning.initial_force, Measure.FORCE, system)),
        )
    )
    report.heading("Targets")
    targets = [
        ("Jack force, each strand", result.jack_force, Measure.FORCE, "force_tolerance"),
        *([("Jack force, whole gang", worked.count * result.jack_force, Measure.FORCE, "force_tolerance")] * gang),
        ("Gross elongation, before seating", result.gross_elongation, Measure.LENGTH, "tolerance"),
        ("Net elongation, after seating", result.net_elongation, Measure.LENGTH, "tolerance"),
    ]
    headroom, rows = jack_limit(pull, spec) / max(result.jack_force, 1e-9), []
    for label, value, measure, rule in targets:
        share = spec.number(f"stressing.{rule}") / 100
        most = min(1 + share, headroom) if measure is Measure.FORCE else 1 + share
        allowed = show_range(value * (1 - share), value * most, measure, system) if worked.ok else "Do not pull"
        rows.append((label, show(value, measure, system), allowed))
    report.table(("", "Target", "Allowed"), rows)
    for line in worked.instructions:
        report.paragraph(line)
    report.heading("Checks")
    report.checks(worked.checks)
    report.heading("Advisories, which do not decide the verdict")
    report.checks(worked.advisories)
    report.heading("Working")
    report.working(result.steps)
    return report.render()
