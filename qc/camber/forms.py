from typing import Any

from django import forms
from django.db.models import Q
from django.urls import reverse

from core.errors import CastlineError
from core.ledger.writing import Stale
from core.pages import fields
from core.pages.forms import EditForm, ServiceForm
from core.pages.judging import QuestioningForm, judge_live
from plant.casts.models import GIVEN_UP, Piece
from qc.camber import checks, services
from qc.camber.models import FLANGES, LEVELS, CamberReading, Span

MOST_OFFERED = 400


class CamberForm(QuestioningForm):
    title = "Record camber and sweep"
    button = "Save the reading"
    service = services.record_camber
    subject_name = "piece"
    model = CamberReading
    names = ("method", "camber", *LEVELS, "sweep", *FLANGES, "dunnage", "measured_at", "just_moved", "in_sun")
    method = forms.ChoiceField(
        label="Method",
        choices=CamberReading.METHODS,
        initial="string",
        required=False,
        widget=forms.RadioSelect,
        help_text="A rod stands on the piece, and reads less on a higher point. A height is greater there.",
    )

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        made = super().all_fields()
        # The service says which of these it lacks.
        made["camber"].required = made["sweep"].required = False
        return made

    def prepare(self) -> None:
        super().prepare()
        flanges = checks.both_flanges(self.parent)
        for name in ("sweep",) if flanges else FLANGES:
            del self.fields[name]
        for name in FLANGES if flanges else ("sweep",):
            self.fields[name].required = True
        if self.corrects is None and (last := checks.latest(self.parent)) and not self.api:
            self.initial = {"dunnage": last.dunnage, "method": last.method}
        elif self.corrects and self.corrects.level_live is not None:
            self.initial = {**self.initial, "camber": None}
        url = reverse("camber-verdict", args=[self.parent.pk])
        for name in self.names:
            if name in self.fields:
                judge_live(self.fields[name], url, "verdict", whole_form=True)

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        given["method"] = given.get("method") or "string"
        # The page hides the fields of the other method, and what was left in them must not count.
        by_levels = given["method"] != "string" and any(given.get(name) is not None for name in LEVELS)
        for name in () if self.api else ("camber",) if by_levels else LEVELS:
            given[name] = None
        return given

    def next_url(self, saved: Any) -> str:
        return reverse("yard") if "round" in self.request.GET else super().next_url(saved)


class SpanForm(EditForm):
    """Its subject is the job of a new span, or the span to be changed."""

    intro = "Castline forecasts each piece's camber on its bearings at the erection date, and compares neighbours."
    service = services.save_span
    model = Span
    names = ("name", "erection_date", "ship_date", "plan_camber", "own_deck", "pieces")
    pieces = fields.RowsField(
        {"piece": forms.ModelChoiceField(Piece.objects.none(), label="Piece")},
        shown=4,
        most=services.MOST_IN_A_SPAN,
        label="Pieces, from left to right",
        required=False,
    )

    def prepare(self) -> None:
        self.span = self.subject if isinstance(self.subject, Span) else None
        self.job = self.span.job if self.span else self.subject
        self.title = "Edit span" if self.span else "New span"
        if self.span:
            super().prepare()
            self.initial = {**self.initial, "pieces": [{"piece": pk} for pk in self.span.order]}
        rows: Any = self.fields["pieces"]
        column = rows.columns["piece"]
        column.queryset = Piece.objects.filter(cast__job=self.job)
        free = column.queryset.filter(spans=None).exclude(stage__in=GIVEN_UP)
        own = Q(pk__in=self.span.order if self.span else [])
        offered = list(free.order_by("-cast", "place").values_list("pk", flat=True)[:MOST_OFFERED])
        listed = column.queryset.filter(own | Q(pk__in=offered)).order_by("pk")
        named = listed.values_list("pk", "serial", "revision__mark__name")
        column.widget.choices = [("", "—"), *((pk, f"{serial}, mark {mark}") for pk, serial, mark in named)]

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        return {**given, "job": self.job, "span": self.span, "pieces": [row["piece"] for row in given["pieces"]]}

    def refuse(self, error: CastlineError) -> None:
        # An `EditForm` would compare the rows with the saved pieces, which are not in order.
        ServiceForm.refuse(self, error)
        if isinstance(error, Stale) and not self.api:
            self.add_error(None, "Saving again replaces their change with what is shown here.")
            self.resend("version", self.subject.version)


class RefitForm(ServiceForm):
    title = "Refit the mix's camber model"
    button = "Refit now"
    done = ""
    service = services.refit
    subject_name = "mix"
