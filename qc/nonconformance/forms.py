from django import forms

from core.pages.forms import ServiceForm, SignForm
from plant.casts.forms import PiecesField
from qc.nonconformance import services
from qc.nonconformance.models import Disposition, NonConformance


def _words(label: str, help_text: str = "", *, required: bool = True) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=2000, widget=widget)


class RaiseForm(ServiceForm):
    title = "Raise a non-conformance"
    button = "Raise"
    done = "Raised. The pieces are held until an engineer decides."
    service = services.raise_by_hand
    subject_name = "cast"
    model = NonConformance
    names = ("pieces", "title", "stops", "description")
    pieces = PiecesField()

    def prepare(self) -> None:
        PiecesField.offer(self, self.subject)


class DispositionForm(SignForm):
    title = "Disposition"
    intro = "It applies to every piece named above. A rejected piece never ships."
    button = "Sign the disposition"
    service = services.dispose
    subject_name = "nonconformance"
    names = ("disposition", "grounds", "cause", "corrective_action", "password")
    disposition = forms.ChoiceField(choices=Disposition.choices, widget=forms.RadioSelect)
    grounds = _words("Grounds", "Why the piece is fit, or how it is to be repaired, or why it is rejected.")
    cause = _words("Cause")
    corrective_action = _words("Corrective action", "What keeps it from happening again.", required=False)


class RepairForm(ServiceForm):
    title = "Record the repair"
    service = services.record_repair
    subject_name = "nonconformance"
    repair = _words("What was done")


class ReinspectionForm(SignForm):
    title = "Re-inspection"
    intro = "A repair that is not sound goes back to the engineer."
    button = "Sign the re-inspection"
    service = services.reinspect
    subject_name = "nonconformance"
    names = ("sound", "reinspection", "password")
    sound = forms.TypedChoiceField(
        label="Is the repair sound?",
        choices=[("yes", "Yes"), ("no", "No")],
        coerce="yes".__eq__,
        widget=forms.RadioSelect,
    )
    reinspection = _words("What you found")
