from django import forms

from core.pages.fields import UploadField
from core.pages.forms import FactForm
from core.tables import LARGEST_FILE
from qc.curing import services
from qc.curing.models import CureLog


class LogForm(FactForm):
    title = "Upload a cure log"
    intro = "Take the file as the logger saved it: CSV, text or xlsx. Its clock is taken to be the plant's."
    button = "Upload"
    service = services.upload_log
    subject_name = "cast"
    model = CureLog
    names = ("file", "unit", "date_order", "ambient")
    headings = {"unit": "Only if the file does not say"}
    file = UploadField(LARGEST_FILE, label="Logger file")
    unit = forms.ChoiceField(label="Unit", required=False, choices=[("", ""), ("degF", "°F"), ("degC", "°C")])
    date_order = forms.ChoiceField(
        label="Date order",
        required=False,
        choices=[("", ""), ("MDY", "Month, day, year"), ("DMY", "Day, month, year"), ("YMD", "Year, month, day")],
    )
    ambient = forms.CharField(
        label="Channels not in the concrete", required=False, max_length=2000, help_text="Their names, with ; between."
    )

    def prepare(self) -> None:
        super().prepare()
        if self.corrects:
            self.fields["file"].required = False
            self.fields["file"].help_text = "Leave empty to read the same file again."

    def clean_ambient(self) -> list[str]:
        return [name.strip() for name in self.cleaned_data["ambient"].split(";") if name.strip()]
