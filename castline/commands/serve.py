import argparse

from castline.commands import site


def configure(parser: argparse.ArgumentParser) -> None:
    site.add_port(parser)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this computer only)")


def run(arguments: argparse.Namespace) -> int:
    site.open_plant()
    site.migrate()
    return site.serve(site.listen(arguments.host, arguments.port))
