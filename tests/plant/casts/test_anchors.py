from dataclasses import replace
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from castline.demo.designs import BULB_TEE
from design.engine import parse_mark
from plant.casts.layout import Anchors, harp_points, starts, starts_on_anchors

GIRDER = parse_mark(BULB_TEE)
shapes = st.tuples(st.floats(300, 1500), st.floats(0.3, 0.5))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(shapes, min_size=1, max_size=4), st.floats(6, 120), st.floats(0, 60), st.floats(1, 60), st.floats(0, 900)
)
def test_pieces_move_only_to_places_that_fit_and_that_no_shift_could_better(sizes, spacing, first, gap, spare):
    designs = [replace(GIRDER, length=length, harp_point=share * length) for length, share in sizes]
    bed, anchors = sum(one.length + gap for one in designs) + spare, Anchors(first, spacing)
    plain = starts([one.length for one in designs], bed, gap, None, "US")
    line = starts_on_anchors(designs, plain, bed, gap, anchors, fixed=False)
    assert line[0] >= -1e-6 and line[-1] + designs[-1].length <= bed + 1e-6
    assert all(b - a >= one.length + gap - 1e-6 for (a, b), one in zip(pairwise(line), designs, strict=False))

    def worst(design, start):
        return max(min(abs(start + point - x) for x in anchors.along(bed + 240)) for point in harp_points(design))

    for design, start in zip(designs, line, strict=True) if spare > spacing * len(designs) else ():
        assert worst(design, start) <= min(worst(design, start + spacing * n / 12) for n in range(12)) + 1e-6
