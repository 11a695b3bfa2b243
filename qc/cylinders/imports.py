"""Spreadsheets of cylinder breaks, and of a mix's earlier results."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse

from core import clock
from core.errors import BadInput
from core.imports.kinds import Row, TableImport
from core.ledger.records import Recorded
from core.pages.fields import MomentField
from core.roles import QC
from core.units import System
from plant.casts.models import Cast
from plant.resources.models import Instrument, Kind
from qc.cylinders import calc, services
from qc.cylinders.calc.sizes import LARGE, SMALL, fit_ranges
from qc.cylinders.drawings import Plots
from qc.cylinders.forms import PastResultForm, ReboundForm, SizePairForm
from qc.cylinders.forms.breaks import measured
from qc.cylinders.forms.history import MixFactForm, pair_labels
from qc.cylinders.models import Curing, Purpose, Size, StrengthTest, size_names
from qc.pours.imports import require_times

_DATED = {"made_on": ["date", "cast date", "date made", "pour date"], "sample": ["sample no", "set", "id", "ticket"]}


class _Spelt(forms.CharField):
    """One of a few values, each of which people write in several ways."""

    def __init__(self, patterns: dict[str, str], wanted: str, **options: Any) -> None:
        self.patterns, self.wanted = patterns, wanted
        super().__init__(**options)

    def to_python(self, value: Any) -> str:
        for meant, pattern in self.patterns.items():
            if re.fullmatch(pattern, re.sub(r"[\s\"._-]", "", str(value)), re.IGNORECASE):
                return meant
        raise ValidationError(f"It must be {self.wanted}.")


def _cast_numbered(text: str) -> Cast | None:
    found = re.fullmatch(r"(?:cast *)?c?([0-9]{1,9})", text, re.IGNORECASE)
    return Cast.objects.filter(pk=found[1]).first() if found else None


class _CastField(forms.CharField):
    def clean(self, value: Any) -> Cast | None:
        text = super().clean(value)
        if (cast := _cast_numbered(text)) is None and text:
            raise ValidationError("No cast has this number.")
        return cast


class BreaksImport(TableImport):
    title = "Import cylinder breaks"
    intro = (
        "One row for each cylinder. A cast's cylinders for one purpose, broken within 30 minutes of the first, make one"
        " test. A row with no load was not tested. A whole label, such as C0012-2A, names its cast."
    )
    roles = QC
    most_rows = 1000
    aliases = {
        "cast": ["cast no", "cast number", "pour"],
        "purpose": ["test", "type", "for"],
        "broken_at": ["date", "tested", "test date", "break date", "date and time", "date time", "timestamp"],
        "machine": ["press"],
        "cylinder": ["specimen", "specimen id", "cylinder id"],
        "diameter": ["dia", "diam"],
        "length": ["height"],
        "load": ["peak load", "max load", "maximum load", "force", "failure load"],
        "fracture": ["fracture type", "break type"],
    }

    def fields(self) -> dict[str, forms.Field]:
        spellings = {one.value: f"{one.value}(strength)?" for one in Purpose}
        spellings[Purpose.DESIGN] += "|shipping|retest|(28|56)(d|days?)?"
        machines = Instrument.objects.filter(kind=Kind.TESTING_MACHINE)
        only = machines[0].pk if len(machines) == 1 else None
        fields = {
            "cast": _CastField(label="Cast", required=False),
            "purpose": _Spelt(
                spellings, "release, design, 28 days, 56 days, stripping or information", label="Test for"
            ),
            "broken_at": MomentField(label="Broken at"),
            "machine": forms.ModelChoiceField(machines, label="Testing machine", initial=only),
            "cylinder": forms.CharField(label="Label", required=False, max_length=40),
            **measured(),
            "curing": forms.ChoiceField(label="Curing", choices=Curing.choices, required=False),
        }
        fields["broken_at"].required = True
        return fields

    def groups(self, rows: list[Row]) -> Iterable[list[Row]]:
        tests: list[list[Row]] = []
        last: dict[tuple[Any, ...], list[Row]] = {}
        broken = sorted((row for row in rows if row["load"] is not None), key=lambda row: row["broken_at"])
        if not broken:
            raise BadInput("No row has a load. Choose the column that holds it.")
        require_times([row["broken_at"] for row in broken if row["purpose"] in (Purpose.RELEASE, Purpose.STRIPPING)])
        for row in broken:
            if row["cast"] is None and "-" in row["cylinder"]:
                row["cast"] = _cast_numbered(row["cylinder"].partition("-")[0])
            key = row["cast"], row["purpose"], row["machine"], row["curing"]
            if key not in last or clock.hours(last[key][0]["broken_at"], row["broken_at"]) > 0.5:
                last[key] = []
                tests.append(last[key])
            last[key].append(row)
        return tests

    def save(self, rows: list[Row]) -> Recorded:
        # The last cylinder's time is the test's, so that none broken after a release counts as before it.
        given = {name: rows[-1][name] for name in ("cast", "purpose", "broken_at", "machine", "curing")}
        if (cast := given["cast"]) is None:
            raise BadInput("Give the cast, or a whole label such as C0012-2A.", field="cast")
        loads = {round(row["load"], 1) for row in rows}
        for test in StrengthTest.objects.filter(cast=cast, purpose=given["purpose"]):
            near = abs(clock.hours(test.broken_at, given["broken_at"])) <= 1
            if near and loads & {round(one["load"], 1) for one in test.breaks}:
                raise BadInput(f"{cast} has this test already.", field="broken_at")
        breaks = [{**row, "cylinder": row["cylinder"].upper().removeprefix(f"{cast.number}-")} for row in rows]
        return services.record_breaks(by=self.by, breaks=breaks, **given)

    def plot(self, rows: list[Row]) -> Any:
        groups: dict[str, list[tuple[float, float]]] = {}
        for row in rows:
            if row["load"] and row["diameter"]:
                strength = calc.Cylinder(row["diameter"], row["load"]).strength
                groups.setdefault(Purpose(row["purpose"]).label, []).append((row.line, strength))
        return Plots(self.system).dots(groups, "Line of the file") if groups else None

    def next_url(self) -> str:
        return reverse("concrete")


class _MixImport(TableImport):
    roles = QC
    form: ClassVar[type[MixFactForm]]
    route: ClassVar[str]

    def fields(self) -> dict[str, forms.Field]:
        fields = self.form.all_fields()
        return {name: fields[name] for name in self.form.names if name != "left_out"}

    def save(self, rows: list[Row]) -> Recorded:
        return self.form.service(by=self.by, mix=self.subject, **rows[0])

    def next_url(self) -> str:
        return reverse(self.route, args=[self.subject.pk])


class PastResultsImport(_MixImport):
    title = "Import past results"
    intro = "One row for each 28-day test of this mix that has no cast here, with its release strength if it is known."
    form, route = PastResultForm, "mix-strength"
    aliases = {
        **_DATED,
        "release": ["transfer strength", "f'ci"],
        "first": ["28 day", "28 days", "28 day strength", "28 day 1", "strength", "strength 1", "cylinder 1"],
        "second": ["28 day 2", "strength 2", "cylinder 2"],
        "third": ["28 day 3", "strength 3", "cylinder 3"],
    }

    def fields(self) -> dict[str, forms.Field]:
        # A row holds the size by its name, which is what the preview shows.
        names = size_names(self.system)
        sizes = {
            names[Size.SMALL]: "4(in)?([x×*]8(in)?)?|10[02](mm)?([x×*]20[03](mm)?)?",
            names[Size.STANDARD]: "6(in)?([x×*]12(in)?)?|15[02](mm)?([x×*]30[05](mm)?)?",
        }
        return super().fields() | {"size": _Spelt(sizes, " or ".join(sizes), label="Cylinder size")}

    def save(self, rows: list[Row]) -> Recorded:
        sizes = {name: size for size, name in size_names(self.system).items()}
        return super().save([Row(rows[0], size=sizes[rows[0]["size"]])])

    def plot(self, rows: list[Row]) -> Any:
        def of(*names: str) -> list[tuple[float, float]]:
            return [(row.line, row[name]) for row in rows for name in names if row[name]]

        return Plots(self.system).dots(
            {"28 days": of("first", "second", "third"), "Release": of("release")}, "Line of the file"
        )


def _size_headings(names: Mapping[System, str]) -> list[str]:
    """In either system, whichever the plant reads: 4x8, 4 × 8 in, 100x200 mm strength."""
    sizes = [spelt for name in names.values() for spelt in (name, name.rpartition(" ")[0])]
    return [size.replace("×", sign) + end for size in sizes for sign in "×x" for end in ("", " strength")]


class SizePairsImport(_MixImport):
    title = "Import side-by-side pairs"
    intro = "One row for each small cylinder and its large twin."
    form, route = SizePairForm, "mix-sizes"
    aliases = {**_DATED, "small": _size_headings(SMALL), "standard": _size_headings(LARGE)}

    def fields(self) -> dict[str, forms.Field]:
        fields = super().fields()
        for name, label in pair_labels(self.system).items():
            fields[name].label = label
        return fields

    def plot(self, rows: list[Row]) -> Any:
        pairs = [(row["small"], row["standard"]) for row in rows]
        return Plots(self.system).sizes(pairs, fit_ranges(pairs))


class ReboundsImport(_MixImport):
    title = "Import rebound readings"
    intro = "One row for each rebound number and the strength of its cylinders."
    form, route = ReboundForm, "mix-rebound"
    aliases = {**_DATED, "hammer": ["instrument"], "number": ["rebound", "r"]}

    def fields(self) -> dict[str, forms.Field]:
        hammer = forms.ModelChoiceField(Instrument.objects.filter(kind=Kind.REBOUND_HAMMER), label="Hammer")
        age = _Spelt({"release": "(at)?release", "28-day": "(at)?28(d|days?)?"}, "release or 28 days", label="Age")
        return super().fields() | {"hammer": hammer, "age": age}

    def plot(self, rows: list[Row]) -> Any:
        return Plots(self.system).dots(
            {"Reading": [(row["number"], row["strength"]) for row in rows]}, "Rebound number"
        )


OF_A_MIX: dict[str, type[_MixImport]] = {
    "past-result": PastResultsImport,
    "size-pair": SizePairsImport,
    "rebound": ReboundsImport,
}
