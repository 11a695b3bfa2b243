"""Saying afterwards where a cast's channels really were."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.errors import BadInput
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from plant.casts.models import Cast
from qc.curing.checks import channels_of
from qc.curing.live.services import take_in
from qc.curing.models import Assignment
from qc.curing.services import judge, with_roles


@service(*QC)
def assign_channels(*, by: Person, cast: Cast, channels: Sequence[Mapping[str, Any]], grounds: str) -> Assignment:
    """A limit that a channel broke while it counted keeps its non-conformance."""
    before = channels_of(cast, live=True)
    after = with_roles(before, {one["name"]: one["role"] for one in channels}, "channels")
    changed = {new.name: new.role.value for old, new in zip(before, after, strict=True) if new.role != old.role}
    if not changed:
        raise BadInput("No channel is changed.", field="channels")
    take_in(cast, by)
    assignment = record_fact(Assignment(cast=cast, roles=changed, grounds=grounds), by)
    judge(by, assignment, cast, changes=True)
    return assignment
