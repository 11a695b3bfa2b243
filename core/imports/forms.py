from typing import Any

from django import forms

from core.imports.reading import Reading
from core.imports.saving import LARGEST_FILE
from core.pages.fields import QuantityField, UploadField
from core.text import CODE_PAGES

ORDERS = [
    ("", "As the dates show"),
    ("MDY", "Month, day, year"),
    ("DMY", "Day, month, year"),
    ("YMD", "Year, month, day"),
]
MARKS = [("", "As the numbers show"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]


class FileForm(forms.Form):
    button = "Preview"
    headings: dict[str, str] = {}
    file = UploadField(LARGEST_FILE, label="Spreadsheet (CSV, text or xlsx)")


def choices_form(reading: Reading) -> forms.Form:
    """How the file is read, for the person to change."""
    form = forms.Form(initial=reading.choices, label_suffix="")
    columns = [("", "None"), *((str(one.index + 1), f"{one.index + 1}: {one.name}") for one in reading.table.columns)]

    def ask(name: str, label: str, choices: Any, required: bool = False) -> None:
        form.fields[name] = forms.ChoiceField(label=label, choices=choices, required=required)

    for name, field in reading.fields.items():
        timed = isinstance(field, forms.DateTimeField)
        ask(f"column_{name}", str(field.label), columns, (field.required or timed) and field.initial is None)
        if isinstance(field, QuantityField) and reading.column(name) and len(field.measure.value.units) > 1:
            named = reading.heading_unit(name)
            usual = f"{named}, as headed" if named else f"{field.measure.unit(reading.kind.system)}, unless a cell says"
            ask(
                f"unit_{name}",
                f"{field.label}: unit",
                [("", usual), *((one, one) for one in field.measure.value.units)],
                True,
            )
        if timed:
            ask(f"time_{name}", f"{field.label}: time of day, if apart", columns)
    if any(isinstance(field, forms.DateField | forms.DateTimeField) for field in reading.fields.values()):
        ask("date_order", "Order of dates", ORDERS, True)
    ask("decimal", "Decimal mark", MARKS, True)
    if reading.needs_code_page:
        ask("code_page", "Alphabet", CODE_PAGES.items(), True)
    return form


def chosen(data: Any) -> dict[str, str]:
    """The choices among a request's values."""
    given = {name: data[name][:20] for name in data if name.startswith(("column_", "unit_", "time_"))}
    listed = {"date_order": dict(ORDERS), "decimal": dict(MARKS), "code_page": CODE_PAGES}
    return given | {name: data[name] for name, known in listed.items() if data.get(name) in known}
