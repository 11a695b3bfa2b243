"""A file read against an import's fields: which column is which, each row's values, and every mistake."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from core.errors import BadInput
from core.imports import cells
from core.imports.kinds import Row, TableImport
from core.pages.fields import QuantityField
from core.tables import BadCells, Column
from core.tables.cells import Kind
from core.tables.records import read_records
from core.tables.workbook import is_workbook
from core.text import needs_code_page
from core.units import show

_TIME_HEADINGS = ("time", "timeofday", "hour", "clock")


@dataclass(frozen=True)
class Mistake:
    words: str
    line: int = 0
    column: Column | None = None
    value: str = ""

    def __str__(self) -> str:
        column = f"column {self.column.index + 1} ({self.column.name})" if self.column else ""
        where = ", ".join(
            filter(None, (f"line {self.line}" if self.line else "", column, self.value and f"“{self.value[:60]}”"))
        )
        return f"{where[:1].upper()}{where[1:]}: {self.words}" if where else self.words


class Reading:
    """`choices` may hold `date_order`, `decimal`, `code_page`, and `column_NAME`, `unit_NAME` and `time_NAME`."""

    def __init__(self, kind: TableImport, content: bytes, choices: Mapping[str, str]) -> None:
        self.kind, self.fields = kind, kind.fields()
        code_page = choices.get("code_page") or "cp1252"
        self.table = read_records(content, self._known, self._is_unit, kind.most_rows, code_page)
        self.needs_code_page = not is_workbook(content) and needs_code_page(content)
        self.choices = self._guesses() | dict(choices)
        self.mistakes: list[Mistake] = []
        self.rows = self._rows()
        self.mistakes.sort(key=lambda one: one.line)

    def column(self, name: str, part: str = "column") -> Column | None:
        chosen = self.choices.get(f"{part}_{name}")
        return next((column for column in self.table.columns if str(column.index + 1) == chosen), None)

    def heading_unit(self, name: str) -> str:
        column, field = self.column(name), self.fields[name]
        if column is None or not isinstance(field, QuantityField):
            return ""
        return cells.name_and_unit(column.name, field.measure)[1] or "".join(column.headings).strip("()[] ")

    def text(self, row: Row, name: str) -> str:
        value, field = row[name], self.fields[name]
        if isinstance(field, QuantityField):
            return show(value, field.measure, self.kind.system)
        if isinstance(value, datetime):
            return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
        return "—" if value in (None, "") else str(value)

    def _heads(self, name: str, heading: str) -> bool:
        field = self.fields[name]
        known = {cells.key(str(words)) for words in (name, field.label or name, *self.kind.aliases.get(name, ()))}
        bare = cells.name_and_unit(heading, getattr(field, "measure", None))[0]
        return bool(known & {cells.key(heading), cells.key(bare)})

    def _known(self, heading: str) -> bool:
        return any(self._heads(name, heading) for name in self.fields)

    def _is_unit(self, cell: str) -> bool:
        measures = {field.measure for field in self.fields.values() if isinstance(field, QuantityField)}
        return any(cells.is_unit(cell.strip("()[] "), measure) for measure in measures)

    def _guesses(self) -> dict[str, str]:
        guesses, free = {}, list(self.table.columns)
        for name, field in self.fields.items():
            found = [column for column in free if self._heads(name, column.name)]
            timed = isinstance(field, forms.DateTimeField)
            found = [column for column in found if not (timed and column.kind is Kind.TIME)]
            # Two columns of one name are for the person to tell apart.
            if len(found) == 1:
                guesses[f"column_{name}"] = str(found[0].index + 1)
                free.remove(found[0])
                beside = [one for one in free if one.kind is Kind.TIME and one.index == found[0].index + 1]
                named = [one for one in free if cells.key(one.name) in _TIME_HEADINGS]
                if timed and (times := beside or named):
                    guesses[f"time_{name}"] = str(times[0].index + 1)
        return guesses

    def _rows(self) -> list[Row]:
        """Those with no mistake."""
        rows = [Row() for _ in self.table.lines]
        for row, line in zip(rows, self.table.lines, strict=True):
            row.line = int(line)
        for name, field in self.fields.items():
            try:
                self._fill(rows, name, field)
            except BadCells as error:
                self.mistakes += [
                    Mistake(f"It {one.reason}.", one.line, self.column(name), one.value) for one in error.problems
                ]
            except BadInput as error:
                self.mistakes.append(Mistake(error.message, column=self.column(name)))
        return [row for row in rows if len(row) == len(self.fields)]

    def _fill(self, rows: list[Row], name: str, field: forms.Field) -> None:
        column = self.column(name)
        needed = (field.required or isinstance(field, forms.DateTimeField)) and field.initial is None
        if column is None and needed:
            raise BadInput(f"No column is chosen for “{field.label}”.")
        read = self._reader(name, field, column) if column else None
        for index, row in enumerate(rows):
            text = column.text(index) if column else ""
            try:
                if read and text:
                    row[name] = read(text, index)
                elif needed:
                    raise BadInput("It is empty, and is required.")
                else:
                    row[name] = field.clean(field.initial)
            except (ValidationError, BadInput) as error:
                words = error.message if isinstance(error, BadInput) else " ".join(error.messages)
                self.mistakes.append(Mistake(words, row.line, column, text))

    def _reader(self, name: str, field: forms.Field, column: Column) -> Callable[[str, int], Any]:
        if isinstance(field, QuantityField):
            system = self.kind.system
            unit = self.choices.get(f"unit_{name}") or self.heading_unit(name) or field.measure.unit(system)
            if field.measure.unit(system) and not cells.is_unit(unit, field.measure):
                raise BadInput(f"“{unit}” is not a unit of {field.measure.value.noun}. Choose this column's unit.")
            unit, decimal = unit if field.measure.unit(system) else "", self.choices.get("decimal") or self._decimal()
            field.use(system)
            return lambda text, _: field.clean(cells.amount(text, field, unit, decimal, system))
        if isinstance(field, forms.DateField | forms.DateTimeField):
            moments = cells.moments(column, self.column(name, "time"), self.choices.get("date_order", ""))
            return lambda _, index: _dated(moments[index], field)
        if isinstance(field, forms.ChoiceField):
            choose = cells.chooser(field)
            return lambda text, _: choose(text)
        return lambda text, _: cells.yes_or_no(text) if isinstance(field, forms.BooleanField) else field.clean(text)

    def _decimal(self) -> str:
        amounts = (self.column(name) for name, field in self.fields.items() if isinstance(field, QuantityField))
        return cells.decimal_mark([column for column in amounts if column])


def _dated(moment: datetime | None, field: forms.Field) -> Any:
    if moment is None:
        raise BadInput("It is not a date, or its time cannot be read.")
    return moment if isinstance(field, forms.DateTimeField) else timezone.localtime(moment).date()
