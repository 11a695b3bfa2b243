"""Reading the ledger and its records as a whole, whatever kinds of record there are."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from core.ledger.models import Chained
from core.ledger.records import Recorded


@contextmanager
def snapshot() -> Iterator[None]:
    """The database as it stood at the first query in here. Writers are not kept waiting."""
    if connection.in_atomic_block:
        yield
        return
    database: Any = connection
    database.ensure_connection()
    with transaction.atomic() if database.vendor == "postgresql" else _deferred(database):
        if database.vendor == "postgresql":
            database.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


@contextmanager
def _deferred(database: Any) -> Iterator[None]:
    # The site's transactions are immediate, and one of those would hold SQLite's write lock throughout.
    usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        database.transaction_mode = usual


@cache
def kinds() -> Mapping[str, type[Recorded]]:
    """Every recorded model, by the name that its entries give it."""
    return {model._meta.label_lower: model for model in apps.get_models() if issubclass(model, Recorded)}


def is_plant_wide(model: type[Recorded]) -> bool:
    """Signatures and attachments are neither this nor a job's: each says which chain it is of."""
    return model.job_path is None and not issubclass(model, Chained)


@cache
def relations(model: type[Recorded]) -> Mapping[str, type[Recorded]]:
    """The fields that name other records, each with the kind that it names."""
    fields: list[Any] = [*model._meta.concrete_fields, *model._meta.many_to_many]
    return {
        one.name: one.related_model for one in fields if one.is_relation and issubclass(one.related_model, Recorded)
    }


def named_in(model: type[Recorded], content: Mapping[str, Any]) -> Iterator[tuple[type[Recorded], int]]:
    """The records that an entry's content names."""
    for name, other in relations(model).items():
        value = content.get(name)
        for pk in value if isinstance(value, list) else () if value is None else [value]:
            yield other, pk
