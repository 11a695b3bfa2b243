"""Laying out, and pulling strand."""

from datetime import date

from castline.demo.crew.hands import Hands
from core.people.models import Plant
from design.marks.models import Mark
from plant.casts import services as casts
from plant.casts.models import Cast
from plant.resources.models import Bed
from plant.stressing import services as sheets
from plant.stressing.models import Sheet
from qc.tensioning import services as tensioning
from qc.tensioning.checks import Stressing


class StressingCrew(Hands):
    def lay_out(self, bed: Bed, line: list[Mark], day: date | None = None) -> Cast:
        return casts.lay_out(
            by=self.manager.person,
            job=line[0].job,
            bed=bed,
            mix=self.mix,
            pour_date=day or Plant.current().day(),
            marks=line,
            gap=48,
        )

    def prepare(self, cast: Cast) -> Sheet:
        return sheets.prepare(by=self.technician.person, cast=cast, jack=self.jack, pack=self.pack)

    def approve(self, cast: Cast) -> Sheet:
        return sheets.approve(signer=self.engineer, sheet=self.prepare(cast))

    def stress(self, sheet: Sheet, count: int | None = None) -> None:
        by = self.technician.person
        morning = tensioning.record_temperatures(by=by, sheet=sheet, strand=12, concrete=22)
        stressing = Stressing(sheet)
        for strand in stressing.unread[:count]:
            target = stressing.target(strand, morning)
            assert target.gauge is not None
            gauge = round(target.gauge * self.chance.gauss(1, 0.004), 2)
            elongation = round(16 * target.gross_elongation * self.chance.gauss(1, 0.006)) / 16
            tensioning.record_reading(by=by, sheet=sheet, strand=strand, gauge=gauge, elongation=elongation)
