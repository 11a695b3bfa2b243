"""A made-up crew that takes casts through their steps, with readings that pass. The tests use it too."""

import math
import random
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from core import clock
from core.ledger.attachments import Upload
from core.ledger.signing import Signer
from core.people.models import Plant
from core.units import Measure, parse
from design.jobs.models import Job
from design.marks import services as marks
from design.marks.models import Mark
from plant.casts import services as casts
from plant.casts.models import Cast, Piece
from plant.resources.models import Bed, Instrument, Mix, Pack
from plant.stressing import services as sheets
from plant.stressing.models import Sheet
from qc.camber.checks import predicted
from qc.camber.services import record_camber
from qc.certification.services import ship
from qc.curing.services import upload_log
from qc.cylinders.checks import specified
from qc.cylinders.services import record_breaks
from qc.holds import services as holds
from qc.pours.services import log_batch
from qc.tensioning import services as tensioning
from qc.tensioning.checks import Stressing
from qc.tolerances import services as tolerances
from qc.tolerances.checks import dimensions
from qc.tolerances.models import CHECKLIST

CURE_HOURS = 18


def steam_log(start: datetime, hours: float = CURE_HOURS, peak: float = 150) -> bytes:
    """Two probes and the air, in °F every ten minutes: four hours' preset, 20 °F an hour, then a hold."""
    lines = ["Time,Live end (°F),Dead end (°F),Ambient (°F)"]
    zone = Plant.current().zone
    for step in range(int(hours * 6) + 1):
        hour = step / 6
        concrete = min(72 + hour + 19 * max(0, hour - 4), peak) - 4 * max(0, hour - 15)
        moment = (start + timedelta(hours=hour)).astimezone(zone)
        lines.append(
            f"{moment:%Y-%m-%d %H:%M},{concrete:.1f},{concrete - hour / 5:.1f},{52 + 8 * math.cos(hour / 4):.1f}"
        )
    return "\n".join(lines).encode()


@dataclass
class Crew:
    manager: Signer
    engineer: Signer
    technician: Signer
    jack: Instrument
    machine: Instrument
    pack: Pack
    mix: Mix
    chance: random.Random = field(default_factory=lambda: random.Random(94))

    def design(self, job: Job, data: dict[str, Any]) -> Mark:
        revision = marks.save_mark(by=self.engineer.person, job=job, data=data)
        return marks.approve(signer=self.engineer, revision=revision).mark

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

    def walk_the_line(self, cast: Cast) -> None:
        tolerances.record_checklist(by=self.technician.person, cast=cast, **dict.fromkeys(CHECKLIST, "yes"))

    def clear(self, cast: Cast) -> None:
        self.stress(self.approve(cast))
        self.walk_the_line(cast)
        holds.sign_pre_pour(signer=self.technician, cast=cast)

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

    def cure(self, cast: Cast, peak: float = 150) -> None:
        """Upload the log from the pour until now."""
        cast.refresh_from_db()
        assert cast.poured_at is not None
        log = steam_log(cast.poured_at, clock.hours(cast.poured_at, clock.now()), peak)
        upload_log(by=self.technician.person, cast=cast, file=Upload(f"made-up-{cast.number}.csv", log))

    def break_cylinders(self, cast: Cast, purpose: str, share: float = 1.08, **changes: Any) -> Any:
        """Two 6 × 12 cylinders, at this share of the specified strength."""
        load = share * specified(cast.live_pieces()[0], purpose) * math.pi * 9
        breaks = [{"diameter": 6.0, "load": round(load * each, 1), "fracture": "cone"} for each in (0.99, 1.01)]
        test: dict[str, Any] = {"purpose": purpose, "breaks": breaks, "machine": self.machine} | changes
        return record_breaks(by=self.technician.person, cast=cast, **test)

    def release(self, cast: Cast) -> None:
        self.cure(cast)
        self.break_cylinders(cast, "release")
        holds.sign_release(signer=self.technician, cast=cast)

    def read_camber(self, piece: Piece, off: float = -0.25, sweep: float = 0.375) -> Any:
        piece.refresh_from_db()
        camber = round(16 * (predicted(piece, clock.now(), 0) + off)) / 16
        return record_camber(by=self.technician.person, piece=piece, camber=camber, sweep=sweep)

    def inspect(self, piece: Piece, **off: float) -> Any:
        found: dict[str, Any] = {one.name: one.nominal + off.get(one.name, 0.125) for one in dimensions(piece)}
        return tolerances.inspect(by=self.technician.person, piece=piece, surface="sound", **found)

    def ship(self, piece: Piece) -> Any:
        return ship(signer=self.technician, piece=piece, carrier="Made-up Haulage, truck 7")
