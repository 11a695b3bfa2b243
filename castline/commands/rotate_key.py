import argparse

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The site may keep running. Packets and certificates that the old key signed still verify."


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.require_migrated()
    from core.ledger.canonical import fingerprint
    from core.ledger.rotation import rotate

    handover = rotate()
    print(f"Old key: {fingerprint(handover.old)}\nNew key: {fingerprint(handover.new)}")
    print("Make a backup now, and give the new fingerprint to your owners.")
    return 0
