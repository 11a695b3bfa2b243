"""The stability formulas written out a second time, one number at a time, on the gross section."""

import math
from dataclasses import replace

from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from design.engine import parse_mark
from tests.design.engine.girders import checked, girders, quick


def longhand(data, stage, **move):
    """The mark with equal overhangs and everything measured, and its numbers at midspan."""
    mark = parse_mark(data | {"spec": "aashto-lrfd"})
    force = 175 * mark.strand_area
    fixed = {"right_overhang": None, "strength": 7, "prestress": force, "camber": 2, "sweep": 1, "placement": 0.5}
    mark = replace(mark, **{stage: replace(getattr(mark, stage), **fixed, **move)})
    s, length, a, w = mark.section, mark.length, getattr(mark, stage).overhang, mark.line_weight
    span, modulus = length - 2 * a, 120_000 * 0.150**2 * 7**0.33
    e = s.y_bottom - sum(row.count * row.height for row in mark.rows) / mark.strand_count
    offset = (span / length) ** 2 - 1 / 3
    z0 = w / (12 * modulus * s.iy * length) * (0.1 * span**5 - a**2 * span**3 + 3 * a**4 * span + 1.2 * a**5)
    moment = w * (span**2 / 8 - a**2 / 2)

    def cracking_moment(sagging, thrust=0.0):
        """Sideways, at whichever corner cracks first."""
        tips = [(y - s.y_bottom, 2 * abs(x)) for x, y in s.outline]
        direct = [((force + thrust) / s.area + (sagging - force * e) * y / s.ix, b) for y, b in tips]
        return min((0.24 * math.sqrt(7) + stress) * s.iy / (b / 2) for stress, b in direct)

    result = getattr(checked(mark), stage)
    assume(result.stable and s.family == "girder")
    middle = min(result.stations, key=lambda station: abs(station.x - length / 2))
    return mark, result, middle, (span, modulus, offset, z0, moment, cracking_moment)


@quick
@given(girders(), st.floats(0, 1e-4), st.sampled_from([0, 0.2]))
def test_hanging(data, wind, impact):
    mark, result, middle, (span, modulus, offset, z0, moment, cracks_at) = longhand(
        data, "lifting", wind=wind, impact=impact
    )
    s, weight = mark.section, mark.weight
    yr, yw, blown = s.y_top - offset * 2, s.depth / 2 - offset * 2, wind * s.depth * mark.length
    thrust, arc = weight / (2 * math.tan(math.radians(mark.lifting.cable_angle))), (span / mark.length) ** 2
    cracking, failure = [], []
    for i in (1 - impact, 1, 1 + impact):
        for side in (1, -1):
            m = 1 / (1 - i * thrust * span**2 / (math.pi**2 * modulus * s.iy))
            z, e0, zw = m * i * z0, m * (offset + 0.5), side * m * z0 * blown / weight
            ew = side * blown * yw / (i * weight)
            standing = side * moment * blown / weight + thrust * (m * 0.5 * (1 - arc) + (e0 + zw) * arc)
            if e0 + zw - ew < 0:  # The wind tips it the other way: look at it in a mirror.
                e0, zw, ew, standing = -e0, -zw, -ew, -standing
            e, capacity = e0 + zw - ew, cracks_at(i * (moment + thrust * yr), i * thrust)
            angle = min(max(capacity - standing, 0) / (i * moment + thrust * z), 0.4)
            cracking.append(yr * angle / (z * angle + e))
            angle = min(math.sqrt(e / (2.5 * z)), 0.4)
            failure.append(yr * angle / ((1 + 2.5 * angle) * (z * angle + zw) + e0 - ew))
    assert (middle.fs_cracking, result.fs_failure) == approx((min(cracking), min(failure)), rel=1e-6)


@quick
@given(girders(), st.floats(0, 1e-4))
def test_on_a_truck(data, wind):
    mark, result, middle, (_, _, offset, sag, moment, cracks_at) = longhand(data, "hauling", wind=wind)
    s, k, blown = mark.section, 40_500, wind * mark.section.depth * mark.length
    y, ei = 72 - 24 + s.y_bottom + offset * 2, offset + 0.5
    turning = (10 * 5280 / 3600) ** 2 / (32.174 * 200)
    tilts, cracking, rollover = [], [], []
    for i, slope, turn in ((0.8, 0.02, 0), (1, 0.02, 0), (1.2, 0.02, 0), (1, 0.06, turning)):
        weight, z0 = i * mark.weight, i * sag
        c = turn + blown / weight
        overturning = turn * weight * y + blown * (y - s.y_bottom + s.depth / 2)
        tilts.append((k * slope + weight * (ei + c * z0) + overturning) / (k - weight * (y + z0)))
        cracks = min(cracks_at(i * moment) / (i * moment) - c, 0.4)
        lifts = min(slope + (weight * (36 - 24 * slope) - c * weight * (24 + 36 * slope)) / k, 0.4)
        for found, angle, softer in ((cracking, cracks, 1), (rollover, lifts, 1 + 2.5 * lifts)):
            acting = weight * (z0 * (angle + c) * softer + y * angle + ei) + overturning
            found.append(k * (angle - slope) / acting if angle > slope else 0)
    assert (result.tilt, middle.fs_cracking, result.fs_rollover) == approx(
        (max(tilts), min(cracking), min(rollover)), rel=1e-4
    )
