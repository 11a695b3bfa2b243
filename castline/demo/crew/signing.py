"""Taking work through its hold points."""

from typing import Any

from castline.demo.crew.concrete import ConcreteCrew
from castline.demo.crew.curing import CuringCrew
from castline.demo.crew.office import Office
from castline.demo.crew.stressing import StressingCrew
from castline.demo.crew.yard import YardCrew
from plant.casts.models import Cast, Piece
from qc.certification.services import ship
from qc.holds import services as holds


class Crew(Office, StressingCrew, ConcreteCrew, CuringCrew, YardCrew):
    def clear(self, cast: Cast) -> None:
        self.stress(self.approve(cast))
        self.walk_the_line(cast)
        holds.sign_pre_pour(signer=self.technician, cast=cast)

    def release(self, cast: Cast) -> None:
        self.cure(cast)
        self.break_cylinders(cast, "release")
        holds.sign_release(signer=self.technician, cast=cast)

    def ship(self, piece: Piece) -> Any:
        return ship(signer=self.technician, piece=piece, carrier="Made-up Haulage, truck 7")
