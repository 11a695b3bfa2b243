"""The as-built mechanics, against the manual's hauling example and hand calculations."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from castline.demo.designs import BULB_TEE
from core.errors import BadInput
from design import engine, specs
from qc.holds import calc

SPEC = specs.load("pci-bdm")
GIRDER = engine.parse_mark(BULB_TEE)
FOUND = calc.Found(force_share=1.0, release_strength=6.0, strength=7.0, camber=3.0, sweep=0.5)


def by_id(checks):
    return {check.id: check for check in checks}


def test_with_nothing_measured_it_is_the_design():
    designed = by_id(engine.check_mark(GIRDER, SPEC).checks)
    built = [
        *calc.at_release(GIRDER, calc.Found(), SPEC),
        *calc.on_the_truck(GIRDER, calc.Found(), GIRDER.hauling, SPEC),
    ]
    assert len(built) > 12 and all(check == designed[check.id] for check in built)


def test_a_low_break_moves_the_limit_at_release():
    # BDM 9.4 has 3.313 ksi at the harp point, so 0.6 of 5.8 ksi holds and 0.6 of 5.3 does not.
    good, low = (by_id(calc.at_release(GIRDER, calc.Found(release_strength=f), SPEC)) for f in (5.8, 5.3))
    assert good["release.compression"].value == approx(3.313, abs=0.02) and good["release.compression"].passed
    assert low["release.compression"].high == approx(3.18) and low["release.compression"].failed


def test_two_strands_missing_from_the_bottom_row_by_hand():
    """BDM 8.6.7.1 and P/A + P·e/Sb − M/Sb at the harp point, with the manual's properties of the BT-72."""
    area, inertia, y_bottom, n, w = 767, 545_894, 36.60, 28_500 / 4617, 0.799 / 12
    steel, e = 46 * 0.153, y_bottom - (10 * 2 + 12 * 4 + 8 * 6 + 4 * 8 + 2 * 90) / 46
    stress = (202.5 + n * w * 1452**2 / 8 * e / inertia) / (1 + n * steel * (1 / area + e**2 / inertia))
    bottom = stress * steel / area + (stress * steel * e - w * 582 * (1452 - 582) / 2) * y_bottom / inertia
    tried = calc.at_release(calc.without_strands(GIRDER, {1: 2}), calc.Found(), SPEC)
    assert by_id(tried)["release.compression"].value == approx(bottom, abs=0.005)


@pytest.mark.parametrize("missing", [{11: 1}, {1: 13}, {1: 0}, dict(enumerate((r.count for r in GIRDER.rows), 1))])
def test_strands_that_are_not_there_cannot_be_missing(missing):
    with pytest.raises(BadInput):
        calc.without_strands(GIRDER, missing)


def test_camber_follows_the_supports_by_hand():
    """Midspan drops w·l²·(5·l² − 24·a²)/384EI below the supports, and the tips rise w·a·(l³ − 6·a²·l − 3·a³)/24EI."""
    w, length, a = GIRDER.line_weight, 1452, 96
    stiffness, span = 33_000 * 0.15**1.5 * 7**0.5 * GIRDER.section.ix, 1452 - 2 * a
    moved = w * span**2 * (5 * span**2 - 24 * a**2) / 384 + w * a * (span**3 - 6 * a**2 * span - 3 * a**3) / 24
    assert calc.camber_on(GIRDER, FOUND, SPEC, (a, a)) == approx(
        3 + (5 * w * length**4 / 384 - moved) / stiffness, 1e-3
    )
    assert calc.camber_on(GIRDER, replace(FOUND, dunnage=a), SPEC, (a, a)) == approx(3)


def test_the_greatest_slope_against_rollover_by_hand():
    """A short girder on a soft rig rolls the rig before it cracks. BDM 8.10.1.2-4 and -5, solved for FS = 1.5."""
    short = engine.parse_mark(
        {key: BULB_TEE[key] for key in ("mark", "section", "concrete", "strand")}
        | {"length": "50 ft", "rows": [{"count": 6, "height": "2 in"}, {"count": 2, "height": "70 in"}]}
    )
    haul, found = engine.Hauling(overhang=0, roll_stiffness=10_000), replace(FOUND, camber=0.0)
    r, y, offset = 10_000 / short.weight, 72 - 24 + 36.6, 0.5 * 2 / 3 + 1
    z = short.line_weight * 600**4 / (120 * 33_000 * 0.15**1.5 * 7**0.5 * short.section.iy)

    def factor(slope):
        tilt = (36 - 24 * slope) / r + slope
        return r * (tilt - slope) / (z * (1 + 2.5 * tilt) * tilt + offset + y * tilt)

    by_hand = max(step for step in range(300) if factor(step / 1000) >= 1.5) / 1000
    slope = calc.greatest_slope(short, found, haul, SPEC)
    assert (slope.greatest, slope.governed_by) == (by_hand, "Factor of safety against rollover in hauling")


@settings(derandomize=True, max_examples=12, deadline=None)
@given(stiffness=st.floats(8_000, 90_000), sweep=st.floats(0, 3), overhang=st.floats(12, 100))
def test_the_load_holds_on_its_greatest_slope_and_on_none_steeper(stiffness, sweep, overhang):
    haul, found = engine.Hauling(overhang=overhang, roll_stiffness=stiffness), replace(FOUND, sweep=sweep)

    def holds(slope):
        on = replace(haul, superelevation=slope, crown_slope=min(slope, 0.02))
        return all(check.passed for check in calc.on_the_truck(GIRDER, found, on, SPEC))

    greatest = calc.greatest_slope(GIRDER, found, haul, SPEC).greatest
    assert greatest is None or (holds(greatest) and holds(greatest / 2))
    assert not any(holds((greatest or -0.001) + more) for more in (0.001, 0.02))


def test_the_owners_approval_does_not_follow_supports_further_in():
    approved = replace(GIRDER.hauling, overhang=60, owner_approved=True)
    wsdot = specs.load("wsdot")
    assert "hauling.overhang" not in by_id(calc.on_the_truck(GIRDER, FOUND, calc.moved(approved, (48, 60)), wsdot))
    assert by_id(calc.on_the_truck(GIRDER, FOUND, calc.moved(approved, (48, 72)), wsdot))["hauling.overhang"].failed


def test_a_pile_on_three_supports_is_checked_on_them_and_has_no_slope():
    import tomllib
    from pathlib import Path

    pile = engine.parse_mark(tomllib.loads(Path("examples/marks/pile-si.toml").read_text()))
    haul, found = replace(calc.designed_haul(pile), max_weight=20), calc.Found()
    checks = by_id(calc.on_the_truck(pile, found, haul, SPEC))
    assert checks["hauling.tension"].passed and checks["hauling.weight"].failed
    assert by_id(calc.on_the_truck(pile, found, calc.moved(haul, (400, 400)), SPEC))["hauling.tension"].failed
    assert calc.greatest_slope(pile, found, haul, SPEC) is None
