"""The whole plant in one zip file. It holds rows and not a database's own files, so either kind can restore it."""

import json
import re
from base64 import b64encode
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from core import archive, clock
from core.errors import BadInput, Refused
from core.files import write_once
from core.ledger import canonical, keys
from core.ledger.reading import snapshot
from core.ledger.signing import program
from core.ledger.verify import Audit, verify

FORMAT = "castline-backup-1"
LIMITS = archive.Limits(members=2_000_000, unpacked=1 << 40, ratio=1100, index=512 << 20)
# Log-ins and lock-outs pass, and Django makes its own lists again.
_LEFT_OUT = {"auth", "axes", "contenttypes", "sessions"}
_FILE = re.compile(r"keys/\w[\w.-]*|attachments/[0-9a-f]{2}/[0-9a-f]{64}")
_SECRET = "keys/secret"
_BATCH = 200


def write_backup(path: Path) -> list[str]:
    """Write the plant as it stood at one moment, while others go on working. Gives a warning for each lost file."""
    home, warnings = Path(settings.CASTLINE_HOME), []
    with archive.writing(path) as out, snapshot():
        executor = MigrationExecutor(connection)
        applied = sorted(executor.loader.applied_migrations.keys() & executor.loader.graph.nodes.keys())
        _add_keys(out)
        tables = _tables(executor, applied)
        for name, model in tables.items():
            columns = [field.attname for field in model._meta.concrete_fields]
            with out.open(name) as member:
                member.write(_line(columns))
                member.writelines(map(_line, model._base_manager.order_by("pk").values_list(*columns).iterator(_BATCH)))
        # A file is stored before its row, so the snapshot names none that is still to come.
        stored = tables["tables/ledger_attachment.jsonl"]._base_manager.values_list("sha256", flat=True)
        for digest in stored.distinct().iterator(_BATCH):
            name = f"attachments/{digest[:2]}/{digest}"
            if _FILE.fullmatch(name) and (home / name).is_file():
                out.add(name, (home / name).read_bytes())
            else:
                warnings.append(f"The attachment {digest} is missing from the plant, and so from this backup.")
        made = {"format": FORMAT, "program": program(), "made_at": canonical.instant(clock.now())}
        out.add_manifest({**made, "migrations": applied})
    return warnings


def _add_keys(out: archive.Writer) -> None:
    found = {f"keys/{path.name}": path.read_bytes() for path in sorted(keys.folder().glob("[!.]*")) if path.is_file()}
    with connection.cursor() as cursor:
        cursor.execute("SELECT DISTINCT ledger_chain.key FROM ledger_chain WHERE name = 'plant'")
        needed = {fingerprint for (fingerprint,) in cursor.fetchall()}
    ledger_keys = (keys.parse(found.get(f"keys/{name}", b"")) for name in (keys.CURRENT, keys.NEXT))
    if needed - {key.fingerprint for key in ledger_keys if key}:
        raise Refused(f"keys/{keys.CURRENT} is not the key that signed the ledger. Run castline verify, and try again.")
    for name, content in found.items():
        if _FILE.fullmatch(name):
            out.add(name, content)


def _line(values: Any) -> bytes:
    return json.dumps(values, separators=(",", ":"), default=_text).encode() + b"\n"


def _text(value: Any) -> str:
    """As the field's `to_python` reads it back."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _tables(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> dict[str, Any]:
    """The models as these migrations left them, which need not be as this release has them."""
    models = executor.loader.project_state(migrations).apps.get_models(include_auto_created=True)
    kept = (model for model in models if model._meta.app_label not in _LEFT_OUT and not model._meta.proxy)
    return {f"tables/{model._meta.db_table}.jsonl": model for model in kept}


def restore_backup(path: Path) -> Audit:
    """Fill an empty database and this home from a backup, upgrade it to this release, and verify it."""
    with archive.reading(path, LIMITS) as source:
        manifest = source.manifest(FORMAT, "backup")
        if problems := list(islice(source.problems(manifest["files"]), 5)):
            raise BadInput(f"This backup is damaged, and nothing was restored. {'. '.join(problems)}.")
        executor = MigrationExecutor(connection)
        migrations = _migrations(executor, manifest)
        tables = _tables(executor, migrations)
        files = [name for name in manifest["files"] if name not in tables]
        if odd := [name for name in files if not _FILE.fullmatch(name)] or tables.keys() - manifest["files"].keys():
            raise BadInput(f"This backup's files are not those of a plant: see {archive.shown(min(odd))}.")
        _require_room(executor, migrations, tables, source, files)
        _make_tables(executor, migrations)
        try:
            with transaction.atomic():
                for name, model in tables.items():
                    rows = _rows(model, source.lines(name))
                    while batch := list(islice(rows, _BATCH)):
                        model._base_manager.bulk_create(batch)
                connection.check_constraints()
                with connection.cursor() as cursor:
                    for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                        cursor.execute(statement)
                for name in files:
                    _put_file(name, source.read(name, 1 << 30))
        except (DatabaseError, ValidationError, ValueError, TypeError, OSError) as error:
            raise Refused(f"The backup could not be loaded, and the database is left empty: {error}") from None
    call_command("migrate", interactive=False, verbosity=0)
    return verify()


def _migrations(executor: MigrationExecutor, manifest: dict[str, Any]) -> list[tuple[str, str]]:
    try:
        migrations = [(str(app), str(name)) for app, name in manifest["migrations"]]
    except (LookupError, TypeError, ValueError):
        migrations = []
    if not migrations or not all(one in executor.loader.graph.nodes for one in migrations):
        made_by = archive.shown(str(manifest.get("program")))
        raise BadInput(f"This backup is from a release that this one does not know ({made_by}). Upgrade Castline.")
    return migrations


def _make_tables(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> None:
    """As they were when the backup was made."""
    wanted = set(migrations) - executor.loader.applied_migrations.keys()
    leaves = executor.loader.graph.leaf_nodes()
    plan = [step for step in executor.migration_plan(leaves) if (step[0].app_label, step[0].name) in wanted]
    executor.migrate(leaves, plan)


def _require_room(
    executor: MigrationExecutor,
    migrations: list[tuple[str, str]],
    tables: dict[str, Any],
    source: archive.Reader,
    files: list[str],
) -> None:
    home, present = Path(settings.CASTLINE_HOME), connection.introspection.table_names()
    if any(model._meta.db_table in present and model._base_manager.exists() for model in tables.values()):
        raise Refused("There is a plant here already. Restore into a new CASTLINE_HOME, or an empty database.")
    if (executor.loader.applied_migrations.keys() & executor.loader.graph.nodes.keys()) - set(migrations):
        raise Refused("This database has the tables of a later release than the backup. Restore into a new one.")
    for name in files:
        kept = home / name
        if name.startswith("keys/") and name != _SECRET and kept.exists() and kept.read_bytes() != source.read(name):
            raise Refused(f"{kept} is another key than the backup's, and is left alone. Use a new CASTLINE_HOME.")


def _rows(model: Any, lines: Iterator[bytes]) -> Iterator[Any]:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    columns = json.loads(next(lines, b"[]"))
    if set(columns) != fields.keys():
        raise ValueError(f"the columns of {model._meta.db_table} are not as expected")
    for line in lines:
        values = zip(columns, json.loads(line), strict=True)
        yield model(**{name: fields[name].to_python(value) for name, value in values})


def _put_file(name: str, content: bytes) -> None:
    path = Path(settings.CASTLINE_HOME) / name
    if path.exists() and path.read_bytes() != content:
        # A damaged attachment, or the secret that a new home makes for itself as it starts.
        path.unlink()
    write_once(path, content)
