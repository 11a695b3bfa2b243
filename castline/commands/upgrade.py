import argparse

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "castline serve does this by itself. Run it once before several web processes start."


def run(arguments: argparse.Namespace) -> int:
    site.start()
    site.migrate()
    print("The database is up to date.")
    return 0
