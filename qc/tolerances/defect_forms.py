from core.ledger.attachments import LARGEST_DOCUMENT
from core.pages import fields
from core.pages.forms import ServiceForm
from core.pages.judging import QuestioningForm
from core.units import Measure, show
from qc.tolerances import calc, defects
from qc.tolerances.models import Defect, Exposure


def _photo() -> fields.UploadField:
    field = fields.UploadField(LARGEST_DOCUMENT, label="Take a photo", required=False)
    field.widget.attrs |= {"accept": "image/jpeg,image/png,image/webp", "capture": "environment"}
    return field


def _file() -> fields.UploadField:
    words = f"A JPEG, PNG or WebP image, or a PDF, of up to {LARGEST_DOCUMENT >> 20} MB."
    field = fields.UploadField(LARGEST_DOCUMENT, label="Or choose a file", required=False, help_text=words)
    field.widget.attrs["accept"] = "image/jpeg,image/png,image/webp,application/pdf"
    return field


class DefectForm(QuestioningForm):
    title = "Record a defect"
    button = "Save the defect"
    service = defects.record_defect
    subject_name = "piece"
    model = Defect
    names = ("face", "along", "across", "kind", "size", "width", "found_at", "photo", "file", "notes")
    photo = _photo()
    file = _file()

    def prepare(self) -> None:
        super().prepare()
        job = self.parent.job
        limit = job.profile.number(calc.crack_rule(Exposure.of(job)))
        self.fields["width"].help_text = f"At its widest. Up to {show(limit, Measure.FINE_LENGTH, self.system)} passes."


class PhotoForm(ServiceForm):
    title = "Add a photo"
    service = defects.add_photo
    subject_name = "defect"
    photo = _photo()
    file = _file()

    def next_url(self, saved: object) -> str:
        return str(self.subject.get_absolute_url())
