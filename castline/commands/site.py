"""What the commands that open a plant's data share. Nothing here may import a model before `start`."""

import argparse
import gc
import os
import sys
from pathlib import Path
from threading import Event, Thread
from typing import Any

from castline.home import DATABASE, DEMO_HOME, MOVED, PLANT_HOME, home
from core.errors import BadInput, Refused


def start() -> None:
    import django
    from django.db import OperationalError, connection

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "castline.settings")
    # At the default of 700, migrating spends a third of its time in the collector.
    gc.set_threshold(20_000)
    try:
        django.setup()
        connection.ensure_connection()
    except (OSError, OperationalError) as error:
        raise Refused(f"Cannot open the data in {home()}: {str(error).strip()}") from None


def open_plant() -> None:
    """Start on a plant that exists, without leaving an empty one behind where there is none."""
    if not os.environ.get("DATABASE_URL"):
        if not os.environ.get("CASTLINE_HOME") and not _has_data(PLANT_HOME) and _has_data(DEMO_HOME):
            os.environ["CASTLINE_HOME"] = DEMO_HOME
            print(f"There is no real plant, so this is the demo in {home()}.", file=sys.stderr)
        if not _has_data(home()):
            raise Refused(f"There is no plant in {home()}. Run castline init, or set CASTLINE_HOME.")
        if (home() / MOVED).exists():
            raise Refused(f"The plant in {home()} has moved to PostgreSQL. Set DATABASE_URL.")
    start()
    if not has_table("ledger_entry"):
        raise Refused("This database holds no plant. Run castline init.")


def _has_data(folder: str | Path) -> bool:
    return (Path(folder).expanduser() / DATABASE).exists()


def has_table(name: str) -> bool:
    from django.db import connection

    return name in connection.introspection.table_names()


def migrate() -> None:
    from django.core.management import call_command

    call_command("migrate", interactive=False, verbosity=0)


def require_migrated() -> None:
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refused("This plant's data is from an earlier release. Run castline serve once to upgrade it.")


def local_zone() -> str:
    import tzlocal

    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError):
        return "UTC"


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="the port to listen on (default 8000; 0 picks one)")


def listen(host: str, port: int) -> Any:
    from django.conf import settings
    from waitress import create_server

    from castline.wsgi import application
    from core.pages.middleware import LARGEST_REQUEST

    if not 0 <= port <= 65535:
        raise BadInput("A port is a number from 0 to 65535.", field="--port")
    try:
        return create_server(
            application,
            host=host,
            port=port,
            threads=8,
            max_request_body_size=LARGEST_REQUEST,
            clear_untrusted_proxy_headers=not settings.SECURE_PROXY_SSL_HEADER,
        )
    except (OSError, ValueError) as error:
        raise Refused(f"Cannot listen on {host} port {port}: {error}. Choose another with --port.") from None


def serve(server: Any) -> int:
    from django.conf import settings

    from core.background.periodic import keep_doing

    if not settings.CELERY_BROKER_URL:
        Thread(target=keep_doing, args=[Event()], daemon=True).start()
    # A host name with several addresses gives a server of another class.
    host, port = (getattr(server, "effective_listen", None) or [(server.effective_host, server.effective_port)])[0]
    print(f"Castline is at http://{host}:{port}/  (Ctrl-C stops it)", flush=True)
    server.run()
    return 0
