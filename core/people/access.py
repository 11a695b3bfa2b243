"""The one place that decides who may see a row. It denies by default."""

from typing import Any, TypeVar

from django.db.models import QuerySet

from core.ledger.records import Recorded
from core.roles import STAFF, Role

R = TypeVar("R", bound=Recorded)


def visible(model: type[R], person: Any) -> QuerySet[R]:
    """The plant's people see everything. An owner sees their own jobs' rows, of the kinds marked `owners_see`."""
    rows = model._default_manager.all()
    if not (person.is_authenticated and person.is_active):
        return rows.none()
    if person.role in STAFF:
        return rows
    if person.role == Role.OWNER and person.owner_id and model.owners_see and model.job_path is not None:
        return rows.filter(**{"__".join(filter(None, (model.job_path, "owner"))): person.owner_id})
    return rows.none()
