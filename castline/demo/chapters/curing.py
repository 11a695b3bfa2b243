"""A curve for the mix, and a cast in mid-cure on a bed with a live sensor."""

import math
from datetime import timedelta

from castline.demo.crew.curing import steam_log
from castline.demo.equipment import add_bed
from castline.demo.story import Story
from core.ledger.attachments import Upload
from plant.casts.models import Cast, Stage
from qc.curing.curves.services import check_curve
from qc.curing.imports.services import start_import
from qc.curing.live.readings import Reading
from qc.curing.live.services import add_sensor, receive
from qc.curing.outlook import note_readiness

_HOURS = 9


def tell(story: Story) -> None:
    crew, technician = story.crew, story.crew.technician.person
    with story.ago(1):
        curve = crew.fit_curve()
        bed = add_bed(crew.manager.person, "Short bed", feet=120)
        sensor = add_sensor(by=technician, bed=bed, name="Made-up gateway")
    note_readiness(Cast.objects.get(bed=story.beds[0], stage=Stage.POURED))
    check_curve(by=technician, curve=curve, maturity=80, strength=5.85)

    cast = story.pour(bed, [story.box], days=_HOURS / 24)
    cast.refresh_from_db()
    assert cast.poured_at is not None
    readings = []
    for step in range(12 * _HOURS + 1):
        hour, time = step / 12, cast.poured_at + timedelta(minutes=5 * step)
        concrete = 22 + 0.5 * hour + 17 / (1 + math.exp(11 - 2 * hour))
        readings += [Reading("Live end", time, concrete), Reading("Dead end", time, concrete - hour / 5)]
        # This one stops, so that the home page has an alert to show.
        readings += [Reading("Air", time, 12 + 3 * math.cos(hour / 4))] * (hour <= _HOURS - 1)
    receive(sensor, readings)

    lines = steam_log(cast.poured_at, hours=3).decode().replace("Live end", "TC 1").replace("Dead end", "TC 2")
    start_import(by=technician, cast=cast, file=Upload("made-up-handheld.csv", lines.replace(" (°F)", "").encode()))
