from typing import Any

from django import forms

from core.checks import all_pass
from core.errors import BadInput
from core.pages.fields import CountField, DayField, QuantityField, RowsField
from core.pages.forms import ServiceForm, SignForm
from core.units import Measure
from plant.casts.schedule import next_free_day
from plant.resources.models import Bed, Instrument, Kind, Pack
from plant.stressing import services
from plant.stressing.calc.numbers import read_numbers, spell_numbers
from plant.stressing.models import Sheet


class StrandsField(forms.CharField):
    def clean(self, value: Any) -> list[int]:
        try:
            return read_numbers(super().clean(value))
        except BadInput as error:
            raise forms.ValidationError(error.message) from None


class SheetForm(ServiceForm):
    title = "Prepare the stressing sheet"
    intro = "Seating and shortening come from the bed. An engineer other than you must sign the sheet."
    button = "Work the sheet"
    done = "The sheet is prepared."
    service = services.prepare
    subject_name = "cast"
    model = Sheet
    names = ("jack", "pack", *services.CHOICES[:-1], "other_packs", "substitution", *services.BRIDLE, "draft")
    headings = {"other_packs": "More than one pack or size", "bridle_length": "Bridle strand, if it is used"}
    jack = forms.ModelChoiceField(Instrument.objects.filter(kind=Kind.JACK, retired=False), label="Jack")
    splices = CountField(label="Splices in each strand", min_value=0, max_value=4, initial=0)
    other_packs = RowsField(
        {
            "strands": StrandsField(label="Strands", max_length=2000),
            "pack": forms.ModelChoiceField(Pack.objects.none(), label="Pack"),
            "force": QuantityField(Measure.FORCE, "1 kip", "80 kip", label="Force in each", required=False),
        },
        label="Strands from other packs",
        help_text="Number them like 1-12, 37, 38. Leave the force empty for the design's.",
        required=False,
        shown=1,
        most=40,
    )
    draft = forms.BooleanField(label="Keep it as a draft, to look over before an engineer sees it", required=False)

    def prepare(self) -> None:
        fields: Any = self.fields
        fields["substitution"].widget = forms.Textarea(attrs={"rows": 1, "maxlength": 300})
        last = self.subject.sheets.order_by("number").last()
        # A pack that this cast's own strand has emptied is still the one that is in the bed.
        own = Pack.objects.filter(sheets__cast=self.subject, sheets__drawn=True, recalled=False).values("pk")
        offered = (Pack.usable() | Pack.objects.filter(pk__in=own)).order_by("number")
        fields["pack"].queryset = fields["other_packs"].columns["pack"].queryset = offered
        if last:
            self.initial = services.choices_of(last)
            self.initial["other_packs"] = [
                {**row, "strands": spell_numbers(row["strands"]), "pack": row["pack"].pk}
                for row in self.initial["other_packs"]
            ]

    def save(self) -> Any:
        sheet = super().save()
        if sheet and not all_pass(sheet.checks):
            self.done = ""  # Its page opens with what is wrong, and good news above that would mislead.
        return sheet


class SubmitForm(ServiceForm):
    title = "Submit the sheet"
    intro = "It joins the engineers' queue, in place of any sheet of this cast that waits there."
    button = "Submit it"
    done = "The sheet waits for an engineer."
    service = services.submit
    subject_name = "sheet"


class CopyForm(ServiceForm):
    title = "Copy this cast"
    intro = (
        "The same marks and spacing, at today's revisions and with new serial numbers."
        " If the bed and the design are the same, its sheet is worked again for an engineer to sign."
    )
    button = "Copy the cast"
    done = "The cast is copied."
    service = services.copy_cast
    subject_name = "cast"
    pour_date = DayField(label="Pour date")
    bed = forms.ModelChoiceField(Bed.objects.all(), label="Bed")

    def prepare(self) -> None:
        cast = self.subject
        self.initial = {"bed": cast.bed_id, "pour_date": next_free_day(cast.bed, cast.days)}


class ApproveForm(SignForm):
    title = "Sign this sheet"
    intro = "The crew will pull to these figures."
    button = "Sign the sheet"
    service = services.approve
    subject_name = "sheet"


class ReturnForm(ServiceForm):
    title = "Return the sheet"
    button = "Return it"
    done = "The sheet is returned."
    service = services.send_back
    subject_name = "sheet"
    comments = forms.CharField(label="What must change", max_length=2000, widget=forms.Textarea(attrs={"rows": 3}))
