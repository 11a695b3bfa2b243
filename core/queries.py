"""Conditions that stay quick on ten years of rows, on either database."""

from django.db.models import Model, Q


def by_union(model: type[Model], either: Q) -> Q:
    """The same rows as these alternatives. Given subqueries joined by OR, PostgreSQL would read the whole table."""
    alternatives = either.children if either.connector == Q.OR else [either]
    first, *rest = (model._default_manager.filter(Q(one)).order_by().values("pk") for one in alternatives)
    return Q(pk__in=first.union(*rest, all=True))
