"""The mark editor's form. Its fields are a mark file's keys, with `table_key` for `table.key`."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django import forms
from django.forms import BoundField

from core.errors import CastlineError
from core.ledger.writing import Stale
from core.pages.forms import ServiceForm
from core.units import Measure, System, convert, parse, show
from design import engine
from design.engine.markfile import SHAPES
from design.marks import inputs, keys, services
from design.marks.fields import field_for, rows_for, strand_sizes
from design.marks.keys import Group
from design.marks.models import Revision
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


def _sections(system: System) -> list[Any]:
    families: dict[str, list[tuple[str, str]]] = {}
    for name in engine.section_names():
        label = name
        if system == System.SI:  # The numbers in a name are inches.
            label += f", {convert(engine.standard_section(name).depth, Measure.LENGTH, system):.0f} mm deep"
        families.setdefault(_FAMILIES.get(name[:2]) or _FAMILIES[name[0]], []).append((name, label))
    return [("", ""), *families.items(), ("Other shapes", list(keys.SHAPES.items()))]


class MarkForm(ServiceForm):
    title = "Enter a piece mark"
    button = "Save and check"
    service = services.save_mark
    needed = dict.fromkeys(("lifting_overhang", "hauling_overhang"), "needed for approval")

    section = forms.ChoiceField(label="Section", choices=_sections(System.US))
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

    @classmethod
    def all_fields(cls) -> dict[str, forms.Field]:
        return {
            group.field(key): field_for(group, key, required=group.field(key) in _REQUIRED)
            for group in keys.TABLES
            for key in group.keys
        } | cls.base_fields

    def prepare(self) -> None:
        self.job = self.subject.its_job()
        self._explain_defaults()
        fields: Any = self.fields
        fields["section"].choices = _sections(self.system)
        fields["strand_size"].choices = strand_sizes(self.system)
        self.initial = self._usual()

    def _usual(self) -> dict[str, Any]:
        fields: Any = self.fields
        amounts = {name: parse(value, fields[name].measure) for name, value in _USUAL[self.system].items()}
        return amounts | {"strand_size": "0.5 in", "handling_suction": True}

    def start_from(self, data: Mapping[str, Any]) -> None:
        """Nothing is kept of what the form started from before."""
        self.initial = self._usual()
        values = inputs.given(data)
        for group in keys.TABLES:
            table = inputs.table_of(values, group)
            self.initial.update({group.field(key): table[key.name] for key in group.keys if key.name in table})
        self.initial.update({group.table: values.get(group.table, []) for group in keys.LISTS})
        shape = values["section"]["shape"]
        self.initial["section"] = self.initial.pop("section_name") if shape == "catalogue" else shape
        self.initial["handling"] = values.get("handling") is not None

    def _explain_defaults(self) -> None:
        for group in keys.TABLES:
            for key in group.keys:
                if key.rule:
                    value = catalogue()[key.rule].text(self.job.profile.rules[key.rule].value, self.system)
                    default = "the specification's allowance" if key.name == "sweep" else value
                elif key.default:
                    default = show(key.default, key.measure, self.system)
                else:
                    continue
                self.fields[group.field(key)].help_text = f"{key.help} Empty for {default}.".strip()

    def parts(self) -> Iterator[Part]:
        for group in keys.TABLES:
            main, more = ([self[group.field(key)] for key in group.keys if key.main is want] for want in (True, False))
            if group is keys.HANDLING:
                more.insert(0, self["handling"])
            filled = any(field.errors or (field.value() and field.name != "handling_suction") for field in more)
            yield Part(group, main, more, filled)

    def mark_data(self) -> dict[str, Any]:
        """With the keys of a mark file. A field that is empty or wrong is left out."""
        typed = self.cleaned_data
        data = inputs.from_fields(typed, self.job.system)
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

    def arguments(self) -> dict[str, Any]:
        return {"by": self.by, "job": self.job, "data": self.mark_data()}

    def refuse(self, error: CastlineError) -> None:
        # A corner or a stripping point has no field of its own.
        name, _, rest = error.field.partition("[")
        if rest and name not in ("rows", "point_loads"):
            error.field, error.message = name, f"Number {rest.partition(']')[0]}: {error.message}"
        error.field = "strand.size" if error.field == "strand" else error.field
        super().refuse(error)


class RevisionForm(MarkForm):
    title = "Revise a mark"

    note = forms.CharField(label="Reason for the revision", max_length=300)
    based_on = forms.ModelChoiceField(Revision.objects.none(), widget=forms.HiddenInput)

    def prepare(self) -> None:
        super().prepare()
        latest = self.subject.latest()
        self.title = f"Revise mark {self.subject}"
        self.start_from(latest.data)
        based_on: Any = self.fields["based_on"]
        based_on.queryset, based_on.initial = self.subject.revisions.all(), latest.pk
        self.fields["mark"].widget.attrs["readonly"] = True

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {name: self.cleaned_data[name] for name in ("note", "based_on")}

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Stale) and not self.api:
            self.add_error(
                None, "Read that revision in another tab. Saving again makes yours the next; theirs is kept."
            )
            self.resend("based_on", str(self.subject.latest().pk))
