"""Taking work through its hold points."""

from typing import Any

from castline.demo.crew.concrete import ConcreteCrew
from castline.demo.crew.curing import CuringCrew
from castline.demo.crew.office import Office
from castline.demo.crew.stressing import StressingCrew
from castline.demo.crew.yard import YardCrew
from core.people.models import Plant
from design.rigs.models import Rig
from design.rigs.services import save_rig
from plant.casts.models import Cast, Piece, Stage
from qc.certification.services import ship
from qc.holds import services as holds
from qc.holds.calc import designed_haul
from qc.holds.models import Load


class Crew(Office, StressingCrew, ConcreteCrew, CuringCrew, YardCrew):
    def clear(self, cast: Cast) -> None:
        self.stress(self.approve(cast))
        self.walk_the_line(cast)
        holds.sign_pre_pour(signer=self.technician, cast=cast)

    def release(self, cast: Cast) -> None:
        self.cure(cast)
        self.break_cylinders(cast, "release")
        holds.sign_release(signer=self.technician, cast=cast)

    def rig(self, name: str = "Yard rig (made up)", roll_stiffness: float = 40_500) -> Rig:
        found = Rig.objects.filter(name=name).first()
        return found or save_rig(by=self.manager.person, name=name, roll_stiffness=roll_stiffness)

    def plan_load(self, piece: Piece, **changes: Any) -> Load:
        """For today, on the mark's own supports."""
        left, right = designed_haul(piece.design).overhangs
        plan = {"rig": self.rig(), "overhang": left, "right_overhang": right, "ships_on": Plant.current().day()}
        version = "".join(earlier.version for earlier in Load.objects.filter(piece=piece))
        return holds.plan_load(by=self.technician.person, piece=piece, version=version, **plan | changes)

    def ship(self, piece: Piece) -> Any:
        if Piece.objects.filter(pk=piece.pk, stage=Stage.RELEASED, load=None).exists():
            self.plan_load(piece)
        return ship(signer=self.technician, piece=piece, carrier="Made-up Haulage, truck 7")
