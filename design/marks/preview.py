"""What the editor shows beside the form while one types. Nothing is saved."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from core.errors import BadInput
from core.pages.fields import QuantityField
from design import engine
from design.marks import calculation, drawings, plots
from design.marks.editor import MarkForm

_NARROW = 215
# Stand-ins, so that the piece is drawn before the rest is typed. No result is worked out from them.
_SKETCH = {
    "mark": "-",
    "length": "300 ft",
    "rows": [],
    "concrete": {"release_strength": "5 ksi", "design_strength": "5 ksi", "unit_weight": "150 pcf"},
}


def of_typed(form: MarkForm) -> dict[str, Any]:
    form.fields["mark"].required = False
    valid = form.is_valid()
    data = {"mark": "-"} | form.mark_data()
    if valid:
        try:
            return of_data(form, data)
        except BadInput as error:
            form.refuse(error)
    wrong = [(field, error) for field in form for error in field.errors]
    empty = [field for field, _ in wrong if not field.data and isinstance(field.field, QuantityField)]
    empty += [form["section"]] if not form["section"].data else []
    return {
        "wanted": [field.label for field in empty],
        "problems": [
            *((None, error) for error in form.non_field_errors()),
            *((field, error) for field, error in wrong if field not in empty),
        ],
        **_sketch(form, data),
    }


def of_data(form: MarkForm, data: Mapping[str, Any]) -> dict[str, Any]:
    design = engine.parse_mark(data)
    review = calculation.Calculation(calculation.work(design, form.job.profile, calculation.stages_given(design)), data)
    return {
        "review": review,
        "result": review.result,
        "plots": plots.all_of(review, form.system),
        "sections": drawings.sections(design, form.system, _NARROW),
        "elevation": drawings.elevation(design, form.system, _NARROW),
    }


def _sketch(form: MarkForm, data: Mapping[str, Any]) -> dict[str, Any]:
    for names in (("section", "length", "harp_point", "rows", "strand"), ("section",)):
        with suppress(BadInput):
            design = engine.parse_mark(_SKETCH | {name: data[name] for name in names if name in data})
            drawn = {"sections": drawings.sections(design, form.system, _NARROW)}
            if "length" in names and "length" in data:
                drawn["elevation"] = drawings.elevation(design, form.system, _NARROW)
            return drawn
    return {}
