"""From the text of a cell to the value of a form field."""

import math
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from core.errors import BadInput
from core.fields import out_of_range
from core.pages.fields import QuantityField
from core.tables import DATE_ORDERS, BadCells, Column, OpenQuestion, Stamps, read_stamps
from core.tables.cells import number
from core.units import Measure, System, is_usual, parse

_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")


def key(words: str) -> str:
    return re.sub(r"[\W_]+", "", words.casefold())


def is_unit(words: str, measure: Measure) -> bool:
    try:
        parse(f"1 {words}", measure)
    except BadInput:
        return False
    return not words[:1].isdigit()


def name_and_unit(heading: str, measure: Measure | None) -> tuple[str, str]:
    """`Load (kN)`, `load_kN` or `Load, kN`. A unit in brackets is given back even if it is not one of this measure."""
    if found := re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", heading):
        return found[1], found[2].strip()
    found = re.fullmatch(r"(.+?)[ ,_]+([^ ,_]+)", heading)
    return (found[1], found[2]) if found and measure and is_usual(found[2], measure) else (heading, "")


def decimal_mark(columns: list[Column]) -> str:
    """Empty where no number shows it, or where the numbers disagree."""
    texts = [text for column in columns for text in column.distinct[1]]
    shown = [mark for mark in ".," if any(re.search(_shows(mark), text) for text in texts)]
    return shown[0] if len(shown) == 1 else ""


def _shows(mark: str) -> str:
    return rf"\d[{mark}](?:\d\d?|\d{{4,}})(?![\d.,])|(?<![\d.,])0[{mark}]\d"


def amount(text: str, field: QuantityField, unit: str, decimal: str, system: System) -> Any:
    found = re.fullmatch(r"([-+]?[\d.,' ]*\d(?:e[+-]?\d+)?-?) ?([^\d'\"/.,-][^\"']*)?", text, re.IGNORECASE)
    readings = {number(found[1], mark) for mark in decimal or ".,"} if found and "'-" not in text else set()
    if not found or any(map(math.isnan, readings)) or not readings:
        bare = re.fullmatch(r"[-\d /]+", text)
        return parse(f"{text} {unit}" if bare else text, field.measure, system)
    values = {parse(f"{one:.15g} {found[2] or unit}", field.measure, system) for one in readings}
    # 5,800 is one of two numbers, and mostly only one of them can be true.
    possible = [one for one in values if not out_of_range(one, field.measure, field.low, field.high)] or [min(values)]
    if len(possible) > 1:
        raise OpenQuestion("It can be read with a decimal point or a decimal comma. Say which the file uses.")
    return possible[0]


def chooser(field: Any) -> Callable[[str], Any]:
    if isinstance(field, forms.ModelChoiceField):
        return lambda text: _record(field, text)
    known = {key(str(words)): value for value, label in field.choices if value != "" for words in (value, label)}

    def choose(text: str) -> Any:
        if key(text) not in known:
            raise ValidationError(
                f"It must be one of: {', '.join(str(label) for value, label in field.choices if value)}."
            )
        return field.clean(known[key(text)])

    return choose


def _record(field: Any, text: str) -> Any:
    if field.to_field_name:
        found = list(field.queryset.filter(**{f"{field.to_field_name}__iexact": text})[:2])
    else:
        found = [
            one
            for one in field.queryset
            if text.casefold() in (str(one).casefold(), getattr(one, "name", "").casefold())
        ]
    if len(found) != 1:
        raise ValidationError(
            f"{'More than one' if found else 'No'} {field.queryset.model._meta.verbose_name} here has this name."
        )
    return found[0]


def yes_or_no(text: str) -> bool:
    if text.casefold() not in _YES + _NO:
        raise ValidationError("It must be yes or no.")
    return text.casefold() in _YES


def moments(column: Column, time: Column | None, order: str) -> list[datetime | None]:
    """Records come at no steady step, so only the values can settle the order of a date."""
    readings: dict[str, Stamps] = {}
    for name in [order] if order else DATE_ORDERS:
        try:
            stamps = read_stamps(column, time=time, order=name)
        except BadCells:
            if order or (name == DATE_ORDERS[-1] and not readings):
                raise
            continue
        if not any(np.array_equal(stamps.clock, one.clock, equal_nan=True) for one in readings.values()):
            readings[name] = stamps
    named_months = any(re.search(r"\d[-/. ]+[^\W\d]{3,}[-/., ]+\d", text) for text in column.distinct[1])
    if len(readings) > 1 and not named_months:
        raise OpenQuestion(f"Its dates can be read as {' or '.join(readings)}. Say which order the file uses.")
    stamps = next(iter(readings.values()))
    return [_aware(clock, offset) for clock, offset in zip(stamps.clock.tolist(), stamps.offsets, strict=True)]


def _aware(clock: datetime | None, offset: float) -> datetime | None:
    if clock is None:
        return None
    return timezone.make_aware(clock) if math.isnan(offset) else (clock - timedelta(seconds=offset)).replace(tzinfo=UTC)
