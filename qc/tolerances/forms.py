"""The checklists, and the forms that are made from a piece's family and its specification."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from core.checks import Check
from core.pages import fields
from core.pages.forms import ServiceForm
from core.pages.judging import QuestioningForm, judge_live, verdict_slot
from design.engine import Family
from plant.casts.models import Cast
from qc.tolerances import calc, checks, questions, services
from qc.tolerances.models import CHECKLIST, FINISH, Answer, Exposure, Inspection, PrePourInspection, Questions

_LIFTS = ("lift_live", "lift_dead", "lift_across")
_IN_FORM = ("bottom_row", "top_row", "strand", "harp_live", "harp_dead", *_LIFTS, "stirrup_spacing", "cover")
_STEEL = ("bar_size", "aggregate_size", "bar_gap", "least_cover", "soffit_cover")
_ON_PIECE = (
    *("length", "depth", "top_width", "bottom_width", "web", *_LIFTS, "flange", "end_skew", "end_plumb"),
    *("bearing_plane", "stirrup_projection", "joint", "recess", "inserts", "plates_along", "plates_height"),
)


def _answer_field(text: str, choices: Any = Answer.choices, *, required: bool = True) -> forms.Field:
    return forms.ChoiceField(label=text, choices=choices, widget=forms.RadioSelect, required=required)


def _ask(form: ServiceForm, usual: Iterable[str], asked: list[questions.Question], before: str, required: bool) -> None:
    """Put the plant's questions in place of the usual ones, which the API's schema shows."""
    others = {name: field for name, field in form.fields.items() if name not in usual}
    place = list(others).index(before)
    made = [(one.key, _answer_field(one.text, one.choices, required=required)) for one in asked]
    form.fields = dict([*list(others.items())[:place], *made, *list(others.items())[place:]])


def next_to_measure(cast: Cast) -> str:
    """Where the walk along the line goes on."""
    for piece, results in checks.forms_of(cast).items():
        if any(one.value is None for one in results):
            return reverse("form-measure", args=[piece.pk])
    return reverse("cast-pre-pour" if checks.last_checklist(cast) else "checklist-new", args=[cast.pk])


class ChecklistForm(ServiceForm):
    title = "Pre-pour checklist"
    intro = "Walk the whole line. A no raises a non-conformance, so put right what you can first."
    button = "Save the checklist"
    offline = True
    service = services.record_checklist
    subject_name = "cast"
    names = (*CHECKLIST, "notes")
    notes = forms.CharField(label="Notes", required=False, max_length=2000, widget=forms.Textarea(attrs={"rows": 2}))

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        return {key: _answer_field(text) for key, text in CHECKLIST.items()} | cls.base_fields

    def prepare(self) -> None:
        _ask(self, CHECKLIST, questions.asked("pre_pour", self.subject.laid_pieces()), "notes", required=True)

    def next_url(self, saved: Any) -> str:
        return next_to_measure(saved.cast)


class MeasuringForm(QuestioningForm):
    """Shows each field's nominal size and range, and its verdict as one types."""

    subject_name = "piece"
    measured: ClassVar[tuple[str, ...]]
    verdict_route: ClassVar[str]
    dimensions: dict[str, calc.Dimension]

    def keep(self, dimensions: Iterable[calc.Dimension], others: Iterable[str] = ()) -> None:
        self.dimensions = {one.name: one for one in dimensions}
        url = reverse(self.verdict_route, args=[self.parent.pk])
        for name in self.measured:
            if name not in (*self.dimensions, *others):
                del self.fields[name]
                continue
            field: Any = self.fields[name]
            field.use(self.system)
            judge_live(field, f"{url}?of={name}", f"verdict-{name}", whole_form=name in others)
            one = self.dimensions.get(name)
            about = format_html("{}<br>{}<br>", one.basis(self.system), one.allowed(self.system)) if one else ""
            field.help_text = format_html("{}{}", about, verdict_slot(f"verdict-{name}"))

    def typed(self, name: str, data: Any) -> float | None:
        return self.fields[name].to_python(data.get(name))

    def judge(self, name: str, data: Any) -> Check | None:
        return self.dimensions[name].check(self.typed(name, data), self.system)

    def verdict(self, name: str, data: Any) -> str:
        try:
            context: dict[str, Any] = {"check": self.judge(name, data)}
        except ValidationError as error:
            context = {"problem": error.messages[0]}
        context |= {"system": self.system, "with_limit": name not in self.dimensions}
        return render_to_string("tolerances/verdict.html", context)


