"""Beds, packs, mixes and marks, with the fields of their own forms."""

import copy
import re
from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.urls import reverse

from core.errors import BadInput
from core.imports.kinds import Row, TableImport
from core.ledger.records import Recorded
from core.pages.fields import RowsField, UploadField
from core.pages.forms import ServiceForm
from core.roles import Role
from core.units import Measure, System, parse
from design import engine
from design.engine.strands import strand_size
from design.marks import inputs, keys
from design.marks.fields import field_for
from design.marks.services import save_mark
from design.specs.amending import same
from plant.resources.forms import BedForm, MixForm, PackForm


class _Resources(TableImport):
    form: ClassVar[type[ServiceForm]]

    def fields(self) -> dict[str, forms.Field]:
        found = self.form.all_fields()
        return {
            name: copy.deepcopy(found[name])
            for name in self.form.names
            if not isinstance(found[name], UploadField | RowsField)
        }

    def save(self, rows: list[Row]) -> Recorded:
        saved: Recorded = self.form.service(by=self.by, **rows[0])
        return saved

    def next_url(self) -> str:
        return reverse("resources")


class Beds(_Resources):
    title, form, roles = "Import beds", BedForm, BedForm.roles()
    aliases = {
        "name": ["bed"],
        "kind": ["type"],
        "force_capacity": ["capacity"],
        "overturning_capacity": ["overturning"],
    }


class Packs(_Resources):
    title, form, roles = "Import strand packs", PackForm, PackForm.roles()
    aliases = {
        "number": ["pack", "pack no", "coil", "coil no", "reel", "reel no"],
        "heat": ["heat no"],
        "supplier": ["mill"],
        "diameter": ["size", "dia"],
        "modulus": ["E", "MOE", "modulus of elasticity"],
        "certificate_number": ["certificate", "mill certificate", "cert", "cert no"],
    }


class Mixes(_Resources):
    title, form, roles = "Import mixes", MixForm, MixForm.roles()
    intro = "Each still needs an engineer's approval."
    aliases = {
        "name": ["mix", "mix id"],
        "water_ratio": ["w/cm", "w/c", "max w/cm"],
        "least_slump": ["min slump", "slump min"],
        "greatest_slump": ["max slump", "slump max"],
        "air": ["air content"],
    }


# Beside those that most marks give. Left out, each would change the prestress without a word.
_ALSO = ("strand_grade", "end_height", "debond", "temporary")


class _StrandSizeField(forms.CharField):
    """A size as a drawing gives it: 1/2", 0.6 or 12.7. No size in inches is one in millimetres."""

    def __init__(self, system: System, **options: Any) -> None:
        self.system = system
        super().__init__(**options)

    def to_python(self, value: Any) -> str:
        if not (text := super().to_python(value)):
            return ""
        if bare := re.fullmatch(r"([\d.,/½⅜]+)( *special)?", text, re.IGNORECASE):
            unit = "in" if parse(bare[1], Measure.RATIO) < 1 else "mm"
            text = f"{bare[1]} {unit}{bare[2] or ''}"
        return strand_size(text).label(self.system)


class Marks(TableImport):
    title, roles, most_rows = "Import piece marks", (Role.ENGINEER,), 600
    intro = (
        "One line for each row of strands; what describes the whole mark need stand only on its first line."
        " Each mark comes in as a draft, to be checked and approved."
    )
    aliases = {"count": ["number of strands"], "strand_size": ["size"], "strand_stress": ["stress"]}

    def fields(self) -> dict[str, forms.Field]:
        found = {
            group.field(key): field_for(group, key)
            for group in (*keys.TABLES, keys.ROWS)
            for key in group.keys
            if key.main or group.field(key) in _ALSO
        }
        sections = [(name, name) for name in engine.section_names()]
        found["strand_size"] = _StrandSizeField(self.system, label=found["strand_size"].label, required=False)
        section = forms.ChoiceField(label="Section", choices=sections, required=False)
        return {"mark": found.pop("mark"), "section": section, **found}

    def groups(self, rows: list[Row]) -> Iterable[list[Row]]:
        marks: dict[str, list[Row]] = {}
        name = ""
        for row in rows:
            name = row["mark"] or name
            marks.setdefault(name, []).append(row)
        return marks.values()

    def save(self, rows: list[Row]) -> Recorded:
        of_a_row = [key.name for key in keys.ROWS.keys]
        typed: dict[str, Any] = {}
        for number, row in enumerate(rows, 1):
            for name, value in row.items():
                if name not in of_a_row and value not in (None, "") and not same(typed.setdefault(name, value), value):
                    raise BadInput("An earlier line of this mark gives another value.", field=f"rows[{number}].{name}")
        strands = [row for row in rows if any(row.get(name) for name in of_a_row)]
        data = inputs.from_fields(typed | {"rows": strands}, self.system)
        if "section" in typed:
            data["section"] = typed["section"]
        try:
            return save_mark(by=self.by, job=self.subject, data=data, note="From a spreadsheet.")
        except BadInput as error:
            # A mistake is placed by its line among all of the mark's, and some have no strands.
            error.field = re.sub(r"\d+", lambda nth: str(_place(strands[int(nth[0]) - 1], rows)), error.field, count=1)
            raise


def _place(row: Row, rows: list[Row]) -> int:
    return [one.line for one in rows].index(row.line) + 1
