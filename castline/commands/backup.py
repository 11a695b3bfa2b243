import argparse
import sys
from pathlib import Path

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.zip", nargs="?", help="default: castline-backup-DATE-TIME.zip, here")


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    from core import clock
    from core.ledger.backup import write_backup

    path = Path(arguments.file or f"castline-backup-{clock.now():%Y%m%d-%H%M%S}.zip")
    for warning in write_backup(path):
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"The plant is backed up in {path} ({path.stat().st_size / 1e6:,.1f} MB).")
    print("It holds the plant's keys. Keep it on another machine, where only a manager can read it.")
    return 0
