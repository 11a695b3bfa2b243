from django import forms

from core.pages.forms import ServiceForm
from core.people.models import Plant
from plant.resources.models import Instrument, Pack
from qc.recalls import services
from qc.recalls.models import Recall


class RecallForm(ServiceForm):
    title = "Recall"
    intro = "It can no longer be used, and every piece listed is held until an engineer decides on it."
    button = "Recall it, and hold these pieces"
    done = "It is recalled."
    service = services.recall
    subject_name = "suspect"
    model = Recall
    names = ("reason", "since", "whole_heat")

    def prepare(self) -> None:
        self.fields["reason"].widget = forms.Textarea(attrs={"rows": 2, "maxlength": 500})
        if not isinstance(self.subject, Pack):
            del self.fields["whole_heat"]
        if isinstance(self.subject, Instrument):
            today = Plant.current().day()
            last = self.subject.calibration_on(today)
            self.initial["since"] = last.calibrated_on if last else today
            self.fields["since"].required = True
        else:
            del self.fields["since"]

    def as_asked(self) -> Recall:
        """Unsaved, with the reach that is typed so far."""
        asked = type(self)(self.request, self.subject, self.data if self.is_bound else self.request.GET)
        asked.is_valid()
        since = asked.cleaned_data.get("since") or self.initial.get("since")
        whole_heat = asked.cleaned_data.get("whole_heat", False)
        self.initial.update(since=since, whole_heat=whole_heat)
        return Recall.of(self.subject, since=since, whole_heat=whole_heat, raised_at=None)
