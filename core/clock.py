"""The one clock. Only the demo plant and tests set it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta

from core.errors import BadInput

# A tablet's clock may run a little ahead of the server's.
SKEW = timedelta(minutes=5)

_set: ContextVar[datetime | None] = ContextVar("clock", default=None)


def now() -> datetime:
    return _set.get() or datetime.now(UTC)


@contextmanager
def set_to(moment: datetime) -> Iterator[None]:
    token = _set.set(moment)
    try:
        yield
    finally:
        _set.reset(token)


def past(moment: datetime | None, field: str) -> datetime:
    """When something was done: now, if no time is given."""
    if moment is None:
        return now()
    if moment > now() + SKEW:
        raise BadInput("This time is in the future.", field=field)
    if moment.year < 1990:
        raise BadInput("This time is too long ago to be right. Check the year.", field=field)
    return moment


def before(typed: datetime, moment: datetime) -> bool:
    """People type times to the minute, so the same minute is not before."""
    return typed < moment.replace(second=0, microsecond=0)


def hours(start: datetime, end: datetime) -> float:
    return (end.timestamp() - start.timestamp()) / 3600
