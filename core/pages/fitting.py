"""Making a form's fields from a model's, and fitting them to the job's units and the values that they start with."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst

from core.fields import Quantity
from core.pages import fields
from core.units import System, convert, parse


def fields_of(model: type[models.Model], names: Sequence[str]) -> dict[str, forms.Field]:
    return forms.fields_for_model(model, list(names), formfield_callback=_form_field)


def fit(form: forms.Form, system: System | None) -> None:
    """`system` is None for the API, whose numbers are in the inside units."""
    for field in form.fields.values():
        if isinstance(field, fields.QuantityField) and system == System.SI:
            field.initial = _round_in_si(field)
        if isinstance(field, fields.QuantityField | fields.RowsField):
            field.use(system)
        if isinstance(field, forms.ModelMultipleChoiceField):
            field.clean = partial(_clean_ids, field.clean)  # type: ignore[method-assign]
    if system:
        keep_initial(form)


def keep_initial(form: forms.Form) -> None:
    """Show the starting values as a person would type them. Call it again if they change once the form is built."""
    for name, field in form.fields.items():
        if isinstance(field, fields.QuantityField | fields.RowsField):
            field.keep(form.get_initial_for_field(field, name))


def _form_field(field: "models.Field[Any, Any]", **options: Any) -> Any:
    if isinstance(field, Quantity):
        words = {"label": capfirst(field.verbose_name), "help_text": field.help_text}
        initial = field.default if field.has_default() else None
        return fields.QuantityField(
            field.measure, field.low, field.high, required=not field.blank, initial=initial, **words
        )
    if isinstance(field, models.DateTimeField):
        return field.formfield(form_class=fields.MomentField)
    if isinstance(field, models.DateField):
        return field.formfield(form_class=fields.DayField)
    if isinstance(field, models.IntegerField):
        return field.formfield(form_class=fields.CountField)
    if isinstance(field, models.TextField):
        return field.formfield(widget=forms.Textarea(attrs={"rows": 3}))
    return field.formfield()


def _clean_ids(clean: Callable[[Any], Any], value: Any) -> Any:
    # Django hands SQLite an id of any size when there is a list of them.
    try:
        return clean(value)
    except OverflowError:
        raise forms.ValidationError("One of these is not among the choices.") from None


def _round_in_si(field: fields.QuantityField) -> Any:
    """A default is a round number in US units. In SI it is offered to three figures: 1860 MPa, not 1861.58446916."""
    if not isinstance(field.initial, int | float):
        return field.initial
    figures = float(f"{convert(field.initial, field.measure, System.SI):.3g}")
    return parse(f"{figures:f}", field.measure, System.SI)
