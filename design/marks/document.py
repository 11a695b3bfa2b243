"""The calculation report, in PDF. It needs no database, so the command line writes the same one."""

from collections.abc import Iterator, Sequence

from reportlab.graphics.shapes import Drawing, Line, Rect
from reportlab.platypus import Table

from core import charts
from core.checks import Status, verdict
from core.pdf import Report
from core.units import Measure, System, show
from design.marks import drawings, inputs, keys, plots
from design.marks.calculation import Calculation
from design.marks.tables import STAGE_OF, row_table, station_table
from design.specs import catalogue
from design.specs.profile import editions

_ALWAYS = (
    "These checks cover the piece from release until it is set on its bearings. Design for service is not checked.",
    "The piece is straight, prismatic and uncracked, and plane sections stay plane. Compression and upward camber "
    "are positive. Stations are measured from the left end.",
    "In the working, f1 and w1 are the units of stress and of unit weight for which an empirical formula was written.",
)
_ASSUMED = {
    "release": "At release the piece rests on its ends; a pile or a panel that does not camber stays on the bed. A "
    "strand's force grows linearly over the transfer length. The stress after elastic shortening at midspan is used "
    "along the whole piece. Release is at an age of one day.",
    "handling": "In stripping, two lift points share the weight by statics, and more share it equally.",
    "lifting": "Lateral stability is by Mast's method, as extended by PCI's 2016 practice: the piece is rigid in "
    "torsion, and angles are capped at 0.4 rad. Unequal overhangs use their mean for stability. The factor against "
    "failure is not judged below the same load case's factor against cracking.",
    "hauling": "Hauling is checked on a crown slope with impact up and down, and on superelevation with any turn. "
    "Wind and the turn both push down the slope. Tie-down chains are given no credit.",
}


def calculation_pdf(
    calculation: Calculation,
    system: System,
    *,
    title: str,
    subtitle: str,
    footer: str,
    standing: Sequence[tuple[str, str]] = (),
    changes: Sequence[inputs.Change] = (),
) -> bytes:
    """`standing` says who entered and approved it."""
    report = Report(title, subtitle, footer, system)
    design = calculation.design
    _summary(report, calculation, standing)
    report.heading("Drawings", room=260)
    report.drawing(drawings.sections(design, system))
    report.drawing(drawings.elevation(design, system))
    _inputs(report, calculation)
    if changes:
        report.heading("Changes in this revision")
        report.table(("Input", "Was", "Is"), changes)
    _assumptions(report, calculation)
    for plot in plots.all_of(calculation, system):
        report.heading(plot.title, room=plot.drawing.height + 25)
        report.drawing(plot.drawing)
    for heading, steps in calculation.working:
        report.heading(f"Working: {heading.lower()}")
        report.working(steps)
        if stage := calculation.result.get(STAGE_OF.get(heading, "")):
            report.table(*station_table(stage["stations"], system))
    for stage_name, checks in calculation.by_stage.items():
        report.heading(f"Checks: {stage_name.lower()}")
        report.checks(checks)
    report.heading("Engineer of record", room=160)
    report.drawing(_room_for_a_seal())
    report.heading("Editions cited")
    cited = {check.clause for check in calculation.checks} | {
        s.clause for _, steps in calculation.working for s in steps
    }
    rules = calculation.spec.rules.values()
    shipped = {edition for name, edition in editions().items() if any(clause.startswith(name) for clause in cited)}
    for edition in sorted(shipped | {rule.edition for rule in rules if rule.clause in cited} - {""}):
        report.paragraph(edition, small=True)
    # A formula stays on one page with its numbers.
    for part in report.story:
        if isinstance(part, Table):
            part.splitInRow = 0
    return report.render()


def _summary(report: Report, calculation: Calculation, standing: Sequence[tuple[str, str]]) -> None:
    result, design, checks = calculation.result, calculation.design, calculation.checks
    status, open_checks = verdict(checks), calculation.open_checks
    report.heading("Verdict")
    if status == Status.PASS:
        report.paragraph(f"PASS: all {len(checks)} checks.", strong=True)
    else:
        word = "FAIL" if status == Status.FAIL else "INCOMPLETE"
        report.paragraph(f"{word}: {len(open_checks)} of {len(checks)} checks do not pass.", strong=True)
    if unchecked := [stage for stage in result["not_checked"] if stage != "storage"]:
        report.paragraph(f"Not checked, because the mark does not give it: {', '.join(unchecked)}.", strong=True)
    facts = [
        ("Section and length", f"{design.section.name}, {show(design.length, Measure.SPAN, report.system)}"),
        ("Weight", show(result["weight"], Measure.WEIGHT, report.system)),
    ]
    if release := result["release"]:
        lowest = release["required_strength"]
        facts += [
            ("Lowest strength for release", show(lowest, Measure.STRENGTH, report.system) if lowest else "None passes"),
            ("Camber at release", show(result["camber"]["release"], Measure.LENGTH, report.system)),
        ]
    report.facts([*facts, *standing])
    report.heading("Governing cases")
    governing = calculation.governing
    report.checks([*governing, *(check for check in open_checks if check not in governing)])


def _room_for_a_seal() -> Drawing:
    drawing = Drawing(charts.WIDTH, 135)
    drawing.add(Rect(1, 1, 150, 133, fillColor=None, strokeColor=charts.RULE))
    drawing.add(charts.text(76, 7, "Seal", 8, colour=charts.SOFT))
    for y, words in ((95, "Name and licence"), (55, "Signature"), (15, "Date")):
        drawing.add(Line(180, y, charts.WIDTH, y, strokeColor=charts.RULE))
        drawing.add(charts.text(180, y - 10, words, 8, "start", charts.SOFT))
    return drawing


def _inputs(report: Report, calculation: Calculation) -> None:
    system, design = report.system, calculation.design
    report.heading("Inputs")
    pairs = [pair for group in inputs.listed(calculation.data, system).values() for pair in group]
    report.facts(pair for pair in pairs if len(pair[1]) <= 60)
    for label, value in (pair for pair in pairs if len(pair[1]) > 60):
        report.paragraph(f"{label}: {value}", small=True)
    if design.rows:
        report.table(*row_table(design, system), (1, 1.3, 1.8, 1.7, 1.8, 2, 7))
    if design.point_loads:
        at, weight = keys.POINT_LOADS.keys
        loads = [
            (inputs.text(at, one.at, system), inputs.text(weight, one.weight, system)) for one in design.point_loads
        ]
        report.table(("Point load, from the left end", "Weight"), loads)


def _assumptions(report: Report, calculation: Calculation) -> None:
    report.heading("Assumptions")
    for words in (*_ALWAYS, *(words for stage, words in _ASSUMED.items() if calculation.result[stage])):
        report.paragraph(words)
    if taken := list(_taken(calculation, report.system)):
        report.table(("Taken from the specification, since the mark is silent", "Value", "Source"), taken, (6, 2.5, 6))


def _taken(calculation: Calculation, system: System) -> Iterator[tuple[str, str, str]]:
    values = inputs.given(calculation.data)
    for group in (keys.STORAGE, keys.LIFTING, keys.HAULING):
        if group is keys.STORAGE or values.get(group.table):
            silent = [key.rule for key in group.keys if key.rule and key.name not in inputs.table_of(values, group)]
            for name in (*silent, *(["hauling.sweep_growth"] if "hauling.sweep" in silent else [])):
                rule, definition = calculation.spec.rules[name], catalogue()[name]
                yield definition.label_in(system), definition.text(rule.value, system), rule.clause
