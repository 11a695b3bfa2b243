"""What must hold for any girder."""

import json
import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design import specs
from design.engine import Measured, check_mark, parse_mark
from tests.design.engine.girders import checked, girders, quick

LRFD = specs.load("aashto-lrfd")
EXAMPLE = Path(__file__).parents[3] / "examples" / "marks" / "bulb-tee.toml"


def example():
    return parse_mark(tomllib.loads(EXAMPLE.read_text(encoding="utf-8")))


def leaves(value):
    if isinstance(value, dict | list):
        return [leaf for item in (value.values() if isinstance(value, dict) else value) for leaf in leaves(item)]
    return [value]


@quick
@given(girders())
def test_si_and_us_input_agree(data):
    units = {"in": (25.4, "mm"), "ft": (0.3048, "m"), "ksi": (6.894757293168, "MPa"), "in2": (645.16, "mm2"),
             "pcf": (16.01846337396, "kg/m3"), "mph": (1.609344, "km/h")}  # fmt: skip

    def metric(found):
        size, unit = units[found[2]]
        return f'"{float(found[1]) * size:.12g} {unit}"'

    in_si = json.loads(re.sub(rf'"([\d.]+) ({"|".join(units)})"', metric, json.dumps(data)))
    assert "ksi" not in json.dumps(in_si)
    us, si = (leaves(checked(parse_mark(each)).as_json()) for each in (data, in_si))
    assert si == [approx(leaf, rel=1e-6, abs=1e-6) if isinstance(leaf, float) else leaf for leaf in us]


@quick
@given(girders())
def test_gross_and_transformed_sections_agree(data):
    mark = parse_mark(data)
    transformed = replace(LRFD, rules={**LRFD.rules, "release.section": specs.Rule("transformed", "")})
    gross, other = check_mark(mark, LRFD).release, check_mark(mark, transformed).release
    peak = gross.stresses.compression.value
    for one, two in zip(gross.stations, other.stations, strict=True):
        assert two[1:3] == approx(one[1:3], abs=peak * (0.02 if one.x == mark.length / 2 else 0.05))


def deflected(x, moment, stiffness):
    """By integrating curvature twice; downward from the chord."""
    step = x[1] - x[0]
    shape = -np.cumsum(np.cumsum(moment)) * step**2 / stiffness
    return shape - shape[0] - (shape[-1] - shape[0]) * x / x[-1]


@quick
@given(girders())
def test_closed_forms_agree_with_numerical_integration(data):
    mark = parse_mark(data)
    result, section, w, length = checked(mark), mark.section, mark.line_weight, mark.length
    prestress, x = result.prestress, np.linspace(0, length, 20_001)
    end = np.minimum(x, length - x)
    below = sum(r.count * (section.y_bottom - np.interp(end, [0, mark.harp_point], [r.end_height, r.height]))
                for r in mark.rows)  # fmt: skip
    moment = below * mark.strand.area * prestress.after_release * np.minimum(end / prestress.transfer_length, 1)
    stiffness = prestress.modulus * section.ix
    assert result.camber.prestress == approx(deflected(x, moment, stiffness)[10_000], rel=1e-3)
    assert result.camber.self_weight == approx(5 * w * length**4 / (384 * stiffness))

    a = result.lifting.piece.overhang
    shape = deflected(x, w * length / 2 * np.maximum(end - a, 0) - w * end**2 / 2, prestress.modulus * section.iy)
    z0 = shape.mean() - np.interp([a, length - a], x, shape).mean()
    assert result.lifting.piece.lateral_sag == approx(z0, rel=2e-3)
    weightless = parse_mark(data | {"point_loads": [{"at": "9 ft", "weight": 0}]})
    assert checked(weightless).lifting.piece.lateral_sag == approx(result.lifting.piece.lateral_sag)

    hauling, angles = result.hauling, np.linspace(0, 0.4, 4001)
    case, piece, y = hauling.cases[-1], hauling.piece, hauling.mass_height
    sag = piece.lateral_sag * (angles + case.share) * (1 + 2.5 * angles)
    acting = mark.weight * (sag + y * (angles + case.share) + piece.eccentricity)
    assert case.fs_failure == approx((40_500 * (angles - 0.06) / acting).max(), rel=1e-4)


