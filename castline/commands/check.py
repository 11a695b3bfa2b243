"""`castline check`: the design checks of one piece mark."""

import argparse
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from castline.commands.calculator import print_checks, print_json, print_steps, read_file, write_file
from core.errors import BadInput
from core.inputs import LARGEST_FILE, read_toml
from core.units import Measure, System, show
from design import specs
from design.engine import MarkResult, Search, check_mark, find_handling, parse_mark
from design.marks import findings
from design.marks.tables import STAGE_OF, Table, station_table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the mark, in TOML")
    parser.add_argument("--json", action="store_true", help="print JSON, in kip, inch, ksi and hours")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the calculation report")
    parser.add_argument("--search", action="store_true", help="also search for lift points and truck supports")
    parser.add_argument("--spec", metavar="NAME", help="check to this specification, not the file's")
    parser.add_argument("--units", type=str.upper, choices=["US", "SI"], default="US", help="the report's units")


def run(arguments: argparse.Namespace) -> int:
    data, system = read_toml(read_file(arguments.file, LARGEST_FILE)), System(arguments.units)
    mark = parse_mark(data)
    result = check_mark(mark, specs.load(arguments.spec or mark.spec))
    search = find_handling(mark, result.spec, findings.TICKS[system]) if arguments.search else None
    if arguments.pdf:
        if arguments.pdf.resolve() == arguments.file.resolve():
            raise BadInput("The report would overwrite the mark file.", field="--pdf")
        write_file(arguments.pdf, _pdf(result, data, system))
    if arguments.json:
        print_json(result.as_json() | ({"search": search.as_json()} if search else {}))
    elif not arguments.pdf:
        _print_report(result, search, system)
    else:
        if search:
            _print_search(search, system)
        print(f"Wrote {arguments.pdf}. {_verdict(result)}")
    return 0 if result.ok else 1


def _pdf(result: MarkResult, data: Mapping[str, Any], system: System) -> bytes:
    # reportlab takes as long to load as all the rest.
    from design.marks.calculation import Calculation, work
    from design.marks.document import calculation_pdf

    name, spec = result.mark.name, result.spec
    return calculation_pdf(
        Calculation(work(result.mark, spec), data),
        system,
        title=f"Design calculation: mark {name}",
        subtitle=f"{spec.title}: {spec.edition}",
        footer=f"Mark {name} · castline {version('castline')}",
    )


def _print_report(result: MarkResult, search: Search | None, system: System) -> None:
    mark = result.mark
    strands = (
        f"{mark.strand_count} strands of {mark.strand.label(system)}" if mark.strand and mark.rows else "no strand"
    )
    print(f"Mark {mark.name}: {mark.section.name}, {show(mark.length, Measure.SPAN, system)}, {strands}")
    print(f"{result.spec.title}: {result.spec.edition}")
    print("Compression and upward camber are positive.")
    numbers = result.as_json()
    for heading, steps in result.working().items():
        print(f"\n{heading}")
        print_steps(steps, system)
        if stage := numbers.get(STAGE_OF.get(heading, "")):
            _print_table(station_table(stage["stations"], system))

    if search:
        _print_search(search, system)
    print("\nChecks")
    print_checks(result.checks, system)
    print()
    if result.release and result.release.required is None:
        print("No release strength is enough: change the strands, or add bonded steel where that is allowed.")
    if result.not_checked:
        print(f"Not checked, because the file has no table for it: {', '.join(result.not_checked)}.")
    print(_verdict(result))


def _verdict(result: MarkResult) -> str:
    open_checks = sum(not check.passed for check in result.checks)
    return f"FAIL: {open_checks} of {len(result.checks)} checks do not pass." if open_checks else "PASS: every check."


def _print_search(search: Search, system: System) -> None:
    for stage, name in findings.SUPPORTS.items():
        print(f"\n{name}")
        _print_table(findings.position_table(getattr(search, stage), system))
    print("", *findings.sentences(search, system), sep="\n")


def _print_table(table: Table) -> None:
    print()
    for cells in (table.labels, *table.rows):
        print("".join(f"{cell:>18}" for cell in cells))
