"""`castline maturity LOG`: maturity from a logger's file and, with a specification, the checks of the cure."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from castline.commands.calculator import print_checks, print_json, print_steps, read_file, write_file
from core.checks import PLANT_DEFAULT, verdict
from core.errors import BadInput
from core.units import Measure, System, show
from design import specs
from qc.curing.calc import CureReview, Maturity, review_cure
from qc.curing.logger import DATE_ORDERS, LARGEST_FILE, UNITS, Log, read_log


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("log", type=Path, metavar="LOG", help="the logger's file: CSV, text or xlsx")
    parser.add_argument("--unit", choices=UNITS, help="the unit of readings for which the file gives none")
    parser.add_argument("--date-order", choices=DATE_ORDERS, type=str.upper, help="the order of month, day and year")
    parser.add_argument("--timezone", metavar="ZONE", help="follow this zone's clock changes, as in America/Chicago")
    parser.add_argument("--spec", metavar="NAME", help=f"check the cure against one of {', '.join(specs.names())}")
    parser.add_argument("--json", action="store_true", help="print JSON, in °C and hours")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the report, with its plots, to this file")


def run(arguments: Namespace) -> int:
    try:
        spec = None if arguments.spec is None else specs.load(arguments.spec)
        raw = read_file(arguments.log, LARGEST_FILE)
        log = read_log(raw, unit=arguments.unit, date_order=arguments.date_order, timezone=arguments.timezone)
    except BadInput as error:
        raise BadInput(error.message, field=error.field and "--" + error.field.replace("_", "-")) from None
    review = review_cure(log.channels, spec)
    if arguments.pdf and arguments.pdf.exists() and arguments.pdf.samefile(arguments.log):
        raise BadInput("This is the log itself, which would be lost.", field="--pdf")
    if arguments.pdf:
        from qc.curing.reports import maturity_report

        write_file(arguments.pdf, maturity_report(arguments.log.name, log, review, spec))
    if arguments.json:
        print_json(_as_json(log, review, spec))
    elif not arguments.pdf:
        _print_report(log, review, spec)
    return 0 if spec is None or review.ok else 1


def _as_json(log: Log, review: CureReview, spec: specs.Profile | None) -> dict[str, Any]:
    result = {
        "channels": [_channel_json(each) for each in review.maturities],
        "governing": review.governing.channel.name if review.governing else None,
        "notes": list(log.notes),
    }
    if spec is None:
        return result
    return {"ok": review.ok, "spec": spec.name, **result, "checks": [check.as_json() for check in review.checks]}


def _channel_json(result: Maturity) -> dict[str, Any]:
    channel, clock = result.channel, "%Y-%m-%dT%H:%M:%S"
    return {
        "name": channel.name,
        "role": channel.role.value,
        "readings": len(channel.times),
        "faults": channel.faults,
        "first": channel.moment(channel.times[0]).strftime(clock),
        "hours": channel.hours,
        "min": round(float(channel.celsius.min()), 9),
        "max": round(float(channel.celsius.max()), 9),
        "temperature_time_factor": round(result.temperature_time_factor, 6),
        "equivalent_age": round(result.equivalent_age, 6),
        "gaps": [
            {"start": gap.start.strftime(clock), "end": gap.end.strftime(clock), "hours": gap.hours}
            for gap in result.gaps
        ],
    }


def _print_report(log: Log, review: CureReview, spec: specs.Profile | None) -> None:
    for result in review.maturities:
        channel = result.channel
        print(f"{channel.name}: {channel.role}{', governs' if result is review.governing else ''}")
        first, hours = channel.moment(channel.times[0]), show(channel.hours, Measure.HOURS)
        print(f"  {len(channel.times):,} readings over {hours} from {first:%Y-%m-%d %H:%M}; {channel.faults:,} faults")
        print(f"  Lowest {_degrees(channel.celsius.min())}, highest {_degrees(channel.celsius.max())}")
        print_steps(result.steps(), System.SI)
        for gap in result.gaps:
            print(f"  Gap of {show(gap.hours, Measure.HOURS)} from {gap.start:%Y-%m-%d %H:%M}, at its colder end")
        print()
    print(f"Maturity counts from the first reading. Q is a {PLANT_DEFAULT}.")
    for note in log.notes:
        print(note)
    if spec is not None:
        print(f"\nChecks against {spec.title} ({spec.edition})")
        print_checks(review.checks, System.US)
        if spec.flag("cure.wait_for_set"):
            print("  Not checked here: no heat until initial set, which needs the mix's set time.")
        print(f"\nResult: {verdict(review.checks).upper()}")


def _degrees(celsius: float) -> str:
    return f"{show(celsius, Measure.TEMPERATURE, System.US)} ({show(celsius, Measure.TEMPERATURE, System.SI)})"
