import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import BadInput
from core.inputs import quantity
from core.units import Measure, System, parse, show, show_range, spell, spell_short

M = Measure


@pytest.mark.parametrize(
    ("typed", "measure", "system", "inside"),
    [
        ("121'-0\"", M.SPAN, None, 1452),
        ("121' 6 1/2\"", M.SPAN, None, 1458.5),
        ("121’-6”", M.SPAN, None, 1458),
        ("121 ft 6 in", M.SPAN, None, 1458),
        ("121'-3", M.SPAN, System.US, 1455),
        ("121", M.SPAN, System.US, 1452),
        ("18 3/4", M.LENGTH, System.US, 18.75),
        ('18-3/4"', M.LENGTH, System.SI, 18.75),
        ("31⅜", M.LENGTH, System.US, 31.375),
        ("-1 1/2", M.LENGTH, System.US, -1.5),
        ("−3/8 in", M.LENGTH, None, -0.375),
        ("254", M.LENGTH, System.SI, 10),
        ("25,4 mm", M.LENGTH, None, 1),
        ("0,254 m", M.SPAN, None, 10),
        ("5,800 psi", M.STRENGTH, None, 5.8),
        ("5800", M.STRENGTH, System.US, 5.8),
        ("1,234,567 lb", M.LOAD, None, 1234.567),
        # NIST SP 811: 1 ksi is 6.894757 MPa, 1 lbf is 4.448222 N, 1 lb/ft³ is 16.01846 kg/m³.
        ("6.894757 MPa", M.STRESS, None, 1),
        ("6.894757 N/mm^2", M.STRESS, None, 1),
        ("4.448222 kN", M.FORCE, None, 1),
        ("16.01846 kg/m3", M.UNIT_WEIGHT, None, 1 / 1728000),
        ("150 lb/ft^3", M.UNIT_WEIGHT, None, 150 / 1728000),
        ("40500 kip*in/rad", M.ROLL_STIFFNESS, None, 40500),
        ("212 degF", M.TEMPERATURE, None, 100),
        ("-40", M.TEMPERATURE, System.US, -40),
        ("45 °F", M.TEMPERATURE_CHANGE, None, 25),
        ("60 d", M.DAYS, None, 1440),
        ("60 mph", M.SPEED, None, 1056),
    ],
)
def test_reads_what_people_type(typed, measure, system, inside):
    assert parse(typed, measure, system) == pytest.approx(inside, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "measure", "named"),
    [
        ("313/8", M.LENGTH, "space after the whole number"),
        ("1/0", M.LENGTH, "proper fraction"),
        ("31 3", M.LENGTH, "not a length"),
        ("10'-14\"", M.SPAN, "12 or more inches"),
        ("5 kip", M.LENGTH, "not a unit of length"),
        ("nan", M.FORCE, "not a force"),
        ("1e999", M.FORCE, "not a"),
        ("1.2.3", M.FORCE, "not a force"),
        ("", M.FORCE, "not a force"),
        ("2.5", M.COUNT, "whole number"),
        ("9" * 61, M.FORCE, "too long"),
    ],
)
def test_refuses_and_says_why(typed, measure, named):
    with pytest.raises(BadInput, match=named):
        parse(typed, measure, System.US)


def test_a_bare_number_needs_a_system():
    with pytest.raises(BadInput, match="needs a unit"):
        parse("5.8", M.STRENGTH)


@pytest.mark.parametrize(
    ("value", "measure", "us", "si"),
    [
        (1452, M.SPAN, "121'-0\"", "36.881 m"),
        (1463.99, M.SPAN, "122'-0\"", "37.185 m"),
        (1452.375, M.SPAN, "121'-0 3/8\"", "36.890 m"),
        (31.38, M.LENGTH, "31 3/8 in", "797.1 mm"),
        (-0.001, M.LENGTH, "0 in", "0.0 mm"),
        (-0.25, M.LENGTH, "-1/4 in", "-6.3 mm"),
        (5.8, M.STRENGTH, "5,800 psi", "40.0 MPa"),
        (20, M.TEMPERATURE, "68.0 °F", "20.0 °C"),
        (float("nan"), M.FORCE, "—", "—"),
    ],
)
def test_shows_what_people_read(value, measure, us, si):
    assert (show(value, measure, System.US), show(value, measure, System.SI)) == (us, si)


def test_a_range_is_rounded_inward():
    assert show_range(29.89, 33.04, M.LENGTH) == "29 15/16 in to 33 in"
    assert show_range(71.75, 72.5, M.LENGTH) == "71 3/4 in to 72 1/2 in"


@settings(derandomize=True, max_examples=400)
@given(st.sampled_from(Measure), st.sampled_from(System), st.integers(-(10**7), 10**7))
def test_a_spelt_value_reads_back(measure, system, thousandths):
    value = thousandths if measure is M.COUNT else thousandths / 1000
    assert parse(spell(value, measure, system), measure) == pytest.approx(value, rel=1e-10, abs=1e-9)


@settings(derandomize=True, max_examples=400)
@given(st.text("0123456789 ./,-+'\"einftm", max_size=12), st.sampled_from([M.SPAN, M.LENGTH, M.COUNT]))
def test_any_text_is_a_finite_number_or_a_refusal(typed, measure):
    try:
        assert abs(parse(typed, measure, System.US)) < float("inf")
    except BadInput as error:
        assert error.message


@pytest.mark.parametrize(
    ("typed", "measure", "system", "shown"),
    [
        # 1 MPa is 145.0377 psi, 1 kip is 4.448222 kN, and 1 in is 25.4 mm.
        ("40 MPa", M.STRENGTH, System.US, "5802 psi"),
        ("5800 psi", M.STRENGTH, System.SI, "39.99 MPa"),
        ("31 kip", M.FORCE, System.SI, "137.9 kN"),
        ("500 mm", M.LENGTH, System.US, "19.685 in"),
        ("36.9 m", M.SPAN, System.US, "121'-0.756\""),
        ("70 °F", M.TEMPERATURE, System.SI, "21.11 °C"),
        # What was typed in these units keeps every digit.
        ("5801.25 psi", M.STRENGTH, System.US, "5801.25 psi"),
        ("121'-0 3/16\"", M.SPAN, System.US, "121'-0 3/16\""),
        ("0 °F", M.TEMPERATURE, System.US, "0 °F"),
    ],
)
def test_a_value_from_other_units_is_spelt_as_a_person_would_type_it(typed, measure, system, shown):
    assert spell_short(parse(typed, measure), measure, system) == shown


def test_a_file_s_value_in_si_is_told_its_limit_in_si():
    # 300 ft is 91.44 m.
    with pytest.raises(BadInput, match=r"at most 91\.44 m"):
        quantity(M.SPAN, "1 ft", "300 ft").func("100 m")
