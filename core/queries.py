"""Conditions that stay quick on ten years of rows, on either database."""

from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

M = TypeVar("M", bound=Model)
_LATELY = _FEW = 500


def by_union(model: type[Model], either: Q) -> Q:
    """The same rows as these alternatives. Given subqueries joined by OR, PostgreSQL would read the whole table."""
    alternatives = either.children if either.connector == Q.OR else [either]
    first, *rest = (model._default_manager.filter(Q(one)).order_by().values("pk") for one in alternatives)
    return Q(pk__in=first.union(*rest, all=True))


def ids_of(rows: QuerySet[M]) -> Any:
    """For an `__in`: the ids themselves if they are few, so that PostgreSQL need not guess how many a word matches."""
    ids = rows.order_by().values_list("pk", flat=True)
    return few if len(few := list(ids[: _FEW + 1])) <= _FEW else ids


def newest(rows: QuerySet[M], count: int) -> list[M]:
    """Look first among the table's latest rows. SQLite would sort all that meet a condition on another table."""
    lately = list(rows.model._default_manager.order_by("-pk").values_list("pk", flat=True)[:_LATELY])
    found = list(rows.filter(pk__in=lately).order_by("-pk")[:count])
    return found if len(found) == count or len(lately) < _LATELY else list(rows.order_by("-pk")[:count])
