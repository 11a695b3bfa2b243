"""The mark editor's form. Its fields are a mark file's keys, with `table_key` for `table.key`."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django import forms
from django.forms import BoundField

from core.errors import CastlineError
from core.ledger.writing import Stale
from core.pages.forms import ServiceForm
from core.units import System, parse
from design import engine
from design.engine.markfile import SHAPES
from design.marks import inputs, keys, services
from design.marks.fields import field_for, rows_for
from design.marks.keys import Group, Key
from design.marks.models import Mark, Revision
from design.specs import catalogue

_REQUIRED = ("mark", "length", "concrete_release_strength", "concrete_design_strength", "concrete_unit_weight")
_USUAL = {
    System.US: {"strand_stress": "202.5 ksi", "concrete_unit_weight": "150 pcf"},
    System.SI: {"strand_stress": "1395 MPa", "concrete_unit_weight": "2400 kg/m3"},
}
_FAMILIES = {
    "A": "AASHTO I-beams",
    "BT": "Bulb-tees",
    "DB": "Deck bulb-tees",
    "B": "Boxes",
    "S": "Slabs",
    "D": "Double tees",
}


class Part(NamedTuple):
    """One heading of the editor: the fields in sight, and those folded away."""

    group: Group
    main: list[BoundField]
    more: list[BoundField]
    unfolded: bool


def _name(group: Group, key: Key) -> str:
    return group.path(key).replace(".", "_")


def _sections() -> list[Any]:
    families: dict[str, list[tuple[str, str]]] = {}
    for name in engine.section_names():
        families.setdefault(_FAMILIES.get(name[:2]) or _FAMILIES[name[0]], []).append((name, name))
    return [("", ""), *families.items(), ("Other shapes", list(keys.SHAPES.items()))]


class MarkForm(ServiceForm):
    title = "Enter a piece mark"
    button = "Save and check"
    service = services.save_mark

    section = forms.ChoiceField(label="Section", choices=_sections())
    rows = rows_for(
        keys.ROWS,
        shown=4,
        most=100,
        help_text="Heights are above the soffit. Places across, with ; between, may be left empty to be laid out "
        "symmetrically. A piece with no prestress has no rows.",
    )
    point_loads = rows_for(keys.POINT_LOADS, shown=1, most=30)
    handling = forms.BooleanField(
        label="Check stripping", required=False, help_text="A piece with no strand always is."
    )
    note = forms.CharField(label="Reason for the revision", max_length=300)
    based_on = forms.ModelChoiceField(Revision.objects.all(), required=False, widget=forms.HiddenInput)

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        named = ((_name(group, key), key) for group in keys.TABLES for key in group.keys)
        return {name: field_for(key, required=name in _REQUIRED) for name, key in named} | cls.base_fields

    def prepare(self) -> None:
        self.job = self.subject.its_job()
        self._explain_defaults()
        fields: Any = self.fields
        self.initial = {name: parse(value, fields[name].measure) for name, value in _USUAL[self.system].items()}
        self.initial |= {"strand_size": "0.5 in", "handling_suction": True}
        if not isinstance(self.subject, Mark):
            del self.fields["note"], self.fields["based_on"]
            return
        latest = self.subject.latest()
        self.title = f"Revise mark {self.subject}"
        self.start_from(latest.data)
        self.initial["based_on"] = latest.pk
        self.fields["mark"].widget.attrs["readonly"] = True

    def start_from(self, data: Mapping[str, Any]) -> None:
        values = inputs.given(data)
        for group in keys.TABLES:
            table = inputs.table_of(values, group)
            self.initial.update({_name(group, key): table[key.name] for key in group.keys if key.name in table})
        self.initial.update({group.table: values.get(group.table, []) for group in keys.LISTS})
        shape = values["section"]["shape"]
        self.initial["section"] = self.initial.pop("section_name") if shape == "catalogue" else shape
        self.initial["handling"] = values.get("handling") is not None

    def _explain_defaults(self) -> None:
        for group in keys.TABLES:
            for key in filter(lambda key: key.rule, group.keys):
                value = catalogue()[key.rule].text(self.job.profile.rules[key.rule].value, self.system)
                default = "the specification's allowance" if key.name == "sweep" else value
                self.fields[_name(group, key)].help_text = f"{key.help} Empty for {default}.".strip()

    def parts(self) -> Iterator[Part]:
        for group in keys.TABLES:
            main, more = ([self[_name(group, key)] for key in group.keys if key.main is want] for want in (True, False))
            if group is keys.HANDLING:
                more.insert(0, self["handling"])
            filled = any(field.errors or (field.value() and field.name != "handling_suction") for field in more)
            yield Part(group, main, more, filled)

    def mark_data(self) -> dict[str, Any]:
        """With the keys of a mark file. A field that is empty or wrong is left out."""
        typed = self.cleaned_data
        data: dict[str, Any] = {}
        for group in keys.TABLES:
            table = self._table(group, {key.name: typed.get(_name(group, key)) for key in group.keys})
            data |= {group.table: table} if group.table and table else table
        for group in keys.LISTS:
            data[group.table] = [self._table(group, row) for row in typed.get(group.table, [])]
        if not data["point_loads"]:
            del data["point_loads"]
        if not data["rows"]:
            data.pop("strand", None)
        stripping = {key: value for key, value in data.pop("handling", {}).items() if key != "suction"}
        if stripping or typed.get("handling"):
            data["handling"] = stripping | ({} if typed.get("handling_suction") else {"suction": False})
        shape, sizes = typed.get("section", ""), data.get("section", {})
        if shape in keys.SHAPES:
            # The page hides the sizes of other shapes, but still sends them.
            shape = {"shape": shape} | {key: sizes[key] for key in sizes if key in set().union(*SHAPES[shape])}
        return data | {"section": shape}

    def _table(self, group: Group, typed: Mapping[str, Any]) -> dict[str, Any]:
        values = ((key, typed.get(key.name)) for key in group.keys)
        return {
            key.name: inputs.spelt(key, value, self.job.system)
            for key, value in values
            if value is not None and value is not False and value != ""
        }

    def arguments(self) -> dict[str, Any]:
        revising: dict[str, Any] = {
            name: self.cleaned_data[name] for name in ("note", "based_on") if name in self.fields
        }
        return {"by": self.by, "job": self.job, "data": self.mark_data(), **revising}

    def refuse(self, error: CastlineError) -> None:
        # A corner or a stripping point has no field of its own.
        name, _, rest = error.field.partition("[")
        if rest and name not in ("rows", "point_loads"):
            error.field, error.message = name, f"Number {rest.partition(']')[0]}: {error.message}"
        error.field = {"strand": "strand.size", "name": "mark"}.get(error.field, error.field)
        super().refuse(error)
        if isinstance(error, Stale) and not self.api:
            self.add_error(
                None, "Read that revision in another tab. Saving again makes yours the next; theirs is kept."
            )
            self.resend("based_on", str(self.subject.latest().pk))
