from typing import Any

from django import forms

from core.pages.fields import QuantityField, RowsField, UploadField
from core.pages.forms import ServiceForm, SignForm
from core.units import Measure
from qc.curing.curves import files, services
from qc.curing.curves.checking import MOST_OWN_TESTS
from qc.curing.models import CheckingBreak, Curve
from qc.curing.strength import FEWEST_MATURITIES, FEWEST_TESTS, Basis, Form


class CurveForm(ServiceForm):
    """Its subject is a mix, or a curve whose tests it starts from."""

    title = "Fit a strength-maturity curve"
    intro = (
        f"Give at least {FEWEST_TESTS} tests, at {FEWEST_MATURITIES} or more maturities: typed, from a file, from the "
        "plant's own records, or all three. Work maturity out with the constants of this mix."
    )
    button = "Fit"
    done = "Fitted. It counts once an engineer approves it."
    service = services.fit_curve
    model = Curve
    names = (
        *("curing", "basis", "form", "shortfall", "own", "tests"),
        *("file", "unit", "maturity_column", "strength_column", "only"),
    )
    headings = {"own": "Tests", "file": "Tests from a file"}
    basis = forms.ChoiceField(
        label="Maturity as",
        choices=[(one.value, f"{one.label}, {one.measure.value.si[0]}") for one in Basis],
        initial=Basis.EQUIVALENT_AGE.value,
        help_text="Prefer equivalent age under steam.",
    )
    form = forms.ChoiceField(
        required=False, choices=[("", "The closest"), *((one.value, one.capitalize()) for one in Form)]
    )
    own = forms.BooleanField(
        required=False, label=f"Add this mix's last {MOST_OWN_TESTS} release tests that have a log"
    )
    tests = RowsField(
        {
            "maturity": QuantityField(Measure.FACTOR, "0.1", "1,000,000", label="Maturity"),
            "strength": QuantityField(Measure.STRENGTH, "10 psi", "30,000 psi", label="Strength"),
        },
        shown=FEWEST_TESTS,
        most=services.MOST_TESTS,
        label="Typed tests",
        required=False,
    )
    file = UploadField(files.LARGEST, required=False, label="Table of tests", help_text="CSV, text or xlsx.")
    unit = forms.ChoiceField(
        label="Unit of strength", required=False, choices=[(one, one) for one in ("", *files.STRENGTH_UNITS)]
    )
    maturity_column = forms.CharField(required=False, max_length=100, help_text="Only if you are asked.")
    strength_column = forms.CharField(required=False, max_length=100, help_text="Only if you are asked.")
    only = forms.CharField(
        label="Only rows that hold", required=False, max_length=100, help_text="A whole cell, such as the mix's name."
    )

    def prepare(self) -> None:
        if isinstance(old := self.subject, Curve):
            pairs = [*old.tests, *((one.maturity, one.strength) for one in old.checking_breaks.all())]
            self.initial = forms.model_to_dict(old, ["curing", "basis", "form", "shortfall"])
            self.initial["tests"] = [{"maturity": maturity, "strength": strength} for maturity, strength in pairs]

    def clean_basis(self) -> str:
        basis = str(self.cleaned_data["basis"])
        if isinstance(self.subject, Curve) and basis != self.subject.basis:
            raise forms.ValidationError("These tests are in the other measure. Start a new curve from the mix.")
        return basis

    def arguments(self) -> dict[str, Any]:
        return {"mix": getattr(self.subject, "mix", self.subject), **super().arguments()}


class ApproveForm(SignForm):
    title = "Approve this curve"
    intro = "It will then tell when to break the release cylinders of this mix, in place of any earlier curve."
    button = "Approve"
    done = "Approved."
    service = services.approve_curve
    subject_name = "curve"


class WithdrawForm(ServiceForm):
    title = "Withdraw this curve"
    button = "Withdraw"
    service = services.withdraw_curve
    subject_name = "curve"
    grounds = forms.CharField(label="Reason", max_length=300)


class CheckForm(ServiceForm):
    title = "Enter a checking break"
    intro = "For a test outside the casts, such as of a laboratory batch. Release tests check the curve by themselves."
    service = services.check_curve
    subject_name = "curve"
    model = CheckingBreak
    names = ("maturity", "strength", "broken_at")

    def prepare(self) -> None:
        basis = self.subject.counted_as
        self.fields["maturity"].help_text = f"{basis.label}, in {basis.measure.value.si[0]}."
