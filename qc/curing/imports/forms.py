from typing import Any

from django import forms

from core.pages.fields import UploadField
from core.pages.forms import FactForm, ServiceForm
from core.tables import LARGEST_FILE
from qc.curing.forms import DATE_ORDERS, UNITS, RolesField
from qc.curing.imports import services
from qc.curing.models import CureLog


class LogImportForm(FactForm):
    title = "Upload a cure log"
    intro = (
        f"Take the file as the logger saved it: CSV, text or xlsx, up to {LARGEST_FILE >> 20} MB. Its clock is taken "
        "to be the plant's. You will see it plotted before anything is saved."
    )
    button = "Upload"
    done = ""
    service = services.start_import
    subject_name = "cast"
    model = CureLog
    names = ("file",)
    file = UploadField(LARGEST_FILE, label="Logger file")

    def prepare(self) -> None:
        super().prepare()
        if self.corrects:
            self.fields["file"].required = False
            self.fields["file"].help_text = "Leave empty to read the same file again."


class AnswerForm(ServiceForm):
    title = "Answer an import's question"
    button = "Read it again"
    done = ""
    service = services.answer_import
    subject_name = "draft"
    unit = forms.ChoiceField(label="Unit", required=False, choices=UNITS)
    date_order = forms.ChoiceField(label="Date order", required=False, choices=DATE_ORDERS)

    def prepare(self) -> None:
        draft = self.subject
        self.initial = {"unit": draft.unit, "date_order": draft.date_order}
        for name, field in self.fields.items():
            asked: Any = field
            if name == draft.asks:
                asked.required, asked.widget = True, forms.RadioSelect()
                asked.choices = [pair for pair in asked.choices if pair[0] in draft.choices]
            elif not self.initial[name] and not self.api:
                field.widget = forms.HiddenInput()


class SaveForm(ServiceForm):
    title = "Save an import"
    button = "Save this log"
    done = "The log is on record."
    service = services.save_import
    subject_name = "draft"
    model = CureLog
    names = ("channels", "thermometer")
    channels = RolesField(required=False)
    seen = forms.CharField(label="The series that was previewed", required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        roles = [{"name": one["name"], "role": one["role"]} for one in self.subject.channels]
        self.initial = {"channels": roles, "seen": self.subject.series}
        if self.is_bound and not self.api:
            self.fields["seen"].required = True
