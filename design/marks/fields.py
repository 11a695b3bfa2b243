"""A form field for each kind of key in a mark file. Each has the range that the file's reader gives the key."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.pages.fields import CountField, QuantityField, QuantityInput, RowsField
from core.units import Measure, System
from design import engine
from design.engine.tables import Within, range_of
from design.marks.keys import Group, Key, Kind

_LONGEST_TEXT = 60_000
# A comma with no space after it may be a decimal or a thousands mark.
_BETWEEN = re.compile(r"\s*[;\t]\s*|,\s+")


class _ListInput(QuantityInput):
    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        context["widget"]["attrs"]["inputmode"] = "text"  # A numeric keypad has no semicolon.
        return context


class AmountsField(QuantityField):
    """Several quantities on one line."""

    widget = _ListInput

    def use(self, system: System | None) -> None:
        super().use(system)
        self.widget.keys = ()

    def prepare_value(self, value: Any) -> Any:
        one = super().prepare_value
        return "; ".join(str(one(item)) for item in value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        return self._line(value) or None

    def _line(self, value: Any) -> list[Any]:
        one = super().to_python
        if len(str(value)) > _LONGEST_TEXT:
            raise ValidationError("This is too long.")
        parts = value if isinstance(value, list) else _BETWEEN.split(str("" if value is None else value))
        amounts = []
        for number, part in enumerate(filter(lambda part: str(part).strip(), parts), 1):
            try:
                amounts.append(one(part))
            except ValidationError as error:
                quoted = error.messages[0].startswith("“")
                raise error if quoted else ValidationError(f"Number {number}: {error.messages[0]}") from None
        return amounts


class OutlineField(AmountsField):
    """One corner a line. With `rings`, an empty line starts another outline."""

    def __init__(self, *args: Any, rings: bool, **options: Any) -> None:
        self.rings = rings
        super().__init__(*args, widget=forms.Textarea(attrs={"rows": 4 if rings else 8}), **options)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        line = super().prepare_value
        return "\n\n".join("\n".join(map(line, ring)) for ring in (value if self.rings else [value]))

    def to_python(self, value: Any) -> Any:
        if isinstance(value, list):
            return value or None
        if len(text := str(value or "")) > _LONGEST_TEXT:
            raise ValidationError("This is too long.")
        rings: list[list[Any]] = [[]]
        for number, line in enumerate(text.splitlines(), 1):
            if line.strip():
                rings[-1].append(self._corner(number, line.strip()))
            elif self.rings:
                rings.append([])
        rings = [ring for ring in rings if ring]
        return (rings if self.rings else rings[0]) if rings else None

    def _corner(self, number: int, line: str) -> list[Any]:
        # Two bare numbers need no more than a space or a comma between them; "3 1/2" is one number.
        bare = re.fullmatch(r"([-−]?[\d.]+)[ ,]+([-−]?[\d.]+)", line)
        try:
            corner = self._line(list(bare.groups()) if bare else line)
        except ValidationError as error:
            raise ValidationError(f"Line {number}: {error.messages[0]}") from None
        if len(corner) != 2:
            raise ValidationError(f"Line {number}: give two lengths, across and up, with ; between them.")
        return corner


def strand_sizes(system: System) -> list[tuple[str, str]]:
    return [("", ""), *((size.name, size.label(system)) for size in engine.STRAND_SIZES)]


def field_for(group: Group, key: Key, *, required: bool = False) -> forms.Field:
    words: dict[str, Any] = {"label": key.label, "help_text": key.help, "required": required}
    unit = key.measure.unit(System.US)
    # The reader judges a grade or a share in its own words.
    within = range_of(group.path(key)) or Within(key.measure, f"0 {unit}", f"1e9 {unit}")
    amount = (key.measure, within.low, within.high)
    match key.kind:
        case Kind.TEXT:
            return forms.CharField(max_length=60, **words)
        case Kind.FLAG:
            return forms.BooleanField(**words)
        case Kind.CHOICE:
            return forms.ChoiceField(
                choices=[("", ""), *((str(one), one.capitalize()) for one in key.choices)], **words
            )
        case Kind.STRAND_SIZE:
            return forms.ChoiceField(choices=strand_sizes(System.US), **words)
        case Kind.AMOUNTS:
            return AmountsField(*amount, **words)
        case Kind.OUTLINE | Kind.VOIDS:
            return OutlineField(*amount, rings=key.kind is Kind.VOIDS, **words)
    return CountField(min_value=1, **words) if key.measure is Measure.COUNT else QuantityField(*amount, **words)


def rows_for(group: Group, *, shown: int, most: int, help_text: str = "") -> RowsField:
    columns = {key.name: field_for(group, key, required=key.main) for key in group.keys}
    return RowsField(columns, label=group.title, help_text=help_text, shown=shown, most=most, required=False)
