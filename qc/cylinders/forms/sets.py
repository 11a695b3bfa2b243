import math
from typing import Any

from django import forms

from core.pages.fields import CountField, QuantityField, RowsField
from core.pages.forms import FactForm, ServiceForm
from core.units import Measure
from qc.cylinders import services
from qc.cylinders.forms.breaks import narrow
from qc.cylinders.models import Curing, CylinderSet, SetKind, Size, size_names
from qc.cylinders.records import Records
from qc.cylinders.services.sets import MOST_IN_SET
from qc.pours.models import Batch


def _choice(label: str, choices: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", ""), *choices.choices])


def _age() -> QuantityField:
    words = "In hours, or in days as “7 d”. Empty for the usual age."
    return QuantityField(Measure.HOURS, "1 h", "400 d", label="Age", required=False, help_text=words)


class _BatchField(forms.ModelChoiceField):
    def label_from_instance(self, batch: Any) -> str:
        return str(batch.ticket)


class SetsForm(ServiceForm):
    title = "Make cylinders"
    button = "Save the sets"
    done = "Saved. The labels are ready to print."
    offline = True
    service = services.make_sets
    subject_name = "cast"
    sets = RowsField(
        {
            "kind": _choice("For", SetKind),
            "count": CountField(label="How many", min_value=1, max_value=MOST_IN_SET),
            "size": _choice("Size", Size),
            "curing": _choice("Curing", Curing),
            "batch": _BatchField(Batch.objects.none(), label="Batch", required=False, empty_label=""),
            "age": _age(),
        },
        label="Sets",
        help_text="Leave the age empty for the usual one. A retest set falls due only if the design strength is low.",
        shown=1,
        most=60,
    )

    def prepare(self) -> None:
        records, rows = Records(self.subject), self.fields["sets"]
        assert isinstance(rows, RowsField)
        narrow(rows, 2)
        size: Any = rows.columns["size"]
        size.choices = [("", ""), *size_names(self.system).items()]
        batch: Any = rows.columns["batch"]
        batch.queryset = self.subject.batches.all() if self.is_bound else Batch.current(cast=self.subject)
        if not records.batches:
            self.intro = "No batch is logged yet. Log the pour first."
        if records.batches and not records.sets and not self.api:
            self.intro = "These sets meet the job's specification. Change them to what was really made."
            self.initial["sets"] = [{**one, "batch": one["batch"].pk} for one in suggested(records)]


def suggested(records: Records) -> list[dict[str, Any]]:
    """Sets that meet the profile, with a spare pair for release."""
    spec, batches = records.spec, records.batches
    earlier = CylinderSet.current(cast__mix=records.cast.mix_id, kind=SetKind.DAYS_28).order_by("-pk").first()
    size = earlier.size if earlier and spec.choice("cylinders.small") != "not allowed" else Size.STANDARD
    count = max(2, int(spec.number("cylinders.design_count")))
    early = int(spec.number("cylinders.release_count"))
    sets: list[dict[str, Any]] = []

    def add(kind: SetKind, count: int, curing: Curing, batch: Batch = batches[-1]) -> None:
        sets.append({"kind": kind.value, "count": count, "size": size, "curing": curing.value, "batch": batch})

    if spec.optional("cylinders.stripping") is not None:
        add(SetKind.STRIPPING, early, Curing.PIECE)
    add(SetKind.RELEASE, max(early, 2) + 2, Curing.PIECE)
    if spec.flag("cylinders.early_with_piece"):
        add(SetKind.SHIPPING, count, Curing.PIECE)
    per_load, retest = spec.optional("cylinders.per_load"), spec.optional("cylinders.retest_age") is not None
    for batch in batches if per_load else batches[-1:]:
        each = max(math.ceil(per_load / (1 + retest)), count if len(batches) == 1 else 1) if per_load else count
        for kind in (SetKind.DAYS_28, SetKind.RESERVE) if retest else (SetKind.DAYS_28,):
            add(kind, each, Curing.STANDARD, batch)
    return sets


class SetForm(FactForm):
    service = services.correct_set
    subject_name = "cast"
    model = CylinderSet
    names = ("kind", "count", "size", "curing", "batch", "age", "discarded")
    age = _age()

    def prepare(self) -> None:
        super().prepare()
        size: Any = self.fields["size"]
        size.choices = list(size_names(self.system).items())
        field: Any = self.fields["batch"]
        field.queryset = Batch.current(cast=self.parent) | Batch.objects.filter(pk=self.subject.batch_id)
        if self.subject.kind in (SetKind.DAYS_28, SetKind.DAYS_56):
            self.initial["age"] = None
