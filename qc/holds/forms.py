from typing import Any

from django import forms

from core.pages.forms import ServiceForm, SignForm
from plant.casts.models import Hold, Piece
from qc.holds import services
from qc.holds.points import HoldPoint


class PrePourForm(SignForm):
    title = "Sign pre-pour"
    intro = "The line may then be poured."
    button = "Sign pre-pour"
    service = services.sign_pre_pour
    subject_name = "cast"


class ReleaseForm(SignForm):
    title = "Sign release"
    intro = "The strands may then be cut, in the sheet's order."
    button = "Sign release"
    service = services.sign_release
    subject_name = "cast"


class StampForm(SignForm):
    title = "Stamp for shipment"
    intro = "The plant may then ship this piece."
    button = "Stamp"
    service = services.stamp
    subject_name = "piece"


class ReferForm(ServiceForm):
    title = "Ask an engineer"
    intro = "For a check that cannot be put right. It raises a non-conformance, and only a disposition lets it through."
    button = "Raise a non-conformance"
    done = "Raised. An engineer must decide."
    service = services.refer
    subject_name = "subject"
    check = forms.ChoiceField(label="Check", widget=forms.RadioSelect)
    description = forms.CharField(label="What happened", max_length=2000, widget=forms.Textarea(attrs={"rows": 3}))

    def prepare(self) -> None:
        cast_hold = (
            None if isinstance(self.subject, Piece) else Hold.RELEASE if self.subject.cleared_at else Hold.PRE_POUR
        )
        self.point = HoldPoint(cast_hold or Hold.SHIPPING, self.subject)
        field: Any = self.fields["check"]
        field.choices = [(one.check.id, one.check.label) for one in self.point.lines if not one.holds and not one.firm]
        self.initial["check"] = self.request.GET.get("check")

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), "hold": self.point.hold}
