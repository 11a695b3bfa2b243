"""The triggers that make the ledger append-only. A migration installs them, and `verify` looks for them."""

from typing import Any

_MESSAGE = "the ledger is append-only"
_SQL = {
    "sqlite": {
        **{
            f"ledger_no_{verb}": f"BEFORE {verb.upper()} ON ledger_entry BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
            for verb in ("update", "delete")
        },
        # INSERT OR REPLACE deletes a row without firing the trigger above.
        "ledger_no_replace": "BEFORE INSERT ON ledger_entry WHEN EXISTS (SELECT 1 FROM ledger_entry"
        f" WHERE id = NEW.id OR (chain = NEW.chain AND number = NEW.number))"
        f" BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END",
    },
    "postgresql": {
        f"ledger_no_{verb}": f"BEFORE {verb.upper()} ON ledger_entry EXECUTE FUNCTION ledger_refuse()"
        for verb in ("update", "delete", "truncate")
    },
}
_INSTALLED = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE tgrelid = 'ledger_entry'::regclass AND tgenabled <> 'D'",
}


def install(connection: Any) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "CREATE OR REPLACE FUNCTION ledger_refuse() RETURNS trigger LANGUAGE plpgsql"
                f" AS $$ BEGIN RAISE EXCEPTION '{_MESSAGE}'; END $$"
            )
        for name in missing(connection):
            cursor.execute(f"CREATE TRIGGER {name} {_SQL[connection.vendor][name]}")


def missing(connection: Any) -> list[str]:
    with connection.cursor() as cursor:
        cursor.execute(_INSTALLED[connection.vendor])
        present = {name for (name,) in cursor.fetchall()}
    return [name for name in _SQL[connection.vendor] if name not in present]
