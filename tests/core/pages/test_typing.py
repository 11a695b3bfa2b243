"""Numbers as people in metric countries type them, and limits that read the same everywhere."""

import pytest
from django.core.exceptions import ValidationError

from core.checks import Check
from core.pages.fields import QuantityField
from core.units import Measure, System


def typed(text, system, measure=Measure.SPAN, low="1 ft", high="400 ft"):
    field = QuantityField(measure, low, high)
    field.use(system)
    return field.clean(text)


def test_in_si_a_comma_is_decimal_where_thousands_cannot_be_true():
    assert typed("20,005", System.SI) == pytest.approx(20_005 / 25.4)
    assert typed("20,005 mm", System.SI) == pytest.approx(20_005 / 25.4)
    assert typed("1,524", System.SI, high="20000 ft") == pytest.approx(60_000)
    for text, system in (("200,005", System.SI), ("1,200", System.US)):
        with pytest.raises(ValidationError, match="cannot be right"):
            typed(text, system)


def test_a_space_groups_thousands_but_not_a_fraction():
    assert typed("20 005 mm", System.SI) == pytest.approx(20_005 / 25.4)
    assert typed("20 125/128 in", System.US) == 20 + 125 / 128


@pytest.mark.parametrize(("value", "high"), [(2.0, "2 1/8 in"), (2.17, "2 3/16 in"), (3.0, "2 1/8 in")])
def test_a_limit_reads_as_on_the_form_unless_a_value_that_passed_would_seem_outside(value, high):
    assert Check.within("camber", "Camber", value, 1, 2.18, Measure.LENGTH).limit_text(System.US) == f"1 in to {high}"
