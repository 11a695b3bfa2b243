"""The `castline` command. Only the chosen command's module is loaded, so the calculators start without Django."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from core.errors import CastlineError

COMMANDS = {
    "init": "set up a real, empty plant",
    "serve": "serve the plant's site",
    "upgrade": "bring the database up to this release",
    "move": "copy a plant from SQLite into an empty PostgreSQL database",
    "demo": "build a made-up plant and serve it",
    "token": "print a new API key for a person",
    "password": "print a new password for a person who has lost theirs",
    "verify": "check that the ledger is whole",
    "packet": "write a job's records as a signed zip file",
    "backup": "write the whole plant to one file, while the site runs",
    "restore": "set a plant up from a backup",
    "rotate-key": "sign the ledger with a new key from now on",
    "check": "check a piece mark's design, from a TOML file",
    "stress": "work out a stressing sheet, from a TOML file",
    "maturity": "work out maturity from a temperature logger's file",
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="castline", description="Production and quality for a precast plant.")
    parser.add_argument("--version", action="version", version=f"castline {version('castline')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if argv and argv[0] == name:
            module = import_module(f"castline.commands.{name.replace('-', '_')}")
            module.configure(command)
    arguments = parser.parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):
        # A Windows console may lack the Greek letters of a report.
        sys.stdout.reconfigure(errors="replace")
    try:
        return int(module.run(arguments))
    except CastlineError as error:
        print(f"castline {arguments.command}: {error}", file=sys.stderr)
        return 2
