from typing import Any

from django import forms

from core.pages.fields import CountField, DayField, QuantityField, RowsField
from core.pages.forms import EditForm, ServiceForm
from core.people.models import Plant
from core.units import Measure
from design.marks.models import Mark, Status
from plant.casts import keeping, schedule, services
from plant.casts.models import Cast, Piece, Stage
from plant.resources.models import Lot, Material, Mix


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
    names = ("bed", "mix", "pour_date", "days", "marks", "gap", "lead", "on_anchors")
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
        # The schedule's links say which bed, day and mark they are for.
        asked = self.request.GET
        self.initial.update(pour_date=asked.get("day") or Plant.current().day(), bed=asked.get("bed"))
        if "mark" in asked:
            self.initial["marks"] = [{"mark": asked["mark"], "count": asked.get("count", 1)}]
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
    names = ("bed", "mix", "pour_date", "days", "gap", "lead", "on_anchors")

    def prepare(self) -> None:
        super().prepare()
        _offer_current_mixes(self)


class ArrangeForm(ServiceForm):
    title = "Place the pieces"
    intro = "Drag a piece along the bed, or type where it starts. A changed layout needs a new stressing sheet."
    service = services.arrange
    subject_name = "cast"
    version = forms.CharField(required=False, widget=forms.HiddenInput)
    starts = RowsField(
        {"start": QuantityField(Measure.SPAN, "0 ft", "2000 ft", label="From the live end")},
        label="Where each piece starts",
        shown=1,
        most=services.MOST_PIECES,
    )

    def prepare(self) -> None:
        starts = [{"start": piece.start} for piece in self.subject.laid_pieces()]
        self.initial = {"starts": starts, "version": services.arrangement(self.subject)}

    def clean_starts(self) -> list[float]:
        return [row["start"] for row in self.cleaned_data["starts"]]


class OrdersForm(ServiceForm):
    title = "Ordered quantities"
    intro = "The schedule shows what is still to cast. A rejected piece does not count toward its order."
    service = keeping.set_orders
    subject_name = "job"
    version = forms.CharField(required=False, widget=forms.HiddenInput)
    orders = RowsField(
        {
            "mark": forms.ModelChoiceField(Mark.objects.none(), label="Mark"),
            "quantity": CountField(label="Ordered", min_value=0, max_value=100_000, required=False),
            "needed_by": DayField(label="Needed by", required=False),
        },
        label="Marks",
        help_text="Empty a quantity to drop its order. A mark with no row keeps the order that it has.",
        shown=1,
        most=300,
    )

    def prepare(self) -> None:
        rows: Any = self.fields["orders"]
        marks = rows.columns["mark"].queryset = self.subject.marks.all()
        listed = list(schedule.tallied(marks))
        rows.columns["mark"].widget.choices = [("", "—"), *((mark.pk, mark.name) for mark in listed)]
        known = [{"mark": mark.pk, "quantity": mark.ordered, "needed_by": mark.needed_by} for mark in listed]
        self.initial = {"orders": known[: rows.most], "version": keeping.orders_version(self.subject)}


class LocationForm(ServiceForm):
    title = "Where is it in the yard?"
    offline = True
    service = keeping.locate
    subject_name = "piece"
    model = Piece
    names = ("location",)

    def prepare(self) -> None:
        self.initial["location"] = self.subject.location


class BuiltInForm(ServiceForm):
    title = "Bar and hardware in this cast"
    intro = "Name the lots, so that a recall finds these pieces. A lot cannot be taken off again."
    service = keeping.build_in
    subject_name = "cast"
    lots = forms.ModelMultipleChoiceField(
        Lot.objects.filter(material__in=(Material.BAR, Material.HARDWARE), in_stock=True),
        label="Lots",
        widget=forms.CheckboxSelectMultiple,
        help_text="Lots of bar and hardware that are in stock. Add others under Plant.",
    )


class CancelForm(ServiceForm):
    title = "Cancel the cast"
    intro = "Its bed is freed. Its records stay, and its serial numbers are not used again."
    button = "Cancel the cast"
    done = "The cast is cancelled."
    service = services.cancel
    subject_name = "cast"
