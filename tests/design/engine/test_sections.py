import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core.errors import BadInput
from design.engine import Family, section_names, sections, standard_section

# BDM Appendix B: area, centroid above the soffit, moment of inertia.
PUBLISHED = {
    "AASHTO-I": (276, 12.59, 22750), "AASHTO-II": (369, 15.83, 50980), "AASHTO-III": (560, 20.27, 125390),
    "AASHTO-IV": (789, 24.73, 260730), "AASHTO-V": (1013, 31.96, 521180), "AASHTO-VI": (1085, 36.38, 733320),
    "BT-54": (659, 27.63, 268077), "BT-63": (713, 32.12, 392638), "BT-72": (767, 36.60, 545894),
    "DBT-35-48": (677, 21.12, 101540), "DBT-35-72": (823, 23.04, 116071), "DBT-35-96": (967, 24.37, 126353),
    "DBT-53-48": (785, 31.71, 294350), "DBT-53-72": (931, 34.56, 335679), "DBT-53-96": (1075, 36.63, 365827),
    "DBT-65-48": (857, 38.55, 490755), "DBT-65-72": (1003, 41.95, 559367), "DBT-65-96": (1147, 44.46, 610435),
    "BI-36": (560.5, 13.35, 50334), "BI-48": (692.5, 13.37, 65941), "BII-36": (620.5, 16.29, 85153),
    "BII-48": (752.5, 16.33, 110499), "BIII-36": (680.5, 19.25, 131145), "BIII-48": (812.5, 19.29, 168367),
    "BIV-36": (710.5, 20.73, 158644), "BIV-48": (842.5, 20.78, 203088),
    "SI-36": (432, 6, 5184), "SII-36": (439, 7.5, 9725), "SIII-36": (491, 9, 16514), "SIV-36": (530, 10.5, 25747),
    "SI-48": (576, 6, 6912), "SII-48": (569, 7.5, 12897), "SIII-48": (628, 9, 21855), "SIV-48": (703, 10.5, 34517),
    "DT-5-27-L": (575, 18.60, 33740), "DT-6-23-L": (558, 16.61, 21366), "DT-6-27-L": (635, 19.15, 35758),
    "DT-8-27-L": (689, 20.64, 32888), "DT-8-35-L": (787, 26.20, 72421), "DT-5-36-H": (780, 23.69, 90286),
    "DT-6-35-H": (840, 23.30, 90164), "DT-7-35-H": (900, 23.91, 95028), "DT-8-35-H": (960, 24.45, 99299),
    "DT-6-27-H": (731, 18.09, 45084), "DT-7-27-H": (791, 18.58, 47486), "DT-8-27-H": (851, 19.00, 49566),
    "DT-6-21-H": (644, 14.11, 22720), "DT-7-21-H": (704, 14.48, 23903), "DT-8-21-H": (764, 14.80, 24920),
}  # fmt: skip


@pytest.mark.parametrize("name", section_names())
def test_the_catalogue_matches_the_published_tables(name):
    section = standard_section(name)
    # The printed properties of the double tees do not quite follow from their printed dimensions.
    tolerance = {"-H": 0.021, "-L": 0.004}.get(name[-2:], 0.002)
    assert (section.area, section.y_bottom, section.ix) == approx(PUBLISHED[name], rel=tolerance)


@pytest.mark.parametrize(
    ("name", "family", "bulb_tee", "sizes"),
    [
        ("bt 72", "girder", True, (72, 42, 26, 6)),
        ("AASHTO–IV", "girder", False, (54, 20, 26, 8)),
        ("BIII-48", "box", False, (39, 48, 48, 5)),
        ("SIV-48", "box", False, (21, 48, 48, 3)),
        ("DT-8-27-L", "double-tee", False, (27, 96, 3.75, 3.75)),
    ],
)
def test_family_and_nominal_sizes(name, family, bulb_tee, sizes):
    section = standard_section(name)
    assert (section.family, section.bulb_tee) == (family, bulb_tee)
    assert (section.depth, section.top_width, section.bottom_width, section.web_width) == sizes


def test_a_hollow_octagon_matches_its_closed_form():
    pile = sections.octagonal_pile(24, void=15)
    assert pile.area == approx(2 * (2**0.5 - 1) * 24**2 - math.pi * 15**2 / 4)
    assert (pile.ix, pile.iy) == approx([(4 * 2**0.5 - 5) / 12 * 24**4 - math.pi * 15**4 / 64] * 2, rel=1e-5)


def test_an_outline_may_start_anywhere_and_run_either_way():
    outer, void = [(5, 7), (5, 37), (25, 37), (25, 7)], [(10, 12), (20, 12), (20, 32), (10, 32)]
    box = sections.from_outline("Box", Family.BOX, outer, [void])
    assert (box.area, box.y_bottom, box.web_width) == approx((400, 15, 5))
    assert (box.ix, box.iy) == approx(((20 * 30**3 - 10 * 20**3) / 12, (30 * 20**3 - 20 * 10**3) / 12))
    assert box.volume_to_surface == approx(400 / (100 + 60 / 2))


def test_a_right_triangle_has_a_product_of_inertia():
    assert sections.from_outline("T", Family.GIRDER, [(0, 0), (12, 0), (0, 18)]).ixy == approx(-(12**2) * 18**2 / 72)


def test_an_outline_that_crosses_itself_is_refused():
    with pytest.raises(BadInput, match="crosses"):
        sections.from_outline("Bow", Family.GIRDER, [(0, 0), (10, 10), (10, 0), (0, 10)])


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.sampled_from(["BT-54", "BI-36", "DT-6-27-L"]), st.floats(-1, 1), st.floats(-1, 3), st.floats(-0.04, 0.04))
def test_tension_force_agrees_with_summing_over_a_grid(name, top, bottom, across):
    section, cell = standard_section(name), 0.125
    x, y = np.meshgrid(np.arange(-36 + cell / 2, 36, cell), np.arange(cell / 2.01, section.depth, cell))
    tension = np.maximum(-(bottom + (top - bottom) * y / section.depth + across * x), 0)
    summed = tension[shapely.contains_xy(section.polygon, x, y)].sum() * cell**2
    force = section.tension_force(np.array([top]), np.array([bottom]), np.array([across]))
    assert force[0] == approx(summed, rel=0.01, abs=0.05)
