"""Form fields for a tablet: quantities with their units, times, files, and rows."""

import copy
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.errors import BadInput
from core.fields import out_of_range
from core.ledger.attachments import Upload
from core.units import Measure, System, parse, spell, spell_short


class QuantityInput(forms.TextInput):
    template_name = "pages/widgets/quantity.html"
    unit = ""
    keys: tuple[str, ...] = ()

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, {**(attrs or {}), "inputmode": "decimal", "autocomplete": "off"})
        context["widget"] |= {"unit": self.unit, "keys": " ".join(self.keys)}
        return context


class QuantityField(forms.Field):
    """Text is read in the form's units unless it names its own. A number, as the API sends, is in the inside units."""

    widget = QuantityInput
    system: System | None = None
    _stored: Mapping[str, float] = {}
    """The values that the form starts with, by the text that they are shown as."""

    def __init__(self, measure: Measure, low: str, high: str, **options: Any) -> None:
        self.measure, self.low, self.high = measure, low, high
        super().__init__(**options)

    def use(self, system: System | None) -> None:
        self.system = system
        self.widget.unit = self.measure.unit(system or System.US)
        # A numeric keypad has no slash, foot mark or minus sign.
        inches = system == System.US and self.measure in (Measure.SPAN, Measure.LENGTH)
        wanted = {"feet": inches and self.measure is Measure.SPAN, "sixteenths": inches, "minus": self.low[0] == "-"}
        self.widget.keys = tuple(name for name, want in wanted.items() if want)

    def keep(self, stored: Any) -> None:
        """Show this value, or each of these, rounded; and read that text back as the value, to its last digit."""
        if isinstance(stored, list | tuple):
            for one in stored:
                self.keep(one)
        elif isinstance(stored, int | float):
            self._stored = {**self._stored, self._text(stored, spell_short): stored}

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int | float):
            return value
        # Only a value that will be known again may be rounded.
        short = self._text(value, spell_short)
        known = short in self._stored and math.isclose(self._stored[short], value, rel_tol=1e-9)
        return short if known else self._text(value, spell)

    def _text(self, value: float, spelling: Callable[[float, Measure, System], str]) -> str:
        return spelling(value, self.measure, self.system or System.US).removesuffix(f" {self.widget.unit}")

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        value = self._stored.get(value.strip(), value) if isinstance(value, str) else value
        try:
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            number = float(value) if is_number else parse(value, self.measure, self.system)
        except (BadInput, OverflowError) as error:
            raise ValidationError(str(error)) from None
        if problem := out_of_range(number, self.measure, self.low, self.high, self.system):
            # 20,005 m can only be 20.005 m. Were millimetres meant, that is the same length.
            if self.system == System.SI and isinstance(value, str) and re.match(r"\D*\d+,\d{3}(?![\d.,])", value):
                return self.to_python(value.replace(",", ".", 1))
            raise ValidationError(problem)
        return number


class CountField(forms.IntegerField):
    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})


class DayField(forms.DateField):
    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})
    input_formats = ["%Y-%m-%d"]


class MomentField(forms.DateTimeField):
    """When something was done. Left empty it means now, which cannot go stale while the page is open."""

    widget = forms.DateTimeInput(format="%Y-%m-%dT%H:%M", attrs={"type": "datetime-local"})

    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "required": False, "help_text": "Empty means now."})


class PasswordField(forms.CharField):
    def __init__(self, *, new: bool = False, **options: Any) -> None:
        widget = forms.PasswordInput(attrs={"autocomplete": "new-password" if new else "off"})
        super().__init__(strip=False, max_length=200, widget=widget, **options)


class UploadField(forms.FileField):
    def __init__(self, largest: int, **options: Any) -> None:
        self.largest = largest
        super().__init__(widget=forms.FileInput, **options)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        file = super().clean(data)
        if not file:
            return None
        if file.size > self.largest:
            raise ValidationError(f"The file is larger than the limit of {self.largest // 1024:,} kB.")
        file.seek(0)
        return Upload(file.name, file.read())


class RowsInput(forms.Widget):
    template_name = "pages/widgets/rows.html"
    use_fieldset = True
    columns: Mapping[str, forms.Field] = {}
    shown = 1

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:
            return data[name]
        rows: dict[int, dict[str, str]] = {}
        for key in data:
            if (found := re.fullmatch(rf"{name}-(\d{{1,4}})-(\w+)", key)) and data[key].strip():
                rows.setdefault(int(found[1]), {})[found[2]] = data[key]
        return [rows[index] for index in sorted(rows)]

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = list(value) if isinstance(value, list) else []
        rows += [{}] * (self.shown - len(rows))
        return {
            "labels": [column.label for column in self.columns.values()],
            "rows": [self._cells(name, str(number), row) for number, row in enumerate(rows, 1)],
            "blank": self._cells(name, "ROW", {}),
        }

    def _cells(self, name: str, number: str, row: Mapping[str, Any]) -> list[str]:
        return [
            column.widget.render(
                f"{name}-{number}-{key}",
                column.prepare_value(row.get(key)),
                {"aria-label": f"Row {number}, {column.label}"},
            )
            for key, column in self.columns.items()
        ]


class RowsField(forms.Field):
    """A list of like rows. Empty rows are passed over, and a mistake names its row and column."""

    widget = RowsInput
    _stored: Sequence[Mapping[str, Any]] = ()

    def __init__(self, columns: Mapping[str, forms.Field], *, shown: int, most: int, **options: Any) -> None:
        super().__init__(**options)
        self.columns, self.most = columns, most
        self.widget.columns, self.widget.shown = columns, shown

    def __deepcopy__(self, memo: dict[int, Any]) -> "RowsField":
        twin = super().__deepcopy__(memo)  # type: ignore[misc]
        twin.columns = twin.widget.columns = copy.deepcopy(self.columns, memo)
        return twin

    def use(self, system: System | None) -> None:
        for column in self.columns.values():
            if isinstance(column, QuantityField):
                column.use(system)

    def keep(self, stored: Any) -> None:
        self._stored = stored or ()
        for row in self._stored:
            self._keep_row(row)

    def _keep_row(self, row: Mapping[str, Any]) -> None:
        for key, column in self.columns.items():
            if isinstance(column, QuantityField):
                column.keep(row.get(key))

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows = value or []
        if not isinstance(rows, list) or any(not isinstance(row, dict) or row.keys() - self.columns for row in rows):
            raise ValidationError(f"This must be a list of rows with the keys {', '.join(self.columns)}.")
        if len(rows) > self.most:
            raise ValidationError(f"There can be at most {self.most} rows.")
        cleaned: list[dict[str, Any]] = [{} for _ in rows]
        problems = []
        for index, row in enumerate(rows):
            # Where two rows' values read alike, each takes back its own.
            self._keep_row(self._stored[index] if index < len(self._stored) else {})
            for key, column in self.columns.items():
                try:
                    cleaned[index][key] = column.clean(row.get(key))
                except ValidationError as error:
                    problems.append(f"Row {index + 1}, {column.label}: {error.messages[0]}")
        if problems:
            raise ValidationError(problems)
        return cleaned
