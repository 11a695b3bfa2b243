"""Cases that no book prints, worked by hand. Most use a 12 in × 24 in beam, 30 ft long, of 25 lb/in."""

import math

import pytest
from pytest import approx

from design import specs
from design.engine import check_mark, losses, parse_mark, predicted_camber

A, IX, IY, S, W, L, E = 288, 13824, 3456, 1152, 0.025, 360, 4000
CONCRETE = {"release_strength": "4 ksi", "design_strength": "6 ksi", "unit_weight": "150 pcf"}
APS, N = 4 * 0.153, 28500 / E
FPO = (200 + N * 405 * 8 / IX) / (1 + N * APS * (1 / A + 64 / IX))
P = FPO * APS
UP, DOWN = P * 8 * (L**2 / 8 - 30**2 / 6) / (E * IX), 5 * W * L**4 / (384 * E * IX)


def beam(**changes):
    data = {
        "mark": "B",
        "section": {"shape": "rectangle", "width": "12 in", "depth": "24 in", "family": "girder"},
        "length": "30 ft",
        "rows": [{"count": 4, "height": "4 in"}],
        "concrete": CONCRETE | {"release_modulus": "4000 ksi"},
        "strand": {"size": "0.5 in", "stress": "200 ksi"},
    }
    mark = parse_mark(data | changes)
    return check_mark(mark, specs.load(mark.spec))


def check(result, id):
    return next(check for check in result.checks if check.id == id)


def test_bonded_steel_carries_the_triangle_of_tension_and_earns_the_higher_limit():
    moment = W * 30 * 330 / 2
    top, bottom = P / A + (moment - 8 * P) / S, P / A - (moment - 8 * P) / S
    steel = -top / 2 * 12 * (24 * -top / (bottom - top)) / 30
    bare = beam()
    assert bare.release.stresses.bonded_steel == approx(steel)
    assert (check(bare, "release.tension").value, check(bare, "release.tension").limit) == approx((top, -0.0948 * 2))
    assert bare.release.required_strength is None

    short, enough = (beam(reinforcement={"bonded_area": f"{share * steel} in2"}) for share in (0.99, 1.01))
    assert check(short, "release.tension").failed and check(short, "release.bonded_steel").failed
    assert enough.ok and check(enough, "release.tension").limit == approx(-0.48)
    assert beam(spec="pci-bdm").release.stresses.bonded_steel == approx(1.2 * steel)
    assert beam(reinforcement={"yield_strength": "40 ksi"}).release.stresses.bonded_steel == approx(1.5 * steel)
    assert not beam(spec="adot", reinforcement={"bonded_area": "9 in2"}).release.ok


def test_splitting_steel_is_an_amount_until_the_mark_gives_what_is_provided():
    assert (beam().detailing.splitting_steel, beam().detailing.splitting_zone) == approx((0.04 * 200 * APS / 20, 6))
    assert "splitting.steel" not in {check.id for check in beam().checks}
    assert check(beam(reinforcement={"splitting_area": "0.22 in2"}), "splitting.steel").failed


def test_debonding_takes_camber_away():
    debonded = beam(rows=[{"count": 2, "height": "4 in"}, {"count": 2, "height": "4 in", "debond": "5 ft"}])
    lost = P / 2 * 8 * (75**2 / 2 + 30**2 / 24 - 30**2 / 6) / (E * IX)
    assert (beam().camber.prestress, debonded.camber.prestress) == approx((UP, UP - lost))


def test_losses_and_camber_thirty_days_after_release():
    result = beam(storage={"age": "31 d", "humidity": 60})
    creep, final = (1.9 * 1.08 * t / (42 + t) for t in (30, 18249))
    kid = 1 / (1 + N * APS * (1 / A + 64 / IX) * (1 + 0.7 * final))
    lost = (0.48e-3 * 1.16 * 30 / 72 * 28500 * kid, (200 - FPO) * creep * kid, FPO / 30 * (FPO / 243 - 0.55))
    got = result.storage.losses
    assert (got.shrinkage, got.creep, got.relaxation) == approx(lost)
    camber = (UP - DOWN) * (1 + creep) - UP * sum(lost) / FPO * (1 + 0.7 * creep)
    assert result.storage.camber == approx(camber)
    assert predicted_camber(result.mark, result.spec, 30 * 24) == approx(camber)
    assert predicted_camber(result.mark, result.spec, 0) == approx(UP - DOWN)

    # Dunnage a from each end is the beam on its ends, less two upward loads of half its weight.
    relief = W * L / 2 * 36 * (3 * L**2 - 4 * 36**2) / (24 * E * IX)
    assert predicted_camber(result.mark, result.spec, 30 * 24, dunnage=36) == approx(camber + relief * (1 + creep))


def test_approximate_losses():
    result = beam()
    assert losses.approximate(result.mark, result.prestress, 40) == approx(1.3 * (10 * 200 * APS / A + 12) + 2.4)


@pytest.mark.parametrize(("age", "loss"), [(10, 20), (90, 35), (400, 45)])
def test_washington_hauls_with_lump_sum_losses_and_a_capped_strength(age, loss):
    result = beam(spec="wsdot", hauling={"overhang": "4 ft", "age": f"{age} d", "strength": "9 ksi"})
    assert (result.hauling.piece.strand_stress, result.hauling.piece.strength) == (200 - loss, 7)
    assert check(result, "hauling.tension").limit == approx(-0.0948 * 7**0.5)
    assert check(result, "hauling.overhang").failed


