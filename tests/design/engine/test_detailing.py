import pytest
from pytest import approx

from design import specs
from design.engine import check_mark, parse_mark, section_names, standard_section


def row(count, height, **more):
    return {"count": count, "height": f"{height} in", **more}


def inches(*places):
    return [f"{x} in" for x in places]


def mark(*rows, section="BT-72", size="0.5 in", stress="202.5 ksi", concrete=None, **more):
    mix = {"release_strength": "6 ksi", "design_strength": "7 ksi", "unit_weight": "150 pcf"} | (concrete or {})
    return parse_mark(
        {"mark": "G", "section": section, "length": "100 ft", "harp_point": "40 ft", "rows": list(rows),
         "concrete": mix, "strand": {"size": size, "stress": stress}, **more}
    )  # fmt: skip


def faults(*rows, **more):
    piece = mark(*rows, **more)
    return {check.id for check in check_mark(piece, specs.load(piece.spec)).detailing.checks if not check.passed}


def test_harped_strands_take_the_web_and_straight_ones_go_round_them():
    straight, harped = mark(row(6, 4), row(2, 4, end_height="60 in")).rows
    assert (straight.lateral, harped.lateral) == ((-7, -5, -3, 3, 5, 7), (-1, 1))


def test_strands_find_the_stems_of_a_double_tee_and_the_webs_of_a_box():
    assert mark(row(2, 2), section="DT-8-27-L").rows[0].lateral == approx((-24, 24))
    assert 19 + 1.25 <= mark(row(2, 4, end_height="34 in"), section="BIII-48").rows[0].lateral[1] <= 23.25 - 1.75


@pytest.mark.parametrize("name", section_names())
def test_every_standard_section_takes_a_plain_pattern(name):
    depth = standard_section(name).depth
    assert faults(row(2, 2), row(2, 4, end_height=f"{depth - 4} in"), row(2, depth - 2), section=name) == set()


def test_debonded_strands_are_laid_out_by_the_rules():
    pattern = (row(8, 2), row(4, 2, debond="5 ft"), row(8, 4), row(4, 4, debond="10 ft"))
    assert [each.lateral for each in mark(*pattern).rows if each.debond] == [(-9, -5, 5, 9), (-7, -3, 3, 7)]
    assert faults(*pattern) == set()
    assert faults(*pattern, spec="pci-bdm") == {"debonding.total"}
    assert faults(*pattern, spec="adot") == {"debonding.allowed"}


def debonded_at(*places):
    rest = [x for x in range(-11, 12, 2) if x not in places]
    return row(len(rest), 2, lateral=inches(*rest)), row(len(places), 2, debond="5 ft", lateral=inches(*places))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([row(2, 1.5)], {"strand.cover"}),
        ([row(15, 2)], {"strand.spacing"}),
        ([row(2, 2), row(2, 3.5)], {"strand.spacing"}),
        ([row(2, 2, lateral=inches(1, 3))], {"strand.symmetry"}),
        (debonded_at(-11, 11), {"debonding.outer"}),
        (debonded_at(-1, 1), {"debonding.webs", "debonding.alternate"}),
        (debonded_at(-7, -5, 5, 7), {"debonding.alternate"}),
        (debonded_at(-7, 5), {"debonding.symmetry", "strand.symmetry"}),
        ([row(10, 2), row(2, 2, debond="21 ft")], {"debonding.length"}),
        ([row(8, 2), row(2, 2, debond="5 ft"), row(2, 2, debond="7 ft")], {"debonding.stagger"}),
        ([row(8, 2), row(4, 2, debond="5 ft"), row(10, 4), row(2, 4, debond="5 ft")], {"debonding.ending_together"}),
        ([row(2, 2, lateral=inches(-11, 11)), row(2, 2, debond="5 ft", lateral=inches(-5, 5))], {"debonding.row"}),
    ],
)
def test_each_fault_fails_its_own_check(rows, expected):
    assert faults(*rows) == expected


def test_only_arizona_forbids_bundles():
    bundled = (row(2, 4, end_height="60 in"), row(2, 4, end_height="62 in"))
    assert (faults(*bundled), faults(*bundled, spec="adot")) == (set(), {"strand.spacing"})


def test_limits_on_what_is_specified():
    assert faults(row(2, 2), stress="1396.2 MPa") == set()
    assert faults(row(2, 2), stress="205 ksi") == {"strand.stress"}
    assert faults(row(2, 4, end_height="68 in"), harp_point="30 ft") == {"harping.angle"}
    assert faults(row(2, 2), concrete={"aggregate_size": "1.5 in"}) == {"strand.spacing"}
    assert faults(row(2, 2), spec="adot", concrete={"design_strength": "10 ksi"}) == {"concrete.design_strength"}
    assert faults(row(2, 2), spec="adot", storage={"age": "9 d", "humidity": 70}) == {"storage.humidity"}


def test_a_section_that_bends_sideways_is_never_passed():
    points = [inches(*point) for point in ((0, 0), (24, 0), (24, 12), (12, 12), (12, 36), (0, 36))]
    assert faults(row(2, 3), section={"shape": "outline", "family": "girder", "points": points}) == {"section.symmetry"}


@pytest.mark.parametrize(("section", "feet"), [("AASHTO-III", 3), ("BT-72", 3), ("AASHTO-IV", 4), ("AASHTO-VI", 5)])
def test_washington_s_longest_overhang_goes_by_depth(section, feet):
    """6-02.3(25)M: 3 ft for the W42G, the W50G and bulb-tees, 4 ft for the W58G, 5 ft for the W74G."""
    piece = mark(row(8, 2), section=section, hauling={"overhang": "4 ft"})
    limits = {check.id: check.limit for check in check_mark(piece, specs.load("wsdot")).checks}
    assert limits["hauling.overhang"] == 12 * feet
