"""Numbers printed in the PCI Bridge Design Manual (BDM, 2003) and PCI's lateral stability practice (2016)."""

import tomllib
from pathlib import Path

import pytest
from pytest import approx

from design import specs
from design.engine import check_mark, losses, parse_mark

EXAMPLES = Path(__file__).parents[3] / "examples" / "marks"


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def checked(data):
    mark = parse_mark(data)
    return check_mark(mark, specs.load(mark.spec))


def at(stage, x):
    return next(station for station in stage.stations if abs(station.x - x) < 0.01)


def rows(*entries):
    return [
        dict(zip(("count", "height", "end_height"), (count, *(f"{y} in" for y in heights)), strict=False))
        for count, *heights in entries
    ]


def long_girder(spec, release, design, *, top_strands=False, **stages):
    """The 136 ft BT-72 of both books. They give only the strands' centroid; these rows have it."""
    pattern = [(12, 2), (12, 4), (8, 6), (4, 8), (2, 10, 56), (2, 14, 60), *([(2, 66.11)] if top_strands else [])]
    concrete = {"release_strength": f"{release} ksi", "design_strength": f"{design} ksi", "unit_weight": "155 pcf"}
    if spec == "aashto-lrfd":
        concrete["modulus_unit_weight"] = "150 pcf"
    return checked(
        {"mark": "G", "spec": spec, "section": "BT-72", "length": "136 ft", "harp_point": "54.4 ft",
         "rows": rows(*pattern), "concrete": concrete, "strand": {"size": "1/2 in", "stress": "202.5 ksi"}, **stages}
    )  # fmt: skip


HARP = 54.4 * 12
LIFT = {"overhang": "9 ft", "prestress": "1232 kip", "camber": "2.92 in"}
HAUL = {"prestress": "1251.5 kip", "camber": "2.92 in", "crown_slope": 0, "impact": 0}


def test_bdm_9_4_bulb_tee_at_release():
    result = checked(example("bulb-tee"))
    assert result.ok
    assert result.prestress.modulus == approx(4617, abs=1)
    assert result.prestress.elastic_shortening == approx(18.6, abs=0.3)
    for x, top, bottom in ((30, 0.291, 3.276), (582, 0.256, 3.313), (726, 0.301, 3.266)):
        assert at(result.release, x)[1:3] == approx((top, bottom), abs=0.02)
    assert result.release.required_strength == approx(3.313 / 0.6, abs=0.02)
    assert (result.release.required.x, result.release.required.case) == (582, "compression")


def test_bdm_9_4_harping_and_camber():
    result = checked(example("bulb-tee"))
    assert result.detailing.harping.angle == approx(4.91, abs=0.01)
    assert result.detailing.harping.hold_down == approx(35.6, abs=0.15)
    assert (result.camber.prestress, result.camber.self_weight) == approx((3.81, 1.53), abs=0.02)
    assert result.camber.erection_by_multipliers == approx(4.12, abs=0.04)


def test_bdm_9_4_fails_before_harping():
    data = example("bulb-tee")
    for row in data["rows"]:
        row.pop("end_height", None)
    release = checked(data).release
    assert at(release, 30)[1:3] == approx((-0.745, 4.348), abs=0.02)
    assert not release.ok


def test_bdm_9_2_debonded_box_beam():
    result = checked(example("box-beam"))
    assert result.ok
    assert result.prestress.elastic_shortening == approx(9.3, abs=0.3)
    assert at(result.release, 30)[1:3] == approx((-0.144, 1.87), abs=0.02)
    assert at(result.release, 90)[1:3] == approx((-0.045, 2.278), abs=0.02)
    assert result.camber.self_weight == approx(2.60, abs=0.02)


@pytest.fixture
def type_iii():
    return checked(
        {"mark": "G", "spec": "pci-bdm", "section": "AASHTO-III", "length": "65 ft", "harp_point": "26 ft",
         "rows": rows((10, 2), (8, 4), (6, 6), (2, 4, 38), (2, 6, 40)),
         "concrete": {"release_strength": "4950 psi", "design_strength": "6750 psi", "unit_weight": "150 pcf",
                      "release_modulus": "4054 ksi"},
         "strand": {"size": "1/2 in", "stress": "202.5 ksi", "time_to_release": "18 h"}}
    )  # fmt: skip


def test_bdm_8_6_7_2_elastic_shortening(type_iii):
    assert type_iii.prestress.relaxation == approx(1.60, abs=0.01)
    assert type_iii.prestress.after_release == approx(182.7, abs=0.1)


def test_bdm_8_6_9_standard_specifications_losses(type_iii):
    later = losses.standard(type_iii.prestress, 70, dead_load_stress=1.027)
    # The book rounds the elastic shortening to 18.2 ksi, and the creep term nearly triples that rounding.
    assert type_iii.prestress.elastic_shortening + later == approx(50.24, abs=0.15)


def test_bdm_8_7_3_1_multipliers(type_iii):
    camber = type_iii.camber
    assert (camber.prestress, camber.self_weight, camber.release) == approx((1.800, 0.461, 1.339), abs=0.01)
    assert camber.erection_by_multipliers == approx(2.387, abs=0.02)


def test_bdm_8_10_7_1_hanging_beam():
    lifting = long_girder("pci-bdm", 5.25, 7, lifting=LIFT).lifting
    assert lifting.piece.eccentricity == approx(0.607, abs=0.001)
    assert (lifting.roll_height, lifting.piece.lateral_sag) == approx((34.18, 10.86), abs=0.01)
    assert at(lifting, HARP).fs_cracking == approx(1.79, abs=0.01)


def test_bdm_8_10_7_2_beam_on_a_truck():
    rig = {"overhang": "9 ft", "sweep": "1.7 in", "soffit_height": "71.4 in"}
    hauling = long_girder("pci-bdm", 5.5, 5.759, top_strands=True, hauling=HAUL | rig).hauling
    assert hauling.tilt == approx(0.0883, abs=0.0005)
    assert at(hauling, HARP).max_stress == approx(3.457, abs=0.003)
    assert (at(hauling, HARP).fs_cracking, hauling.fs_rollover) == approx((1.31, 1.99), abs=0.02)


def test_pci_2016_6_1_1_lifting():
    lifting = long_girder("aashto-lrfd", 5.5, 7, lifting=LIFT).lifting
    assert at(lifting, HARP)[1:] == approx((1.844, -0.113, 3.290), abs=0.004)
    assert lifting.fs_failure == approx(1.839, abs=0.005)


def test_pci_2016_6_1_4_lifting_in_wind_on_inclined_cables():
    lifting = long_girder("aashto-lrfd", 5.5, 7, lifting=LIFT | {"wind": "2.5 psf", "cable_angle": "45 deg"}).lifting
    assert (at(lifting, HARP).fs_cracking, lifting.fs_failure) == approx((1.628, 1.568), abs=0.01)


def test_pci_2016_6_2_1_hauling():
    hauling = long_girder("aashto-lrfd", 5.5, 7, top_strands=True, hauling=HAUL | {"overhang": "10 ft"}).hauling
    assert at(hauling, HARP)[1:] == approx((1.428, -0.466, 3.486), abs=0.004)
    assert (hauling.fs_failure, hauling.fs_rollover) == approx((2.825, 1.994), abs=0.005)