class PrePourForm(MeasuringForm):
    title = "Measure before the pour"
    intro = "What you leave empty can be measured later. Pre-pour needs it all, on at least one piece of each mark."
    button = "Save the measurements"
    service = services.measure_form
    model = PrePourInspection
    measured = (*_IN_FORM, *_STEEL)
    names = (*measured, "measured_at", "notes")
    verdict_route = "form-verdict"

    def prepare(self) -> None:
        super().prepare()
        design, spec = self.parent.design, self.parent.job.profile
        self.keep(calc.pre_pour(design, spec), calc.steel_names(design, spec))
        if "aggregate_size" in self.fields:
            self.fields["aggregate_size"].initial = design.concrete.aggregate_size
        for name, limit in self._steel({}).items():
            words = limit.limit_text(self.system) or limit.note
            self.fields[name].help_text = format_html(
                "{}<br>{}", words[:1].upper() + words[1:], self.fields[name].help_text
            )

    def _steel(self, data: Any) -> dict[str, Check]:
        found = {name: self.typed(name, data) for name in _STEEL if name in self.fields}
        job = self.parent.job
        results = calc.steel_checks(self.parent.design, job.profile, Exposure.of(job), found) if found else []
        return {one.id.removeprefix("dimension."): one for one in results}

    def judge(self, name: str, data: Any) -> Check | None:
        return super().judge(name, data) if name in self.dimensions else self._steel(data).get(name)

    def next_url(self, saved: Any) -> str:
        onward = next_to_measure(saved.piece.cast)
        return saved.get_absolute_url() if onward == self.request.path else onward


class InspectionForm(MeasuringForm):
    title = "Record dimensions"
    intro = "What you leave empty can be measured later. Shipping needs it all."
    button = "Save the inspection"
    service = services.inspect
    model = Inspection
    measured = _ON_PIECE
    names = (*measured, "absent", "surface", "measured_at", "notes")
    verdict_route = "inspection-verdict"
    absent = forms.MultipleChoiceField(
        label="Not on this piece's drawings",
        choices=list(calc.FEATURES.items()),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        return super().all_fields() | {key: _answer_field(text, required=False) for key, text in FINISH.items()}

    def prepare(self) -> None:
        super().prepare()
        self.keep(checks.dimensions(self.parent))
        features = {one.feature for one in self.dimensions.values()}
        absent: Any = self.fields["absent"]
        absent.choices = [choice for choice in calc.FEATURES.items() if choice[0] in features]
        if not absent.choices:
            del self.fields["absent"]
        self.asked = questions.asked("post_pour", [self.parent])
        _ask(self, FINISH, self.asked, "surface", required=False)
        if self.corrects:
            self.initial = {**self.initial, **self.corrects.answers}

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        given["answers"] = {one.key: given.pop(one.key) for one in self.asked}
        return given


class ExposureForm(ServiceForm):
    title = "Set the exposure"
    intro = "It sets the tolerable crack width, and in some specifications the cover. Choose the worst on the job."
    service = services.set_exposure
    subject_name = "job"
    model = Exposure
    names = ("kind",)

    def prepare(self) -> None:
        self.initial = {"kind": Exposure.of(self.subject) or None}


def _question_rows(label: str, *, required: bool) -> fields.RowsField:
    families = [("", "All"), *((family.value, family.value.replace("-", " ").capitalize()) for family in Family)]
    columns = {
        "text": forms.CharField(
            label="What must be true", max_length=150, required=False, widget=forms.Textarea(attrs={"rows": 2})
        ),
        "family": forms.ChoiceField(label="Pieces", choices=families, required=False),
        "answers": forms.ChoiceField(
            label="Answers", choices=[("", "Yes or no"), ("any", "Or none drawn")], required=False
        ),
    }
    return fields.RowsField(columns, shown=1, most=60, label=label, required=required)


class QuestionsForm(ServiceForm):
    title = "Edit the checklists"
    intro = "A new or reworded question must be answered for every hold point that is not signed yet."
    service = services.save_questions
    pre_pour = _question_rows("Before the pour", required=True)
    post_pour = _question_rows("After the pour", required=False)
    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        saved = Questions.objects.first()
        self.initial = {**questions.lists(), "version": saved.version if saved else ""}
