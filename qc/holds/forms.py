from typing import Any

from django import forms

from core.errors import CastlineError, Refused
from core.ledger.writing import Stale
from core.pages.fields import CountField, QuantityField, RowsField
from core.pages.forms import ServiceForm, SignForm
from core.people.models import Plant
from core.units import Measure, show
from design.rigs.models import Rig
from plant.casts.models import Hold, Piece
from qc.holds import calc, services, ticket, trials
from qc.holds.as_built import AsBuilt
from qc.holds.comparison import Case
from qc.holds.models import Load
from qc.holds.points import HoldPoint
from qc.nonconformance.models import NonConformance, State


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

    def save(self) -> Any:
        saved = super().save()
        if isinstance(self.refusal, Refused):
            services.note_refused(by=self.by, subject=self.subject, hold=Hold.RELEASE)
        return saved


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


class TriedForm(ServiceForm):
    """What was typed can be worked out before it is saved."""

    def work(self) -> dict[str, Any]:
        raise NotImplementedError

    def preview(self) -> dict[str, Any] | None:
        """None, with the reasons in `errors`, if it cannot be worked out. It saves nothing."""
        try:
            return self.work() if self.is_valid() else None
        except CastlineError as error:
            self.refuse(error)
            return None


class LoadForm(TriedForm):
    title = "Plan the load"
    intro = "Hauling is checked on this rig and these supports. Saving a load that fails raises a non-conformance."
    button = "Save the plan"
    done = "The load is planned."
    service = services.plan_load
    subject_name = "piece"
    model = Load
    names = ("rig", "ships_on", "cross_slope", "overhang", "right_overhang", "route")
    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        today = Plant.current().day()
        if load := Load.objects.filter(piece=self.subject).first():
            self.initial = forms.model_to_dict(load, self.names) | {"version": load.version}
            self.initial["ships_on"] = max(load.ships_on, today)
        else:
            left, right = calc.designed_haul(self.subject.design).overhangs
            self.initial = {"overhang": left, "right_overhang": right, "ships_on": today}
            if not self.api and len(rigs := Rig.objects.all()[:2]) == 1:
                self.initial["rig"] = rigs[0].pk

    def work(self) -> dict[str, Any]:
        draft = services.drafted_load(self.subject, **{name: self.cleaned_data[name] for name in self.names})
        return {"results": AsBuilt(self.subject, draft).hauling(), "ticket": ticket.figures(self.subject, draft)}

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Stale) and not self.api:
            load = Load.objects.get(piece=self.subject)
            self.add_error(None, f"It is now planned on {load.rig} for {load.ships_on}. Save again to replace that.")
            self.resend("version", load.version)


def _optional(label: str, measure: Measure, low: str, high: str, help_text: str = "") -> QuantityField:
    return QuantityField(measure, low, high, label=label, required=False, help_text=help_text)


class TrialForm(TriedForm):
    title = "Try a change"
    intro = "What you leave empty stays as built. Nothing is saved until you attach it to a non-conformance."
    button = "Attach"
    done = "The trial is attached. Tick it in the disposition to sign on it."
    service = trials.attach_trial
    subject_name = "piece"
    headings = {"missing": "The piece", "lift_overhang": "Lifting", "rig": "Hauling", "nonconformance": "To keep it"}
    missing = RowsField(
        {
            "row": forms.TypedChoiceField(label="Row of the mark", coerce=int),
            "count": CountField(label="Strands missing", min_value=1, max_value=200),
        },
        shown=1,
        most=20,
        required=False,
        label="Strands missing",
    )
    force = _optional(
        "Force in the other strands",
        Measure.PERCENT,
        "50 %",
        "120 %",
        "Of design. The measured force counts broken wires already.",
    )
    release_strength = _optional("Strength at release", Measure.STRENGTH, "500 psi", "25,000 psi")
    sweep = _optional("Sweep", Measure.LENGTH, "0 in", "12 in")
    lift_overhang = _optional("Lift points, from each end", Measure.SPAN, "0 ft", "100 ft")
    roll_axis_height = _optional("Roll axis above the top", Measure.LENGTH, "0 in", "120 in", "With a rigid yoke.")
    rig = forms.ModelChoiceField(Rig.objects.all(), required=False, empty_label="As planned")
    roll_stiffness = _optional("Roll stiffness", Measure.ROLL_STIFFNESS, "1,000 kip·in/rad", "500,000 kip·in/rad")
    overhang = _optional("Front support, from its end", Measure.SPAN, "0 ft", "100 ft")
    right_overhang = _optional("Rear support, from its end", Measure.SPAN, "0 ft", "100 ft", "Empty: as the front.")
    nonconformance = forms.ModelChoiceField(NonConformance.objects.none(), required=False, label="Attach to")

    def prepare(self) -> None:
        design, fields = self.subject.design, dict[str, Any](self.fields)
        fields["missing"].columns["row"].choices = [
            ("", "None"),
            *(
                (number, f"{number}: {row.count} {_sort(row)} at {show(row.height, Measure.LENGTH, self.system)}")
                for number, row in enumerate(design.rows, 1)
            ),
        ]
        undecided = fields["nonconformance"].queryset = self.subject.nonconformances.filter(status=State.OPEN)
        fields["nonconformance"].label_from_instance = lambda one: f"{one}: {one.title}"
        asked = [one for one in undecided if self.request.GET.get("nonconformance") in (None, str(one.pk))]
        self.initial["nonconformance"] = asked[0] if len(asked) == 1 else None
        for name in (
            *(() if design.rows else ("missing", "force")),
            *(() if design.lifting else ("roll_axis_height",)),
        ):
            del self.fields[name]

    def work(self) -> dict[str, Any]:
        changes = trials.changes_of(**{key: one for key, one in self.cleaned_data.items() if key != "nonconformance"})
        built = Case.of(AsBuilt(self.subject))
        case = built.changed(changes)
        return {"stages": case.beside(built), "summary": trials.summary(changes, case, self.system)}


def _sort(row: Any) -> str:
    return "harped" if row.harped else "debonded" if row.debond else "straight"
