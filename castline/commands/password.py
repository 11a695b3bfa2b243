import argparse

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the person's username")


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.require_migrated()
    from core.people.services import reset_password

    print(reset_password(username=arguments.user))
    return 0
