"""A cast's cure, from all of its logs."""

from datetime import datetime

from core.checks import Check
from core.people.models import Plant
from plant.casts.models import Cast
from qc.curing.calc import CureReview, review_cure
from qc.curing.channel import Channel, Role, merge
from qc.curing.models import CureLog


def channels_of(cast: Cast) -> list[Channel]:
    """Downloads of one sensor, known by its name, are joined."""
    zone, downloads = Plant.current().zone, dict[str, list[Channel]]()
    for log in CureLog.current(cast=cast).select_related("series"):
        for channel in log.read(zone):
            downloads.setdefault(channel.name, []).append(channel)
    return [merge(parts) for parts in downloads.values()]


def review(cast: Cast, at_least_until: datetime | None = None) -> CureReview | None:
    """From placing to the last reading. What is logged after release is no part of the cure."""
    channels = channels_of(cast)
    if not channels or cast.poured_at is None:
        return None
    ends = [channel.moment(channel.times[-1]) for channel in channels if channel.role == Role.CONCRETE]
    until = max(cast.poured_at, at_least_until or cast.poured_at, *ends)
    return review_cure(
        channels,
        cast.job.profile,
        placed_at=cast.poured_at,
        until=max(cast.poured_at, min(until, cast.released_at or until)),
        datum=cast.mix.datum,
        activation=cast.mix.activation,
        initial_set=cast.mix.initial_set,
        bed_length=cast.bed.length,
    )


def cure_checks(cast: Cast, broken_at: datetime | None) -> list[Check]:
    """The log must reach at least to the break that the release rests on."""
    cure = review(cast, broken_at)
    return list(cure.checks) if cure else [Check.that("cure.log", "A cure log is uploaded", None)]
