from typing import Any

from django import forms
from django.db.models import Q

from core.pages.fields import MomentField
from core.pages.judging import QuestioningForm
from plant.casts.forms import PiecesField
from plant.resources.models import Instrument, Lot, Material
from qc.pours import services
from qc.pours.checks import MEASURED_WITH
from qc.pours.models import Batch

IN_CONCRETE = (Material.CEMENT, Material.SUPPLEMENTARY, Material.AGGREGATE, Material.ADMIXTURE)


class OptionalMoment(forms.DateTimeField):
    """Left empty it means not known, where a `MomentField` means now."""

    widget = MomentField.widget


def _ticks(model: Any, label: str) -> "forms.ModelMultipleChoiceField[Any]":
    return forms.ModelMultipleChoiceField(
        model.objects.none(), label=label, required=False, widget=forms.CheckboxSelectMultiple
    )


class BatchForm(QuestioningForm):
    title = "Log a batch"
    button = "Save the batch"
    service = services.log_batch
    subject_name = "cast"
    model = Batch
    names = (
        *("ticket", "volume", "pieces", "batched_at", "placed_at", "finished_at"),
        *("slump", "air", "temperature", "unit_weight"),
        *("cementitious", "water", "admixture_water", "fine", "fine_moisture", "coarse", "coarse_moisture"),
        *("lots", "instruments"),
    )
    headings = {
        "slump": "Fresh tests",
        "cementitious": "Batch weights",
        "fine": "Aggregates",
        "lots": "Made and tested with",
    }
    pieces = PiecesField("Went into")
    batched_at = OptionalMoment(label="Batched at", required=False, help_text="When the water met the cement.")
    finished_at = OptionalMoment(label="Finished at", required=False, help_text="When the last of it was in.")
    lots = _ticks(Lot, "Lots")
    instruments = _ticks(Instrument, "Instruments")

    def prepare(self) -> None:
        super().prepare()
        PiecesField.offer(self, self.parent)
        fields: Any = self.fields
        # A lot may run out while a batch waits on the tablet, so those that were ticked are still taken.
        sent = fields["lots"].widget.value_from_datadict(self.data, {}, "lots") or ()
        named = [*sent, *(one.pk for one in self.initial.get("lots", ()))]
        offered = Q(in_stock=True) | Q(pk__in=[pk for pk in named if str(pk).isdecimal() and len(str(pk)) < 10])
        fields["lots"].queryset = Lot.objects.filter(offered, material__in=IN_CONCRETE)
        fields["instruments"].queryset = Instrument.objects.filter(kind__in=MEASURED_WITH)
        if not self.corrects and not self.api and (last := Batch.current(cast=self.parent).last()):
            self.intro = f"Lots and instruments are ticked as for {last}."
            self.initial.update(lots=list(last.lots.all()), instruments=list(last.instruments.all()))
        for name, what in (("lots", "lot of a concrete material is in stock"), ("instruments", "instrument is listed")):
            if not self.api and not fields[name].queryset.exists():
                fields[name].help_text = f"No {what}. Add them under Plant."
