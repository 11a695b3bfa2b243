import argparse
from pathlib import Path

from castline.commands import site
from castline.commands.verify import report
from castline.home import home
from core.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.zip", help="a file that castline backup wrote")
    parser.epilog = "It fills a new CASTLINE_HOME, and the empty database of DATABASE_URL if that is set."


def run(arguments: argparse.Namespace) -> int:
    path = Path(arguments.file)
    if not path.is_file():
        raise BadInput(f"There is no file {path}.")
    site.start()
    from core.ledger.backup import restore_backup

    audit = restore_backup(path)
    print(f"The plant is restored in {home()}.")
    return report(audit)
