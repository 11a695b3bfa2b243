"""Beds, packs, mixes and marks, with the fields of their own forms."""

import copy
from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.urls import reverse

from core.errors import BadInput
from core.imports.kinds import Row, TableImport
from core.ledger.records import Recorded
from core.pages.fields import CountField, QuantityField, RowsField, UploadField
from core.pages.forms import ServiceForm
from core.roles import Role
from core.units import Measure, spell
from design import engine
from design.marks.services import save_mark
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


_ROW = ("count", "height", "end_height", "debond")
_TABLES = ("concrete", "strand", "reinforcement", "lifting", "hauling")


class Marks(TableImport):
    title, roles, most_rows = "Import piece marks", (Role.ENGINEER,), 600
    intro = (
        "One line for each row of strands; what describes the whole mark need stand only on its first line."
        " Each mark comes in as a draft, to be checked and approved."
    )
    aliases = {"count": ["number of strands"], "strand_size": ["size"], "strand_stress": ["stress"]}

    def fields(self) -> dict[str, forms.Field]:
        def amount(label: str, measure: Measure, low: str, high: str) -> QuantityField:
            return QuantityField(measure, low, high, label=label, required=False)

        def among(label: str, names: Iterable[str]) -> forms.ChoiceField:
            return forms.ChoiceField(label=label, choices=[(name, name) for name in names], required=False)

        span, strength = (Measure.SPAN, "0 ft", "400 ft"), (Measure.STRENGTH, "1 ksi", "20 ksi")
        return {
            "mark": forms.CharField(label="Mark", max_length=40, required=False),
            "section": among("Section", engine.section_names()),
            "length": amount("Length", *span),
            "harp_point": amount("End to harp point", *span),
            "bearing": amount("End to bearing centre", Measure.LENGTH, "0 in", "120 in"),
            "concrete_release_strength": amount("Release strength", *strength),
            "concrete_design_strength": amount("Design strength", *strength),
            "concrete_unit_weight": amount("Unit weight", Measure.UNIT_WEIGHT, "80 pcf", "200 pcf"),
            "strand_size": among("Strand size", (one.name for one in engine.STRAND_SIZES)),
            "strand_stress": amount("Stress before release", Measure.STEEL_STRESS, "10 ksi", "300 ksi"),
            "reinforcement_bonded_area": amount("Bonded steel in the top", Measure.STEEL_AREA, "0 in²", "50 in²"),
            "lifting_overhang": amount("End to lift point", *span),
            "hauling_overhang": amount("End to truck support", *span),
            "count": CountField(label="Strands", min_value=1, required=False),
            "height": amount("Height", Measure.LENGTH, "0 in", "200 in"),
            "end_height": amount("End height", Measure.LENGTH, "0 in", "200 in"),
            "debond": amount("Debonded length", *span),
        }

    def groups(self, rows: list[Row]) -> Iterable[list[Row]]:
        marks: dict[str, list[Row]] = {}
        name = ""
        for row in rows:
            name = row["mark"] or name
            marks.setdefault(name, []).append(row)
        return marks.values()

    def save(self, rows: list[Row]) -> Recorded:
        fields = self.fields()

        def spelt(name: str, value: Any) -> Any:
            field = fields[name]
            return spell(value, field.measure, self.system) if isinstance(field, QuantityField) else value

        data: dict[str, Any] = {}
        for name in (name for name in fields if name not in _ROW):
            values = {row[name] for row in rows} - {None, ""}
            if len(values) > 1:
                raise BadInput("The lines of this mark differ in it.", field=name)
            table, _, key = name.partition("_")
            for value in values:
                place, key = (data.setdefault(table, {}), key) if table in _TABLES else (data, name)
                place[key] = spelt(name, value)
        strands = ({name: spelt(name, row[name]) for name in _ROW if row[name] is not None} for row in rows)
        data["rows"] = [row for row in strands if row]
        return save_mark(by=self.by, job=self.subject, data=data, note="From a spreadsheet.")
