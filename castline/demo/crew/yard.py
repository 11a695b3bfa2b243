"""Inspecting and measuring."""

from typing import Any

from castline.demo.crew.hands import Hands
from core import clock
from plant.casts.models import Cast, Piece
from qc.camber.checks import predicted
from qc.camber.services import record_camber
from qc.tolerances import services as tolerances
from qc.tolerances.checks import dimensions
from qc.tolerances.models import CHECKLIST


class YardCrew(Hands):
    def walk_the_line(self, cast: Cast) -> None:
        tolerances.record_checklist(by=self.technician.person, cast=cast, **dict.fromkeys(CHECKLIST, "yes"))

    def read_camber(self, piece: Piece, off: float = -0.25, sweep: float = 0.375) -> Any:
        piece.refresh_from_db()
        camber = round(16 * (predicted(piece, clock.now(), 0) + off)) / 16
        return record_camber(by=self.technician.person, piece=piece, camber=camber, sweep=sweep)

    def inspect(self, piece: Piece, **off: float) -> Any:
        found: dict[str, Any] = {one.name: one.nominal + off.get(one.name, 0.125) for one in dimensions(piece)}
        return tolerances.inspect(by=self.technician.person, piece=piece, surface="sound", **found)
