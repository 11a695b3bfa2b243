"""Defects with a photo, a corrected inspection, and the job's exposure."""

from io import BytesIO

from castline.demo.story import Story
from core.ledger.attachments import Upload
from qc.tolerances.defects import record_defect
from qc.tolerances.services import set_exposure


def tell(story: Story) -> None:
    _defects(story)


def _defects(story: Story) -> None:
    crew, held = story.crew, story.second.live_pieces()[1]
    by = crew.technician.person
    with story.ago(2):
        set_exposure(by=crew.engineer.person, job=story.girder.job, kind="deicing")
        crack = {"kind": "restraint-crack", "width": 0.004, "size": 14, "photo": _sketch()}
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
