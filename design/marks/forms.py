"""The mark form. Its fields are a mark file's keys, with `table_key` for `table.key`."""

import copy
from typing import Any

from django import forms

from core.errors import CastlineError
from core.inputs import LARGEST_FILE
from core.ledger.writing import Stale
from core.pages.fields import CountField, QuantityField, RowsField, UploadField
from core.pages.forms import ServiceForm, SignForm
from core.units import Measure, System, spell
from design import engine
from design.marks import services
from design.marks.models import Mark, Revision

_TABLES = ("concrete", "strand", "reinforcement", "lifting", "hauling")
_OWN_SECTION = "own"
_PROFILE = "Empty for the specification's."


def _amount(label: str, measure: Measure, help_text: str = "", *, required: bool = False, **more: Any) -> QuantityField:
    # The mark file's reader knows each key's own range.
    unit = measure.unit(System.US)
    return QuantityField(
        measure, f"0 {unit}", f"1e9 {unit}", label=label, help_text=help_text, required=required, **more
    )


class MarkForm(ServiceForm):
    title = "Enter a piece mark"
    button = "Save and check"
    service = services.save_mark
    headings = {
        "concrete_release_strength": "Concrete",
        "strand_size": "Strand",
        "lifting_overhang": "Lifting",
        "hauling_overhang": "Hauling",
        "note": "Revision",
    }

    mark = forms.CharField(label="Mark", max_length=40)
    section = forms.ChoiceField(label="Section", choices=[("", ""), *((name, name) for name in engine.section_names())])
    length = _amount("Length", Measure.SPAN, required=True)
    harp_point = _amount("End to harp point", Measure.SPAN)
    bearing = _amount("End to bearing centre", Measure.LENGTH)
    concrete_release_strength = _amount("Release strength", Measure.STRENGTH, required=True)
    concrete_design_strength = _amount("Design strength", Measure.STRENGTH, required=True)
    concrete_unit_weight = _amount("Unit weight", Measure.UNIT_WEIGHT, required=True)
    reinforcement_bonded_area = _amount("Bonded steel in the top", Measure.STEEL_AREA, "It raises the tension limit.")
    strand_size = forms.ChoiceField(
        label="Size", choices=[("", ""), *((one.name, one.name) for one in engine.STRAND_SIZES)]
    )
    strand_stress = _amount("Stress before release", Measure.STEEL_STRESS, required=True)
    rows = RowsField(
        {
            "count": CountField(label="Strands", min_value=1),
            "height": _amount("Height", Measure.LENGTH, required=True),
            "end_height": _amount("End height, if harped", Measure.LENGTH),
            "debond": _amount("Debonded length", Measure.SPAN),
        },
        label="Rows",
        help_text="Heights are above the soffit.",
        shown=6,
        most=100,
    )
    lifting_overhang = _amount("End to lift point", Measure.SPAN, "Approval needs it.")
    lifting_cable_angle = _amount("Cable angle", Measure.ANGLE, "From the horizontal. Empty for vertical.")
    lifting_roll_axis_height = _amount("Roll axis above the top", Measure.LENGTH, "For a rigid yoke.")
    hauling_overhang = _amount("End to truck support", Measure.SPAN, "Approval needs it.")
    hauling_roll_stiffness = _amount("Roll stiffness", Measure.ROLL_STIFFNESS, "Empty for the BDM's example rig.")
    hauling_superelevation = _amount("Steepest cross slope", Measure.RATIO, _PROFILE)
    note = forms.CharField(label="Reason for the revision", max_length=300)
    based_on = forms.ModelChoiceField(Revision.objects.all(), required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        self.job = self.subject.its_job()
        if not isinstance(self.subject, Mark):
            del self.fields["note"], self.fields["based_on"]
            return
        latest = self.subject.latest()
        self.title, self.intro = (
            f"Revise mark {self.subject}",
            "Keys of an imported file that are not shown here are kept.",
        )
        self.initial = {
            name: self._value(latest.design, name) for name in self.fields if name not in ("note", "based_on")
        }
        self.initial["based_on"] = latest.pk
        self.fields["mark"].disabled = True
        if not isinstance(latest.data["section"], str):
            section: Any = self.fields["section"]
            section.choices = [(_OWN_SECTION, latest.section), *section.choices[1:]]
            self.initial["section"] = _OWN_SECTION

    @staticmethod
    def _place(name: str) -> tuple[str, str]:
        table, _, key = name.partition("_")
        return (table, key) if table in _TABLES else ("", name)

    def _value(self, design: engine.Mark, name: str) -> Any:
        if name == "rows":
            return [
                {
                    "count": row.count,
                    "height": row.height,
                    "end_height": row.end_height if row.harped else None,
                    "debond": row.debond or None,
                }
                for row in design.rows
            ]
        table, key = self._place(name)
        named = {"mark": design.name, "section": design.section.name}
        return named.get(name) or getattr(getattr(design, table) if table else design, key, None)

    def _spelt(self, field: forms.Field, value: Any) -> Any:
        return (
            spell(value, field.measure, self.system)
            if isinstance(field, QuantityField) and value is not None
            else value
        )

    def arguments(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        note, based_on = given.pop("note", ""), given.pop("based_on", None)
        data = copy.deepcopy(based_on.data) if based_on else {}
        given["rows"] = self._rows(given["rows"], based_on)
        if given["section"] == _OWN_SECTION:
            del given["section"]
        for name, value in given.items():
            table, key = self._place(name)
            place = data.setdefault(table, {}) if table else data
            place.pop(key, None)
            if value is not None:
                place[key] = self._spelt(self.fields[name], value)
        data = {key: value for key, value in data.items() if value != {}}
        return {"by": self.by, "job": self.job, "data": data, "based_on": based_on, "note": note}

    def _rows(self, typed: list[dict[str, Any]], based_on: Revision | None) -> list[dict[str, Any]]:
        """A row that stays where it was keeps the keys that the form does not show."""
        field: Any = self.fields["rows"]
        before = list(zip(based_on.design.rows, based_on.data["rows"], strict=True)) if based_on else []
        rows = []
        for row in typed:
            same = next(
                (one for one in before if one[0].count == row["count"] and abs(one[0].height - row["height"]) < 1e-6),
                None,
            )
            kept = {key: value for key, value in same[1].items() if key not in row} if same else {}
            before = [one for one in before if one is not same]
            rows.append(
                kept | {key: self._spelt(field.columns[key], value) for key, value in row.items() if value is not None}
            )
        return rows

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Stale) and not self.api:
            self.add_error(
                None, "Read that revision in another tab. Saving again makes yours the next; theirs is kept."
            )
            self.resend("based_on", str(self.subject.latest().pk))


class ImportForm(ServiceForm):
    title = "Import a mark file"
    intro = "The job's specification applies. A mark that the job has already gets its next revision."
    button = "Import and check"
    service = services.import_mark
    subject_name = "job"
    file = UploadField(LARGEST_FILE, label="Mark file (TOML)")


class ApproveForm(SignForm):
    title = "Approve this revision"
    intro = "Pieces may then be cast to it."
    button = "Sign the approval"
    service = services.approve
    subject_name = "revision"
