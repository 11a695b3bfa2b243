"""A made-up crew that takes casts through their steps, with readings that pass. The tests use it too."""

from castline.demo.crew.curing import CURE_HOURS, steam_log
from castline.demo.crew.signing import Crew

__all__ = ["CURE_HOURS", "Crew", "steam_log"]
