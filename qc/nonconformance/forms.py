from datetime import datetime
from typing import Any

from django import forms

from core.pages.forms import EditForm, ServiceForm, SignForm
from core.people.models import Owner
from plant.casts.forms import PiecesField
from qc.nonconformance import services
from qc.nonconformance.kinds import Cause
from qc.nonconformance.models import Disposition, NonConformance, RepairProcedure, Trial


def _words(label: str, help_text: str = "", *, required: bool = True) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=2000, widget=widget)


def _yes_or_no(label: str) -> forms.TypedChoiceField:
    choices = [("yes", "Yes"), ("no", "No")]
    return forms.TypedChoiceField(label=label, choices=choices, coerce="yes".__eq__, widget=forms.RadioSelect)


class RaiseForm(ServiceForm):
    title = "Raise a non-conformance"
    button = "Raise"
    done = "Raised. The pieces are held until an engineer decides."
    offline = True
    service = services.raise_by_hand
    subject_name = "cast"
    model = NonConformance
    names = ("pieces", "title", "kind", "stops", "description")
    pieces = PiecesField()

    def prepare(self) -> None:
        PiecesField.offer(self, self.subject)


class SplitForm(ServiceForm):
    title = "Decide some pieces apart"
    intro = "The pieces that you tick get a non-conformance of their own, with the same findings. All stay held."
    button = "Split"
    done = "Split. Each now takes its own disposition."
    service = services.split
    subject_name = "nonconformance"
    pieces = PiecesField()

    def prepare(self) -> None:
        field: Any = self.fields["pieces"]
        field.queryset = self.subject.pieces.order_by("place")


class DispositionForm(SignForm):
    title = "Disposition"
    intro = "It applies to every piece named above. A rejected piece never ships."
    button = "Sign the disposition"
    service = services.dispose
    subject_name = "nonconformance"
    names = (
        "disposition",
        "grounds",
        "trials",
        "procedure",
        "cause_category",
        "cause",
        "corrective_action",
        "password",
    )
    disposition = forms.ChoiceField(
        choices=Disposition.choices,
        help_text="If the entry was made in error, have it corrected, then accept as is: that is how it is closed.",
        widget=forms.RadioSelect,
    )
    grounds = _words("Grounds", "Why the piece is fit, or how it is to be repaired, or why it is rejected.")
    trials = forms.ModelMultipleChoiceField(
        Trial.objects.none(),
        required=False,
        label="It rests on these trials",
        help_text="They are frozen with your signature. A rig or supports tried become a condition of shipping.",
        widget=forms.CheckboxSelectMultiple,
    )
    procedure = forms.ModelChoiceField(
        RepairProcedure.objects.filter(in_use=True), required=False, label="Repair procedure", empty_label="None"
    )
    cause_category = forms.ChoiceField(label="Kind of cause", choices=Cause.choices, required=False)
    cause = _words("Cause")
    corrective_action = _words("Corrective action", "What keeps it from happening again.", required=False)

    def prepare(self) -> None:
        field: Any = self.fields["trials"]
        field.queryset = self.subject.trials.filter(piece__in=self.subject.pieces.all()).select_related("piece")
        if not field.queryset and not self.api:
            del self.fields["trials"]
        # A trial made before the last finding knows nothing of it.
        found = [datetime.fromisoformat(one["at"]) for one in self.subject.findings]
        self.initial["trials"] = [one.pk for one in field.queryset if all(one.tried_at >= at for at in found)]


class ConcurrenceForm(SignForm):
    title = "The owner's concurrence"
    intro = "The pieces stay held until you concur. If you do not, it goes back to the plant's engineer."
    button = "Sign your answer"
    service = services.concur
    subject_name = "nonconformance"
    names = ("agreed", "concurrence", "password")
    agreed = _yes_or_no("Do you concur with the disposition?")
    concurrence = _words("Remarks", "Needed if you do not.", required=False)


class RepairForm(ServiceForm):
    title = "Record the repair"
    service = services.record_repair
    subject_name = "nonconformance"
    repair = _words("What was done", "With the materials and their lots.")


class ReinspectionForm(SignForm):
    title = "Re-inspection"
    intro = "A repair that is not sound goes back to the engineer."
    button = "Sign the re-inspection"
    service = services.reinspect
    subject_name = "nonconformance"
    names = ("sound", "reinspection", "password")
    sound = _yes_or_no("Is the repair sound?")
    reinspection = _words("What you found")


class ProcedureForm(EditForm):
    intro = "A disposition keeps its own copy, so a change here alters no repair that was already decided."
    service = services.save_procedure
    subject_name = "procedure"
    model = RepairProcedure
    names = ("name", "scope", "steps", "in_use", "approved_by", "approval", "approved_until")
    headings = {"approved_by": "Owners' approval"}
    approved_by = forms.ModelMultipleChoiceField(
        Owner.objects.all(),
        required=False,
        label="Approved in advance by",
        help_text="Where their specification allows, repairing a defect by it does not wait for them.",
        widget=forms.CheckboxSelectMultiple,
    )

    def prepare(self) -> None:
        super().prepare()
        self.fields["steps"].widget.attrs["rows"] = 8
