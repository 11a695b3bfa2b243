import argparse

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the person's username")


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.require_migrated()
    from core.people.services import issue_token

    print(issue_token(username=arguments.user))
    return 0
