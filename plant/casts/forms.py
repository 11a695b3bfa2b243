from typing import Any

from django import forms

from core.pages.fields import CountField, RowsField
from core.pages.forms import EditForm, ServiceForm
from core.people.models import Plant
from design.marks.models import Mark, Status
from plant.casts import services
from plant.casts.models import Cast, Piece, Stage
from plant.resources.models import Mix


class PiecesField(forms.ModelMultipleChoiceField):
    def __init__(self, label: str = "Pieces") -> None:
        super().__init__(Piece.objects.none(), label=label, widget=forms.CheckboxSelectMultiple)

    @staticmethod
    def offer(form: Any, cast: Cast) -> None:
        """Offer the cast's pieces, all ticked unless the address names one."""
        pieces = form.fields["pieces"].queryset = cast.pieces.exclude(stage=Stage.CANCELLED).order_by("place")
        named = [piece for piece in pieces if str(piece.pk) == form.request.GET.get("piece")]
        form.initial.setdefault("pieces", named or list(pieces))


def _offer_current_mixes(form: Any) -> None:
    form.fields["mix"].queryset = Mix.objects.filter(superseded=False)


class CastForm(ServiceForm):
    title = "Lay out a cast"
    intro = "Pieces are laid from the live end, in the order given. They must share one strand pattern."
    button = "Lay out"
    service = services.lay_out
    subject_name = "job"
    model = Cast
    names = ("bed", "mix", "pour_date", "marks", "gap", "lead")
    marks = RowsField(
        {
            "mark": forms.ModelChoiceField(Mark.objects.none(), label="Mark"),
            "count": CountField(label="How many", min_value=1, max_value=services.MOST_PIECES),
        },
        label="Pieces",
        help_text="Only marks with an approved revision are offered.",
        shown=2,
        most=services.MOST_PIECES,
    )

    def prepare(self) -> None:
        rows: Any = self.fields["marks"]
        rows.columns["mark"].queryset = self.subject.marks.filter(revisions__status=Status.APPROVED)
        self.initial["pour_date"] = Plant.current().day()
        _offer_current_mixes(self)

    def clean_marks(self) -> list[Mark]:
        return [row["mark"] for row in self.cleaned_data["marks"] for _ in range(row["count"])]


class ChangeCastForm(EditForm):
    title = "Change the cast"
    intro = (
        "Saving also brings each piece up to its mark's approved revision."
        " A changed layout needs a new stressing sheet. To change the pieces, cancel the cast and lay out another."
    )
    service = services.lay_out_again
    subject_name = "cast"
    model = Cast
    names = ("bed", "mix", "pour_date", "gap", "lead")

    def prepare(self) -> None:
        super().prepare()
        _offer_current_mixes(self)


class CancelForm(ServiceForm):
    title = "Cancel the cast"
    intro = "Its bed is freed. Its records stay, and its serial numbers are not used again."
    button = "Cancel the cast"
    done = "The cast is cancelled."
    service = services.cancel
    subject_name = "cast"
