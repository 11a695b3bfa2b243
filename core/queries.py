"""Conditions that stay quick on ten years of rows, on either database."""

from typing import TypeVar

from django.db.models import Model, Q, QuerySet

M = TypeVar("M", bound=Model)
_LATELY = 500


def by_union(model: type[Model], either: Q) -> Q:
    """The same rows as these alternatives. Given subqueries joined by OR, PostgreSQL would read the whole table."""
    alternatives = either.children if either.connector == Q.OR else [either]
    first, *rest = (model._default_manager.filter(Q(one)).order_by().values("pk") for one in alternatives)
    return Q(pk__in=first.union(*rest, all=True))


def newest(rows: QuerySet[M], count: int) -> list[M]:
    """Look first among the table's latest rows. SQLite would sort all that meet a condition on another table."""
    lately = list(rows.model._default_manager.order_by("-pk").values_list("pk", flat=True)[:_LATELY])
    found = list(rows.filter(pk__in=lately).order_by("-pk")[:count])
    return found if len(found) == count or len(lately) < _LATELY else list(rows.order_by("-pk")[:count])
