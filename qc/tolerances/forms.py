from typing import Any

from django import forms
from django.utils.html import format_html

from core.pages.forms import FactForm, ServiceForm
from core.units import show, show_range
from qc.tolerances import services
from qc.tolerances.checks import dimensions
from qc.tolerances.models import CHECKLIST, Answer, Inspection

_DIMENSIONS = ("length", "depth", "top_width", "bottom_width", "web")


class ChecklistForm(ServiceForm):
    title = "Pre-pour checklist"
    intro = "Walk the whole line. A no raises a non-conformance, so put right what you can first."
    button = "Save the checklist"
    service = services.record_checklist
    subject_name = "cast"
    names = (*CHECKLIST, "notes")
    notes = forms.CharField(label="Notes", required=False, max_length=2000, widget=forms.Textarea(attrs={"rows": 2}))

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        asked: dict[str, forms.Field] = {
            key: forms.ChoiceField(label=label, choices=Answer.choices, widget=forms.RadioSelect)
            for key, label in CHECKLIST.items()
        }
        return asked | cls.base_fields

    def prepare(self) -> None:
        for key in CHECKLIST.keys() - services.may_be_absent(self.subject):
            field: Any = self.fields[key]
            field.choices = [choice for choice in Answer.choices if choice[0] != Answer.NONE_DRAWN]


class InspectionForm(FactForm):
    title = "Record dimensions"
    intro = "What you leave empty can be measured later. Shipping needs it all."
    button = "Save the inspection"
    service = services.inspect
    subject_name = "piece"
    model = Inspection
    names = (*_DIMENSIONS, "measured_at", "surface", "notes")

    def prepare(self) -> None:
        super().prepare()
        wanted = {one.name: one for one in dimensions(self.parent)}
        for name in _DIMENSIONS:
            if one := wanted.get(name):
                allowed = show_range(one.low, one.high, one.measure, self.system)
                self.fields[name].help_text = format_html(
                    "Nominal {}<br>{}", show(one.nominal, one.measure, self.system), allowed
                )
            else:
                del self.fields[name]
