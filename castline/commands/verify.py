import argparse

from castline.commands import site

MOST_SHOWN = 200


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 if the ledger is whole, 1 if it is not, 2 if there is no plant to check."


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.require_migrated()
    from django.db import DatabaseError

    from core.ledger import keys
    from core.ledger.verify import verify

    try:
        audit = verify()
    except (DatabaseError, ValueError, TypeError) as error:
        print(f"The ledger is NOT whole: the database cannot be read ({error}).")
        return 1
    for line in audit.problems[:MOST_SHOWN] + [f"Warning: {warning}" for warning in audit.warnings]:
        print(line)
    if audit.problems:
        print(f"The ledger is NOT whole. Problems found: {len(audit.problems)}.")
        return 1
    print(f"The ledger is whole: {audit.entries:,} entries in {audit.chains} chains, and every row and file matches.")
    print(f"Signed with key {keys.fingerprint()}.")
    return 0