def test_one_harp_point_at_midspan_turns_the_strands_twice():
    result = beam(harp_point="15 ft", rows=[{"count": 2, "height": "4 in", "end_height": "13 in"}])
    assert result.detailing.harping.hold_down == approx(1.05 * 2 * 216 * 0.153 * 2 * math.sin(math.atan(9 / 180)))


def test_unequal_overhangs_use_their_mean_for_stability_and_themselves_for_stress():
    gear = {"impact": "20%", "cable_angle": "60 deg", "devices": 2, "device_capacity": "3 kip"}
    result, even = (
        beam(lifting={"overhang": "2 ft", "right_overhang": "6 ft", **gear}),
        beam(lifting={"overhang": "4 ft"}),
    )
    assert result.lifting.piece.lateral_sag == approx(even.lifting.piece.lateral_sag)
    assert result.lifting.device_load == approx(1.2 * 9 * (180 - 24) / 264 / 2 / math.sin(math.pi / 3))
    assert check(result, "lifting.device_load").failed
    plumb = beam(lifting={"overhang": "2 ft", "right_overhang": "6 ft", "sweep": 0, "placement": 0}).lifting
    assert (plumb.stresses.tension.x, plumb.stresses.tension.value) == approx(
        (288, P / A - (8 * P + W * 72**2 / 2) / S)
    )


def test_only_the_bridge_design_manual_judges_lifting_compression_without_tilt():
    plumb = P / A + (8 * P + W * 48**2 / 2) / S
    manual, lrfd = (beam(spec=spec, lifting={"overhang": "4 ft"}) for spec in ("pci-bdm", "aashto-lrfd"))
    assert check(manual, "lifting.compression").value == approx(plumb)
    assert check(lrfd, "lifting.compression").value == approx(plumb + W * 48**2 / 2 * lrfd.lifting.tilt * 6 / IY)


def test_a_turn_and_wind_add_to_the_tilt_on_a_truck():
    road = {"speed": "15 mph", "turn_radius": "120 ft", "wind": "20 psf", "roll_stiffness": "5000 kip*in/rad"}
    hauling = beam(hauling={"overhang": 0, "camber": 0, "sweep": "0.6 in", **road}).hauling
    z0 = W * L**4 / (120 * hauling.piece.modulus * IY)
    c, y, ei = 22**2 / (32.174 * 120) + 0.02 * 2 * 30 / 9, 60, 0.6 * 2 / 3 + 1
    assert hauling.tilt == approx((5000 * 0.06 + 9 * (ei + c * z0 + c * y)) / (5000 - 9 * (y + z0)), rel=1e-5)
    angle = 0.06 + 9 * (36 - 24 * 0.06 - c * (24 + 0.06 * 36)) / 5000
    acting = 9 * (z0 * (angle + c) * (1 + 2.5 * angle) + y * angle + ei + c * y)
    assert hauling.fs_rollover == approx(5000 * (angle - 0.06) / acting, rel=1e-5)


def test_a_piece_with_no_prestress_is_checked_for_stripping():
    result = beam(rows=[])
    tension = check(result, "handling.tension")
    assert (tension.value, tension.limit) == approx((-1.5 * W * (0.2071 * L) ** 2 / 2 / S, -0.24 * 2 / 1.5), rel=1e-3)
    assert result.handling.device_load == approx(1.5 * 4.5)
    assert result.ok and result.release is None


def test_a_pile_stays_on_the_bed_and_hangs_from_equalised_points():
    result = beam(
        section={"shape": "square-pile", "width": "12 in"},
        length="60 ft",
        rows=[{"count": 2, "height": "3 in"}, {"count": 2, "height": "9 in"}],
        handling={"points": ["10 ft", "30 ft", "50 ft"], "suction": False},
    )
    squeeze = 200 / (1 + N * APS / 144) * APS / 144
    assert (result.camber.release, result.release.stresses.compression.value) == approx((0, squeeze))
    tension = check(result, "handling.tension")
    assert min(station.moment for station in result.handling.stations) == approx(-0.0125 * 120**2 / 2)
    assert tension.limit == approx(-0.158 * 2)


@pytest.mark.parametrize(
    ("spec", "kind", "factor"),
    [("aashto-lrfd", {}, 0.24 * 0.9), ("caltrans", {"aggregate": "sand-lightweight"}, 0.20), ("caltrans", {}, 0.17)],
)
def test_lightweight_concrete_ruptures_sooner(spec, kind, factor):
    result = beam(spec=spec, concrete=CONCRETE | {"unit_weight": "120 pcf"} | kind, lifting={"overhang": "2 ft"})
    assert result.lifting.piece.rupture == approx(2 * factor)


def test_dunnage_set_in_from_the_ends_puts_more_tension_in_the_top():
    assert beam(storage={"age": "30 d"}).dunnage is None
    top = P / A - P * 8 / S - W * 96**2 / 2 / S
    tension = check(beam(storage={"age": "30 d", "dunnage": "8 ft"}), "storage.tension")
    assert tension.value == approx(top) and tension.failed


def test_cutting_temporary_strands_raises_the_camber():
    rows = [{"count": 4, "height": "4 in"}, {"count": 2, "height": "22 in", "temporary": True}]
    result = beam(rows=rows, concrete=CONCRETE, storage={"age": "61 d"})
    force = 2 * 0.153 * (result.prestress.after_release - result.storage.losses.total)
    rise = force * 10 * (L**2 / 8 - 30**2 / 6) / (120_000 * 0.15**2 * 6**0.33 * IX)
    assert result.as_json()["camber"]["rise_on_cutting"] == approx(rise)
