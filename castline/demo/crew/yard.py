"""Inspecting and measuring."""

from typing import Any

from castline.demo.crew.hands import Hands
from core import clock
from plant.casts.models import Cast, Piece
from qc.camber.checks import predicted
from qc.camber.services import record_camber
from qc.tolerances import calc, questions
from qc.tolerances import services as tolerances
from qc.tolerances.checks import dimensions, forms_of
from qc.tolerances.models import Exposure

_SIZES = ("length", "depth", "top_width", "bottom_width", "web")
_STEEL = {"bar_size": 0.625, "aggregate_size": 0.75, "bar_gap": 2.0, "least_cover": 3.0, "soffit_cover": 2.5}


class YardCrew(Hands):
    def walk_the_line(self, cast: Cast) -> None:
        answers = {one.key: "yes" for one in questions.asked("pre_pour", cast.laid_pieces())}
        tolerances.record_checklist(by=self.technician.person, cast=cast, **answers)
        for piece, checks in forms_of(cast).items():
            if any(check.value is None for check in checks):
                self.measure_form(piece)

    def measure_form(self, piece: Piece, **off: float) -> Any:
        design, job = piece.design, piece.job
        found: dict[str, Any] = {name: _STEEL[name] for name in calc.steel_names(design, job.profile)}
        if found and not Exposure.of(job):
            tolerances.set_exposure(by=self.engineer.person, job=job, kind="plain")
        found |= {one.name: one.nominal + off.get(one.name, 0) for one in calc.pre_pour(design, job.profile)}
        return tolerances.measure_form(
            by=self.technician.person, piece=piece, measured_at=piece.cast.poured_at, **found
        )

    def read_camber(self, piece: Piece, off: float = -0.25, sweep: float = 0.375) -> Any:
        piece.refresh_from_db()
        camber = round(16 * (predicted(piece, clock.now(), 0) + off)) / 16
        return record_camber(by=self.technician.person, piece=piece, camber=camber, sweep=sweep)

    def inspect(self, piece: Piece, **off: float) -> Any:
        off = dict.fromkeys(_SIZES, 0.125) | off
        found: dict[str, Any] = {one.name: one.nominal + off.get(one.name, 0) for one in dimensions(piece)}
        answers = {one.key: "yes" for one in questions.asked("post_pour", [piece])}
        return tolerances.inspect(by=self.technician.person, piece=piece, surface="sound", answers=answers, **found)
