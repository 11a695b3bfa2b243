"""Defects with a photo, spans with their forecasts, and the mix's learned camber."""

from datetime import timedelta
from io import BytesIO
from typing import Any

from castline.demo.story import Story
from core.ledger.attachments import Upload
from core.people.models import Plant
from plant.casts.models import Piece, Stage
from qc.camber import upkeep
from qc.camber.services import save_span
from qc.tolerances.defects import record_defect
from qc.tolerances.services import set_exposure


def tell(story: Story) -> None:
    _defects(story)
    _spans(story)


def _spans(story: Story) -> None:
    crew, today, job = story.crew, Plant.current().day(), story.girder.job
    by = crew.engineer.person
    for days, off in ((22, -0.5), (14, -0.625)):
        with story.ago(days):
            crew.read_camber(story.second.live_pieces()[2], off)
    upkeep.keep_up()
    save_span(by=by, job=job, name="Span 1", erection_date=today - timedelta(days=7), pieces=story.first.live_pieces())
    # The last girder is of today's cast, so it will be a month younger than its neighbour.
    young = Piece.objects.filter(cast__job=job, stage=Stage.POURED).order_by("pk")[:1]
    save_span(
        by=by,
        job=job,
        name="Span 2",
        ship_date=today + timedelta(days=20),
        erection_date=today + timedelta(days=75),
        plan_camber=4.375,
        pieces=[*story.second.live_pieces(), *young],
    )


def _defects(story: Story) -> None:
    crew, held = story.crew, story.second.live_pieces()[1]
    by = crew.technician.person
    with story.ago(2):
        set_exposure(by=crew.engineer.person, job=story.girder.job, kind="deicing")
        crack: dict[str, Any] = {"kind": "restraint-crack", "width": 0.004, "size": 14, "photo": _sketch()}
        record_defect(by=by, piece=held, face="left", along=30, across=40, notes="Made up for the demo.", **crack)
        record_defect(by=by, piece=held, face="right", along=900, across=8, kind="bugholes", size=0.375)


def _sketch() -> Upload:
    from PIL import Image, ImageDraw

    image, content = Image.new("RGB", (480, 320), "#c9ccce"), BytesIO()
    pen = ImageDraw.Draw(image)
    pen.line([(90, 30), (150, 90), (170, 150), (250, 200), (290, 270)], "#33383c", 2)
    pen.text((12, 286), "Made-up picture", "#14212e", font_size=24)
    image.save(content, "JPEG")
    return Upload("made-up-crack.jpg", content.getvalue())
