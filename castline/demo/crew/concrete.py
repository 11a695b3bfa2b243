"""Pouring, and breaking cylinders."""

import math
from typing import Any

from castline.demo.crew.hands import Hands
from core.units import Measure, parse
from plant.casts.models import Cast
from qc.cylinders.checks import specified
from qc.cylinders.services import record_breaks
from qc.pours.services import log_batch


class ConcreteCrew(Hands):
    def pour(self, cast: Cast, **changes: Any) -> None:
        for piece in cast.live_pieces():
            yards = math.ceil(piece.design.section.area * piece.design.length / 36**3)
            batch: dict[str, Any] = {
                "ticket": f"T{cast.pk}{piece.place:02}",
                "volume": parse(f"{yards} yd³", Measure.VOLUME),
                "slump": self.chance.choice((6.5, 7, 7.25, 7.5)),
                "air": round(self.chance.uniform(4.4, 5.6), 1),
                "temperature": parse(f"{self.chance.randint(69, 74)} °F", Measure.TEMPERATURE),
                "cementitious": 0.75 * yards,
                "water": round(0.75 * yards * self.chance.uniform(0.34, 0.36), 3),
            }
            log_batch(by=self.technician.person, cast=cast, pieces=[piece], **(batch | changes))

    def break_cylinders(self, cast: Cast, purpose: str, share: float = 1.08, **changes: Any) -> Any:
        """Two 6 × 12 cylinders, at this share of the specified strength."""
        load = share * specified(cast.live_pieces()[0], purpose) * math.pi * 9
        breaks = [{"diameter": 6.0, "load": round(load * each, 1), "fracture": "cone"} for each in (0.99, 1.01)]
        test: dict[str, Any] = {"purpose": purpose, "breaks": breaks, "machine": self.machine} | changes
        return record_breaks(by=self.technician.person, cast=cast, **test)
