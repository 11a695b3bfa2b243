from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from plant.stressing.calc import Strand
from plant.stressing.drawings import grid_of


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 22), st.sampled_from([2, 3, 7.4])), min_size=1, max_size=5))
def test_the_diagram_keeps_each_row_in_order_apart_and_symmetric(rows):
    places = [(row, (n - (count - 1) / 2) * pitch) for row, (count, pitch) in enumerate(rows) for n in range(count)]
    steel = {"force": 30, "pack": "A", "area": 0.153, "modulus": 28500}
    grid = grid_of([Strand(number=n, lateral=x, height=y, end_height=y, **steel) for n, (y, x) in enumerate(places, 1)])
    for row in range(len(rows)):
        columns = [column for _, (column, its_row) in sorted(grid.places.items()) if its_row == row]
        assert all(right - left >= 1 for left, right in pairwise(columns))
        assert columns == [grid.columns - 1 - column for column in reversed(columns)]
