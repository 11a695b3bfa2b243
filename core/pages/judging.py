"""Forms that answer back: a verdict as one types, and a question before an unlikely entry is saved."""

from typing import Any

from django import forms
from django.utils.html import format_html

from core.doubts import Doubt
from core.errors import CastlineError
from core.pages.forms import FactForm


def judge_live(field: forms.Field, url: str, target: str, *, whole_form: bool = False) -> None:
    """As the field changes, what `url` makes of it is shown in the element with the id `target`."""
    field.widget.attrs |= {
        "hx-get": url,
        "hx-trigger": "input delay:250ms",
        "hx-target": f"#{target}",
        "hx-sync": "closest form:replace" if whole_form else "this:replace",
    }
    if whole_form:
        field.widget.attrs |= {"hx-include": "closest form", "hx-params": "not csrfmiddlewaretoken,submission,reason"}


def verdict_slot(target: str, content: str = "") -> str:
    return format_html('<span class="verdict" id="{}" aria-live="polite">{}</span>', target, content)


class QuestioningForm(FactForm):
    """Its service takes `question`, and raises `Doubt`. The box to stand by the entry is shown only after that."""

    offline = True
    corrects: Any
    confirmed = forms.BooleanField(label="I have looked again, and it is right as typed", required=False)

    def prepare(self) -> None:
        super().prepare()
        if not self.data.get("confirmed"):
            self.fields["confirmed"].widget = forms.HiddenInput()

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        given["question"] = not given.pop("confirmed")
        return given

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Doubt):
            self.fields["confirmed"].widget = forms.CheckboxInput()
            how = "send it again with confirmed set to true" if self.api else "tick this box and save again"
            self.add_error("confirmed", f"If it is right, {how}.")
