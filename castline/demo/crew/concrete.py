"""Pouring, and breaking cylinders."""

import math
from datetime import timedelta
from typing import Any

from castline.demo.crew.hands import Hands
from core import clock
from core.units import Measure, parse
from plant.casts.models import Cast
from qc.cylinders.checks import specified
from qc.cylinders.forms.sets import suggested
from qc.cylinders.models import Purpose, SetKind, Size
from qc.cylinders.records import Records
from qc.cylinders.services import make_sets, record_breaks, record_stripping
from qc.pours.calc import free_water
from qc.pours.services import log_batch


class ConcreteCrew(Hands):
    def pour(self, cast: Cast, **changes: Any) -> None:
        """A batch for each piece, and the cylinders that the job's specification asks for."""
        for piece in cast.live_pieces():
            yards = math.ceil(piece.design.section.area * piece.design.length / 36**3)
            fine, moisture, coarse = 1.25 * yards, round(self.chance.uniform(3, 5), 1), 1.75 * yards
            water = (cast.mix.water_content or 0.262 / 36**3) * 36**3 * yards * self.chance.uniform(0.992, 1.008)
            batch: dict[str, Any] = {
                "ticket": f"T{cast.pk}{piece.place:02}",
                "batched_at": (changes.get("placed_at") or clock.now()) - timedelta(minutes=10 + piece.place % 10),
                "volume": parse(f"{yards} yd³", Measure.VOLUME),
                "slump": self.chance.choice((6.5, 7, 7.25, 7.5)),
                "air": round(self.chance.uniform(4.4, 5.6), 1),
                "temperature": parse(f"{self.chance.randint(69, 74)} °F", Measure.TEMPERATURE),
                "unit_weight": parse("145.2 pcf", Measure.UNIT_WEIGHT),
                "cementitious": 0.75 * yards,
                "water": round(water - free_water(fine, moisture) - free_water(coarse, 0.5), 3),
                "fine": fine,
                "fine_moisture": moisture,
                "coarse": coarse,
                "coarse_moisture": 0.5,
                "lots": self.lots,
                "instruments": [self.air_meter, self.scales, self.thermometer],
            }
            log_batch(by=self.technician.person, cast=cast, pieces=[piece], **(batch | changes))
        make_sets(
            by=self.technician.person,
            cast=cast,
            sets=[one | {"size": Size.STANDARD} for one in suggested(Records(cast))],
        )

    def break_cylinders(self, cast: Cast, purpose: str, share: float = 1.08, **changes: Any) -> Any:
        """Two 6 × 12 cylinders, at this share of the specified strength. The forms come off after a release test."""
        by, records = self.technician.person, Records(cast)
        load = share * specified(cast.live_pieces()[0], purpose) * math.pi * 9
        breaks = [{"diameter": 6.0, "load": round(load * each, 1), "fracture": "cone"} for each in (0.99, 1.01)]
        for entry, label in zip(breaks, _labels(records, purpose, changes.get("corrects")), strict=False):
            entry["cylinder"] = label
        test: dict[str, Any] = {"purpose": purpose, "breaks": breaks, "machine": self.machine} | changes
        saved = record_breaks(by=by, cast=cast, **test)
        strips = purpose == Purpose.RELEASE and records.spec.optional("cylinders.stripping") is not None
        if strips and share >= 1 and not cast.strippings.exists():
            record_stripping(by=by, cast=cast, stripped_at=saved.broken_at)
        return saved


def _labels(records: Records, purpose: str, corrects: Any) -> list[str]:
    """The last two left of the first kind of set made for this purpose that has two."""
    for kind in (one for one in SetKind if one.purpose == purpose):
        left = [label for label in records.unbroken(but_for=corrects) if records.by_label[label].kind == kind]
        if len(left) > 1:
            return left[:2] if purpose == Purpose.RELEASE else left[-2:]
    return []