WORSE = [("lifting", "sweep", 3), ("lifting", "wind", 2e-4), ("hauling", "sweep", 5), ("hauling", "wind", 2e-4),
         ("hauling", "superelevation", 0.12), ("hauling", "crown_slope", 0.12)]  # fmt: skip


@pytest.mark.parametrize(("stage", "key", "most"), WORSE)
@settings(quick, max_examples=20)
@given(girders(), st.floats(0, 1), st.floats(0, 1))
def test_more_sweep_wind_or_slope_never_raises_a_factor(stage, key, most, data, one, other):
    mark, factors = parse_mark(data), []
    for share in sorted((one, other)):
        result = checked(replace(mark, **{stage: replace(getattr(mark, stage), **{key: share * most})}))
        factors.append(np.array([check.value for check in result.checks if check.id.startswith(f"{stage}.fs_")]))
    assert (factors[1] <= factors[0] + 1e-9).all() and (factors[1] >= 0).all()


@settings(quick, max_examples=80)
@given(girders())
def test_the_lowest_release_strength_passes_and_one_percent_less_does_not(data):
    mark = parse_mark(data)

    def passes(strength):
        return checked(replace(mark, measured=Measured(release_strength=strength))).release.ok

    lowest = checked(mark).release.required_strength
    if lowest is None:
        assert not any(passes(strength) for strength in (3, 5, 8, 12, 19))
    else:
        assert passes(lowest)
        assert lowest == 1 or not passes(0.99 * lowest)


@pytest.mark.parametrize(
    ("stage", "change"),
    [("lifting", {"roll_axis_height": -30}), ("lifting", {"cable_angle": 2}), ("hauling", {"roll_stiffness": 8000})],
)
def test_no_stable_equilibrium_gives_a_failed_check_that_says_so(stage, change):
    mark = example()
    result = checked(replace(mark, **{stage: replace(getattr(mark, stage), **change)}))
    failed = {check.id: check for check in result.checks if check.failed}
    assert "no stable equilibrium" in failed[f"{stage}.equilibrium"].note
    assert failed[f"{stage}.fs_cracking"].value == result.as_json()[stage]["fs_failure"] == 0
    assert result.working()[stage.title()] and not result.ok


def test_the_example_passes_with_its_sweep_at_tolerance_and_its_strands_two_percent_high():
    mark = example()
    built = replace(mark, measured=Measured(strand_stress=1.02 * 202.5), lifting=replace(mark.lifting, sweep=121 / 80))
    assert checked(built).ok
    assert checked(built).prestress.force > 1.019 * checked(mark).prestress.force


def test_a_measured_strength_is_not_judged_as_a_specified_one():
    result = checked(replace(example(), spec="adot", measured=Measured(release_strength=8.2)))
    assert next(check for check in result.checks if check.id == "concrete.release_strength").passed
    assert result.release.stresses.compression_limit == approx(0.6 * 8.2)


@settings(quick, max_examples=150)
@given(
    st.sampled_from(specs.names()),
    st.sampled_from([-1, 0, 0.5, 2, 40, math.nan]) | st.floats(0, 12),
    st.sampled_from([0, 400, math.nan]) | st.floats(150, 230),
    st.sampled_from([math.nan]) | st.floats(-200, 200),
    st.sampled_from([math.nan]) | st.floats(-30, 30),
)
def test_no_measurement_raises_and_a_bad_one_never_passes(spec, strength, stress, camber, sweep):
    mark, built = example(), {"strength": strength, "camber": camber, "sweep": sweep}
    result = checked(
        replace(mark, spec=spec, measured=Measured(strand_stress=stress, release_strength=strength),
                lifting=replace(mark.lifting, **built), hauling=replace(mark.hauling, **built))
    )  # fmt: skip
    json.dumps(result.as_json(), allow_nan=False)
    assert result.working()
    assert len({check.id for check in result.checks}) == len(result.checks)
    assert all(check.value >= 0 for check in result.checks if ".fs_" in check.id and check.value is not None)
    if strength < 2 or math.isnan(strength + stress + camber + sweep):
        assert not result.ok
