"""What deserves an alert during a cure: a limit that is near or broken now, or a sensor that has fallen silent."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

from core.checks import Check
from design.specs import Profile
from qc.curing.calc import review_cure
from qc.curing.channel import Channel, Role

_RECENT = timedelta(minutes=75)
"""Long enough to hold the hour over which a rate is taken."""
_ALWAYS = ("cure.rise", "cure.peak", "cure.cooling", "cure.lowest", "cure.spread")
_IN_PRESET = ("cure.preset_rise", "cure.preset_min", "cure.preset_max")


def nearing(
    channels: Sequence[Channel], spec: Profile, placed_at: datetime, now: datetime, initial_set: float | None = None
) -> list[Check]:
    """The checks that the latest readings fail, or pass by no more than the profile's margin."""
    if now <= placed_at:
        return []
    concrete = [channel for channel in channels if channel.role == Role.CONCRETE]
    recent = review_cure(concrete, spec, placed_at=max(placed_at, now - _RECENT), until=now, so_far=True)
    checks = [check for check in recent.checks if check.id in _ALWAYS]
    preset = (initial_set if spec.flag("cure.wait_for_set") else None) or spec.optional("cure.preset_time")
    if preset and now <= placed_at + timedelta(hours=preset):
        whole = review_cure(concrete, spec, placed_at=placed_at, until=now, initial_set=initial_set, so_far=True)
        checks += [check for check in whole.checks if check.id in _IN_PRESET]
    return [check for check in checks if _room(check) <= spec.number("cure.near") + 1e-9]


def _room(check: Check) -> float:
    if check.value is None:
        return math.inf
    return check.high - check.value if check.high is not None else check.value - (check.low or 0)


def is_silent(last: datetime, spec: Profile, now: datetime) -> bool:
    return now - last > timedelta(hours=spec.number("cure.silence"))
