"""A cast's cure, from all of its logs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from core import clock
from core.checks import Check, Status
from core.people.models import Plant
from plant.casts.models import Cast
from qc.curing.calc import CureReview, review_cure
from qc.curing.channel import Channel, Role, merge
from qc.curing.live.readings import unrecorded
from qc.curing.models import CureLog

# A later file can still put these right, so they stop release without raising anything.
_STILL_OPEN = ("cure.coverage", "cure.sensors", "cure.detensioning")


def channels_of(cast: Cast, *, live: bool = False) -> list[Channel]:
    """Downloads of one sensor, known by its name, are joined. `live` adds readings that are not on record yet."""
    zone = Plant.current().zone
    logs = CureLog.current(cast=cast).select_related("series")
    channels = joined(channel for log in logs for channel in log.read(zone))
    if live:
        channels = joined([*channels, *(one for fresh in unrecorded(cast, channels).values() for one in fresh)])
    roles = {name: Role(role) for one in cast.channel_assignments.all() for name, role in one.roles.items()}
    return [replace(channel, role=roles.get(channel.name, channel.role)) for channel in channels]


def joined(channels: Iterable[Channel]) -> list[Channel]:
    downloads: dict[str, list[Channel]] = {}
    for channel in channels:
        downloads.setdefault(channel.name, []).append(channel)
    return [merge(parts) for parts in downloads.values()]


def review(cast: Cast, at_least_until: datetime | None = None, *, live: bool = False) -> CureReview | None:
    """From placing to the last reading. What is logged after release is no part of the cure."""
    return review_of(cast, channels_of(cast, live=live), at_least_until)


def review_of(cast: Cast, channels: Sequence[Channel], at_least_until: datetime | None = None) -> CureReview | None:
    channels = [channel for channel in channels if channel.role != Role.UNUSED]
    if not channels or cast.poured_at is None:
        return None
    ends = [channel.last for channel in channels if channel.role == Role.CONCRETE] or [one.last for one in channels]
    until = max(cast.poured_at, at_least_until or cast.poured_at, *ends)
    return review_cure(
        channels,
        cast.job.profile,
        placed_at=cast.poured_at,
        until=max(cast.poured_at, min(until, cast.released_at or until)),
        datum=cast.mix.datum,
        activation=cast.mix.activation,
        reference=cast.mix.reference,
        initial_set=cast.mix.initial_set,
        bed_length=cast.bed.length,
    )


def broken_limits(cure: CureReview | None) -> list[Check]:
    """The failures that no later reading can put right."""
    return [check for check in (cure.checks if cure else ()) if check.failed and check.id not in _STILL_OPEN]


def cure_checks(cast: Cast, broken_at: datetime | None) -> list[Check]:
    """The log must reach at least to the break that the release rests on.

    Only what is on record is judged, so that a reading a minute does not change a page while it is being signed.
    """
    cure = review(cast, broken_at)
    checks = [_still_true(check, cast, cure) for check in cure.checks] if cure else []
    if cast.released_at is None and cast.bed.sensors.exists():
        live = review(cast, broken_at, live=True)
        if live and _verdicts(_still_true(check, cast, live) for check in live.checks) != _verdicts(checks):
            note = "The latest of them change these checks. Put them on record, on the cure's page."
            checks.append(Check.that("cure.live", "The live readings are on record", None, note=note))
    return checks or [Check.that("cure.log", "A cure log is on record", None)]


def _verdicts(checks: Iterable[Check]) -> list[tuple[str, Status, float | None]]:
    """A broken limit's value counts too, because a disposition covers that value and no worse."""
    return [(one.id, one.status, one.value if one.failed and one.id not in _STILL_OPEN else None) for one in checks]


def _still_true(check: Check, cast: Cast, cure: CureReview) -> Check:
    """An old reading does not tell the temperature at detensioning."""
    if check.id != "cure.detensioning" or not check.passed or cast.released_at:
        return check
    oldest = min(one.channel.last for one in cure.concrete)
    if clock.hours(oldest, clock.now()) <= cast.job.profile.number("cure.coverage"):
        return check
    return replace(
        check, status=Status.MISSING, value=None, note="The last reading is too old. Bring the log up to now."
    )
