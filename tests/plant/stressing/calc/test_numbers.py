import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import BadInput
from plant.stressing.calc.numbers import read_numbers, spell_numbers


def test_runs_are_read_as_people_type_them():
    assert read_numbers(" 7 – 9;1,2  12 to 13, ") == [1, 2, 7, 8, 9, 12, 13]
    assert spell_numbers([9, 1, 2, 7, 8]) == "1, 2, 7-9"


@pytest.mark.parametrize("typed", ["", "0", "5-3", "1-", "1-2-3", "1-9999", "²", "1.5", "all"])
def test_what_is_no_list_of_strands_is_refused(typed):
    with pytest.raises(BadInput):
        read_numbers(typed)


@settings(derandomize=True, max_examples=50)
@given(st.sets(st.integers(1, 60), min_size=1))
def test_what_is_spelt_reads_back(numbers):
    assert read_numbers(spell_numbers(numbers)) == sorted(numbers)
