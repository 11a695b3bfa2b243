"""How a cast's strands were left, for the checks and forecasts that build on it."""

from datetime import datetime
from typing import NamedTuple

from plant.casts.memo import remembered
from plant.casts.models import Cast
from plant.stressing.checks import approved_sheet
from qc.tensioning.checks import Stressing


class Pulled(NamedTuple):
    force_share: float
    last_at: datetime


def pulled(cast: Cast) -> Pulled | None:
    """None while the force in any strand is unknown."""

    def work() -> Pulled | None:
        if (sheet := approved_sheet(cast)) is None:
            return None
        stressing = Stressing(sheet)
        if not stressing.last or (share := stressing.force_share()) is None:
            return None
        return Pulled(share, max(attempt.reading.read_at for attempt in stressing.last.values()))

    return remembered("pulled", cast, work)
