import argparse

from castline.commands import site
from castline.home import home
from core.errors import Refused
from core.units import System


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--name", default="My plant", help="the plant's name, as certificates print it")
    parser.add_argument("--time-zone", help="such as America/Chicago (default: this computer's)")
    parser.add_argument(
        "--units", choices=[system.value for system in System], default=System.US.value, help="(default US)"
    )
    parser.add_argument("--manager", default="manager", metavar="USERNAME", help="the first account (default manager)")


def run(arguments: argparse.Namespace) -> int:
    site.start()
    from core.people import services
    from core.people.models import Person

    if site.has_table("people_person") and Person.objects.exists():
        raise Refused(f"There is a plant in {home()} already. For another, set CASTLINE_HOME to a new folder.")
    site.migrate()
    password, zone = services.new_password(), arguments.time_zone or site.local_zone()
    manager = services.found_plant(
        name=arguments.name,
        time_zone=zone,
        units=arguments.units,
        manager=arguments.manager,
        manager_name="Plant manager",
        password=password,
    )
    print(f"{arguments.name} is set up in {home()}, on {zone} time, in {arguments.units} units. Back up that folder.")
    print("The name, the time zone and the units can be changed under Plant.")
    print(f"  username: {manager.username}\n  password: {password}")
    print("The password is not shown again. Run castline serve, log in, and follow the home page.")
    return 0
