"""`castline stress SHEET.toml`: the pull of one group of like strands."""

import argparse
from pathlib import Path
from typing import Any

from castline.commands.calculator import print_checks, print_json, print_steps, read_file, write_file
from core.errors import BadInput
from core.inputs import LARGEST_FILE
from core.units import Measure, System, show
from plant.stressing.calc import Method
from plant.stressing.calc.sheet_file import Calculation, calculate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sheet", type=Path, metavar="SHEET.toml", help="the bed, the strand and how it is tensioned")
    parser.add_argument("--json", action="store_true", help="print JSON, in kip, inch, ksi and °C")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="also write the report as a PDF")
    parser.add_argument("--units", type=str.upper, choices=["US", "SI"], default="US", help="the report's units")


def run(arguments: argparse.Namespace) -> int:
    system = System(arguments.units)
    worked = calculate(read_file(arguments.sheet, LARGEST_FILE), system)
    if arguments.pdf:
        from plant.stressing.calculator_report import calculation_pdf

        if arguments.pdf.resolve() == arguments.sheet.resolve():
            raise BadInput("The PDF would overwrite the sheet's own file. Give it another name.")
        write_file(arguments.pdf, calculation_pdf(worked, arguments.sheet.name, system))
    if arguments.json:
        print_json(_as_json(worked))
    else:
        _report(worked, system)
    return 0 if worked.ok else 1


def _as_json(worked: Calculation) -> dict[str, Any]:
    result = worked.result
    return {
        "ok": worked.ok,
        "spec": worked.spec.name,
        "basic_elongation": result.basic_elongation,
        "thermal_force": result.thermal_force,
        "jack_force": result.jack_force,
        "gross_elongation": result.gross_elongation,
        "net_elongation": result.net_elongation,
        "first_strand_force": result.forces_left[0],
        "last_strand_force": result.forces_left[-1],
        "dead_end_force": result.dead_end_force,
        "checks": [check.as_json() for check in worked.checks],
        "advisories": [check.as_json() for check in worked.advisories],
        "instructions": list(worked.instructions),
        "steps": [step.as_json() for step in result.steps],
    }


def _report(worked: Calculation, system: System) -> None:
    pull, result = worked.pull, worked.result
    gang = pull.tensioning.method == Method.GANG
    print(f"Stressing sheet: {'PASS' if worked.ok else 'FAIL, do not pull'}")
    print(f"{worked.spec.title}: {worked.spec.edition}")
    print(
        f"Bed: {pull.bed_kind}, {show(pull.bed_length, Measure.SPAN, system)}. "
        f"Strands: {worked.count}, pulled {'all at once' if gang else 'one at a time'}."
    )
    print("\nTargets, for each strand")
    for label, value, measure in (
        ("Initial force", pull.tensioning.initial_force, Measure.FORCE),
        ("Jack force", result.jack_force, Measure.FORCE),
        ("Gross elongation, before seating", result.gross_elongation, Measure.LENGTH),
        ("Net elongation, after seating", result.net_elongation, Measure.LENGTH),
    ):
        print(f"  {label:34}{show(value, measure, system)}")
    if gang:
        print(f"  {'Jack force of the whole gang':34}{show(worked.count * result.jack_force, Measure.FORCE, system)}")
    print("\nChecks")
    print_checks(worked.checks, system)
    print("\nAdvisories, which do not decide the verdict")
    print_checks(worked.advisories, system)
    if worked.instructions:
        print("\nNotes")
        for line in worked.instructions:
            print(f"  {line}")
    print("\nWorking")
    print_steps(result.steps, system)
