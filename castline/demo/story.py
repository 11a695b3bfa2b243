"""Six weeks of a made-up plant's work, ending now."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import timedelta

from castline.demo.crew import CURE_HOURS, Crew
from castline.demo.designs import BOX_BEAM, BULB_TEE
from castline.demo.equipment import add_bed, equip
from castline.demo.papers import enrol
from core import clock
from core.people import services as people
from core.people.models import Plant
from design.jobs.services import save_job
from design.marks.models import Mark
from design.marks.services import save_mark
from plant.casts.models import Cast
from plant.resources.models import Bed
from qc.nonconformance.services import dispose


class Story:
    crew: Crew
    beds: list[Bed]
    girder: Mark
    box: Mark
    first: Cast
    """Three girders, shipped."""
    boxes: Cast
    """Two box beams shipped, and one ready to."""
    second: Cast
    """Three girders in the yard: one ready, one held, one not yet inspected."""

    def __init__(self, time_zone: str, passwords: Mapping[str, str]) -> None:
        self.time_zone, self.passwords, self.now = time_zone, passwords, clock.now()

    def ago(self, days: float, hours_later: float = 0) -> AbstractContextManager[None]:
        return clock.set_to(self.now - timedelta(days=days, hours=-hours_later))

    def tell(self) -> None:
        with self.ago(45):
            beds, girder, box = self.found()
        crew = self.crew

        first = self.make(beds[0], [girder] * 3, days=40)
        boxes = self.make(beds[1], [box] * 3, days=38)
        second = self.make(beds[0], [girder] * 3, days=31)
        with self.ago(10):
            for cast in (first, boxes):
                crew.break_cylinders(cast, "design", 1.15)
                for piece in cast.live_pieces():
                    crew.read_camber(piece)
                    crew.inspect(piece, length=1.375 if (cast, piece.place) == (first, 2) else 0.25)
        with self.ago(9):
            dispose(
                signer=crew.engineer,
                nonconformance=first.nonconformances.get(),
                disposition="accept",
                grounds="The gap at the pier takes the extra length, and the bearings do not move.",
                cause="A bulkhead was not clamped, and crept during the pour.",
                corrective_action="Bulkhead clamps are now on the pre-pour walk.",
            )
        with self.ago(8):
            for piece in [*first.live_pieces(), *boxes.live_pieces()[:2]]:
                crew.ship(piece)
        with self.ago(2):
            crew.break_cylinders(second, "design", 1.15)
            ready, held, _ = second.live_pieces()
            for piece in (ready, held):
                crew.read_camber(piece)
            crew.inspect(ready)
            crew.inspect(held, top_width=0.625)
        self.fill_the_beds(beds, girder, box)
        self.beds, self.girder, self.box, self.first, self.boxes, self.second = beds, girder, box, first, boxes, second

    def found(self) -> tuple[list[Bed], Mark, Mark]:
        manager = people.found_plant(
            name="Demo precast plant",
            time_zone=self.time_zone,
            units="US",
            manager="manager",
            manager_name="Demo manager",
            password=self.passwords["manager"],
            is_demo=True,
        )
        self.crew = crew = equip(manager, self.passwords)
        enrol(crew)
        county = people.save_owner(by=manager, name="Made-up County Roads")
        transit = people.save_owner(by=manager, name="Made-up Transit Authority")
        password = self.passwords["owner"]
        people.save_person(
            by=manager, username="owner", name="Demo owner", role="owner", owner=county, password=password
        )
        river = save_job(by=manager, number="J-101", name="River bridge (made up)", owner=county, spec="pci-bdm")
        ramp = save_job(by=manager, number="J-202", name="Depot ramp (made up)", owner=transit, units="SI")
        beds = [add_bed(manager, f"Bed {number}") for number in range(1, 5)]
        return beds, crew.design(river, BULB_TEE), crew.design(ramp, BOX_BEAM)

    def make(self, bed: Bed, line: list[Mark], days: float) -> Cast:
        cast = self.pour(bed, line, days)
        with self.ago(days, CURE_HOURS):
            self.crew.release(cast)
        with self.ago(days, CURE_HOURS + 3):
            for piece in cast.live_pieces():
                self.crew.read_camber(piece, off=-0.125)
        return cast

    def pour(self, bed: Bed, line: list[Mark], days: float) -> Cast:
        with self.ago(days, -3):
            cast = self.crew.lay_out(bed, line)
            self.crew.clear(cast)
        with self.ago(days):
            self.crew.pour(cast)
        return cast

    def fill_the_beds(self, beds: list[Bed], girder: Mark, box: Mark) -> None:
        """Today: one cast at each step."""
        crew = self.crew
        crew.cure(self.pour(beds[0], [girder] * 3, days=CURE_HOURS / 24))
        crew.clear(crew.lay_out(beds[1], [box] * 3))
        crew.stress(crew.approve(crew.lay_out(beds[2], [girder] * 3)), count=44)
        crew.prepare(crew.lay_out(beds[3], [girder] * 3, Plant.current().day() + timedelta(days=1)))
        save_mark(by=crew.engineer.person, job=box.job, data=BOX_BEAM | {"mark": "B2", "length": "27 m"})
