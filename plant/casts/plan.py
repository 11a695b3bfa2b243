"""The layout as the pages draw it: inline, so that a piece can be dragged."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.units import Measure, System, show
from design import engine
from design.specs import Profile
from plant.casts.layout import harp_points
from plant.casts.models import Piece
from plant.casts.services import anchors_of
from plant.resources.models import Bed

WIDTH = 760


@dataclass(frozen=True)
class Placed:
    name: str
    mark: str
    design: engine.Mark
    start: float

    @classmethod
    def of(cls, piece: Piece) -> "Placed":
        return cls(piece.serial, str(piece.revision.mark), piece.design, piece.start)


def drawn(bed: Bed, line: Sequence[Placed], spec: Profile, system: System) -> dict[str, Any]:
    """Figures in the drawing's own units, for casts/plan.html."""
    scale, anchors, reach = WIDTH / bed.length, anchors_of(bed), spec.number("stressing.harp_point_tolerance")
    pieces, downs = [], []
    for number, piece in enumerate(line, 1):
        own = []
        for point in harp_points(piece.design):
            x = piece.start + point
            at = anchors.nearest(x) if anchors else x
            own.append({"x": round(point * scale, 1), "ok": abs(at - x) <= reach + 1e-6})
            downs.append({**own[-1], "piece": piece.name, "point": x, "anchor": at, "off": abs(at - x)})
        width = piece.design.length * scale
        label = next((one for one in (f"{piece.name} {piece.mark}", piece.mark) if 8 * len(one) < width), str(number))
        place = {"x": round(piece.start * scale, 1), "width": round(width, 1), "middle": round(width / 2, 1)}
        pieces.append({"label": label, "start": piece.start, "length": piece.design.length, "downs": own, **place})
    ticks = [round(x * scale, 1) for x in anchors.along(bed.length)] if anchors and downs else []
    used = show(sum(piece.design.length for piece in line), Measure.SPAN, system)
    return {
        "pieces": pieces,
        "downs": downs if anchors else [],
        "missed": sum(not down["ok"] for down in downs),
        "ticks": " ".join(f"M{x} 72v9" for x in ticks) if len(ticks) < WIDTH / 2 else "",
        "length": bed.length,
        "words": f"{used} of pieces in {show(bed.length, Measure.SPAN, system)}, chuck to chuck",
    }
