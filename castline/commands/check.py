"""`castline check`: the design checks of one piece mark."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from castline.commands.calculator import print_checks, print_json, print_steps, read_file
from core.inputs import LARGEST_FILE, read_toml
from core.units import Measure, System, show
from design import specs
from design.engine import MarkResult, check_mark, parse_mark

_COLUMNS = {
    "x": ("Station", Measure.SPAN),
    "top": ("Top", Measure.STRESS),
    "bottom": ("Bottom", Measure.STRESS),
    "fs_cracking": ("FS cracking", Measure.FACTOR),
    "min_stress": ("Lowest stress", Measure.STRESS),
    "max_stress": ("Highest stress", Measure.STRESS),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the mark, in TOML")
    parser.add_argument("--json", action="store_true", help="print JSON, in kip, inch, ksi and hours")
    parser.add_argument("--units", type=str.upper, choices=["US", "SI"], default="US", help="the report's units")


def run(arguments: argparse.Namespace) -> int:
    mark = parse_mark(read_toml(read_file(arguments.file, LARGEST_FILE)))
    result = check_mark(mark, specs.load(mark.spec))
    if arguments.json:
        print_json(result.as_json())
    else:
        _print_report(result, System(arguments.units))
    return 0 if result.ok else 1


def _print_report(result: MarkResult, system: System) -> None:
    mark = result.mark
    strands = f"{mark.strand_count} strands of {mark.strand.size}" if mark.strand and mark.rows else "no strand"
    print(f"Mark {mark.name}: {mark.section.name}, {show(mark.length, Measure.SPAN, system)}, {strands}")
    print(f"{result.spec.title}: {result.spec.edition}")
    print("Compression and upward camber are positive.")
    stages = {"Release": result.release, "Stripping": result.handling, "Lifting": result.lifting}
    for heading, steps in result.working().items():
        print(f"\n{heading}")
        print_steps(steps, system)
        if stage := (stages | {"Hauling": result.hauling}).get(heading):
            _print_stations(stage.stations, system)

    print("\nChecks")
    print_checks(result.checks, system)
    print()
    if result.release and result.release.required is None:
        print("No release strength is enough: change the strands, or add bonded steel where that is allowed.")
    if result.not_checked:
        print(f"Not checked, because the file has no table for it: {', '.join(result.not_checked)}.")
    open_checks = sum(not check.passed for check in result.checks)
    print(f"FAIL: {open_checks} of {len(result.checks)} checks do not pass." if open_checks else "PASS: every check.")


def _print_stations(stations: Sequence[object], system: System) -> None:
    columns = {name: column for name, column in _COLUMNS.items() if hasattr(stations[0], name)}
    print("\n" + "".join(f"{title:>17}" for title, _ in columns.values()))
    for station in stations:
        print("".join(f"{show(getattr(station, name), unit, system):>17}" for name, (_, unit) in columns.items()))
