import argparse
import os

from castline.commands import site
from castline.home import DEMO_HOME, home
from core.errors import Refused


def configure(parser: argparse.ArgumentParser) -> None:
    site.add_port(parser)
    parser.add_argument("--no-serve", action="store_true", help="build the demo plant and stop")


def run(arguments: argparse.Namespace) -> int:
    if not os.environ.get("CASTLINE_HOME"):
        os.environ["CASTLINE_HOME"] = DEMO_HOME
    site.start()
    if _holds_real_data():
        raise Refused(f"{home()} holds a real plant, which the demo will not touch. Set CASTLINE_HOME to a new folder.")
    # The port comes first: a demo that is already running must keep its passwords.
    server = None if arguments.no_serve else site.listen("127.0.0.1", arguments.port)
    site.migrate()
    from castline.demo import build

    passwords = build(site.local_zone())
    print(f"The demo plant is in {home()}. All of its data is made up. Log in with a username and its password:")
    for username, password in passwords.items():
        print(f"  {username:<12}{password}")
    return site.serve(server) if server else 0


def _holds_real_data() -> bool:
    from core.people.models import Person, Plant

    if not site.has_table("people_plant"):
        return False
    kinds = set(Plant.objects.values_list("is_demo", flat=True))
    return False in kinds or (not kinds and Person.objects.exists())
