import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from castline.commands import site
from castline.home import MOVED, home
from core.errors import BadInput, Refused

_CLOSE = (
    "CREATE TRIGGER ledger_moved BEFORE INSERT ON ledger_entry"
    " BEGIN SELECT RAISE(ABORT, 'this plant has moved to PostgreSQL'); END"
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("url", metavar="URL", help="the empty database, as postgres://user:password@host/name")


def run(arguments: argparse.Namespace) -> int:
    if not arguments.url.startswith(("postgres://", "postgresql://")):
        raise BadInput("Give the database as postgres://user:password@host/name.", field="URL")
    if os.environ.get("DATABASE_URL"):
        raise Refused("DATABASE_URL is set. Unset it, so that the plant is read from its SQLite file.")
    site.open_plant()
    from django.db import connection

    from core.ledger.backup import write_backup
    from core.ledger.writing import writing

    # Nobody writes from the copy's start until the old file is closed to writes, so nothing is left behind in it.
    with tempfile.TemporaryDirectory(dir=home()) as folder, writing():
        backup = Path(folder) / "plant.zip"
        write_backup(backup)
        there = os.environ | {"CASTLINE_HOME": str(home()), "DATABASE_URL": arguments.url}
        if status := subprocess.run([sys.executable, "-m", "castline", "restore", backup], env=there).returncode:
            print("The plant has not moved, and goes on in SQLite.", file=sys.stderr)
            return status
        connection.cursor().execute(_CLOSE)
    (home() / MOVED).touch()
    print("The plant has moved. Set DATABASE_URL to that database, keep CASTLINE_HOME, and start the site again.")
    return 0
