"""Follow a sheet in a simulated bed: springs, chucks that seat, a bed that shortens, steel that warms.

The simulation takes only gauge readings and the order from the sheet, and uses none of its formulas.
"""

import math
from dataclasses import replace
from itertools import pairwise

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from plant.stressing.calc import Bridle, Piece, Seating, Tensioning
from tests.plant.stressing.calc.plans import FAHRENHEIT, bulb_tees, strands, work

EXPANSION = 6.5e-6  # of steel, per °F
RAM = {"single": 8, "gang": 200}


class Rig:
    def __init__(self, plan):
        self.plan = plan
        self.give = plan.bed.shortening / sum(s.force for s in plan.strands)
        self.stiffness, self.detour = {}, {}
        self.drawn = {}  # how far each gripped strand would be stretched in a rigid bed
        for s in plan.strands:
            path = [(0, s.end_height)]
            for p in plan.pieces:
                path += [(p.start, s.end_height), (p.start + p.harp_point, s.height)]
                path += [(p.end - p.harp_point, s.height), (p.end, s.end_height)]
            along = sum(math.dist(a, b) for a, b in pairwise([*path, (plan.bed.length, s.end_height)]))
            length = along if plan.tensioning.harped == "before" else plan.bed.length
            self.detour[s.number] = along - length
            bridle = plan.tensioning.bridle
            lead, lead_give = (bridle.length, bridle.length / bridle.area / bridle.modulus) if bridle else (0, 0)
            self.stiffness[s.number] = 1 / ((length - lead) / s.area / s.modulus + lead_give)

    def forces(self):
        rigid = sum(self.stiffness[n] * drawn for n, drawn in self.drawn.items())
        shortening = self.give * rigid / (1 + self.give * sum(self.stiffness[n] for n in self.drawn))
        return {n: self.stiffness[n] * (drawn - shortening) for n, drawn in self.drawn.items()}

    def move(self, numbers, distance):
        for n in numbers:
            self.drawn[n] = self.drawn.get(n, 0) + distance

    def jack(self, numbers, force):
        """Stroke the ram until the load is reached, and say how far it went."""
        self.move(numbers, 0)
        before = sum(self.forces()[n] for n in numbers)
        self.move(numbers, 1)
        stroke = (force - before) / (sum(self.forces()[n] for n in numbers) - before)
        self.move(numbers, stroke - 1)
        return stroke

    def pull(self, numbers, target):
        seating, tensioning = self.plan.bed.seating, self.plan.tensioning
        gang, ram = tensioning.method == "gang", RAM[tensioning.method]
        for _ in range(3):
            for n in numbers:
                self.jack([n], target.initial_gauge * ram / len(numbers))
        slip = seating.dead_end + tensioning.splices * seating.splice
        self.move(numbers, -slip - (seating.live_end + seating.anchor_rod if gang else 0))
        gross = self.jack(numbers, target.gauge * ram)
        back = seating.lock_off if gang else seating.live_end
        self.move(numbers, -back)
        return gross, gross - back

    def finish(self, warming):
        warmed = 0 if self.plan.bed.kind == "self-stressing" else sum(piece.length for piece in self.plan.pieces)
        for n, detour in self.detour.items():
            self.move([n], detour - EXPANSION * warming * warmed)
        return self.forces()


@st.composite
def plans(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    length, count = 12 * draw(st.integers(150, 600)), draw(st.integers(1, 3))
    each = 0.85 * length / count
    rows = [(draw(st.integers(8, 14)), 2, 2), (pick(0, 4, 6), 4, 4 + pick(10, 20))]
    second_pack = pick(0, 3, 6)
    steel = [
        replace(s, pack="B", area=0.154, modulus=28900) if s.number <= second_pack else s
        for s in strands(rows, force=pick(29, 30))
    ]
    bridle = pick(None, Bridle(length=0.04 * length, area=0.217, modulus=28600))
    method = pick("single", "gang")
    plan = bulb_tees(
        method=method,
        kind=pick("abutment", "strutted", "self-stressing"),
        length=length,
        shortening=pick(0, 0.25, 0.75, 1.5),
        seating=Seating(**{name: pick(0, 1 / 8, 3 / 8) for name in Seating.__slots__}),
    )
    return replace(
        plan,
        pieces=tuple(
            Piece(label=str(n), start=(0.05 + 0.9 * n / count) * length, length=each, harp_point=0.4 * each, weight=60)
            for n in range(count)
        ),
        strands=tuple(steel),
        tensioning=Tensioning(
            method=method, initial_force=3, harped=pick("before", "after"), splices=pick(1, 2), bridle=bridle
        ),
    )


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(plans(), st.sampled_from([0, 0, -30, 25, 45]))
def test_following_the_sheet_leaves_the_design_force(plan, warming):
    sheet, rig = work(plan), Rig(plan)
    row = sheet.row(warming * FAHRENHEIT)
    assume(sheet.ok and row.ok)
    pulls = {}
    for n in sheet.order:
        pulls.setdefault(sheet.group_of(n).gang or -n, []).append(n)
    for numbers in pulls.values():
        targets = [row.targets[sheet.group_of(n).number - 1] for n in numbers]
        measured = rig.pull(numbers, targets[0])
        # The sheet counts a strand's whole share of the shortening, though a part comes before the mark or with
        # deflecting, and the bed springs back a little as the strand seats.
        outside = sum(0.25 * 30 + rig.stiffness[n] * rig.detour[n] for n in numbers)
        slack = 0.001 + rig.give * outside
        for target in targets:
            assert measured == approx((target.gross_elongation, target.net_elongation), abs=slack)

    left = rig.finish(warming)
    by_deflecting = rig.give * sum(rig.stiffness[n] * detour for n, detour in rig.detour.items())
    for group in sheet.groups:
        # The BDM's 1% for 10 °F is a round figure for steel's expansion; the bed's own rebound is of second order.
        slack = 0.002 + 0.08 * abs(row.targets[group.number - 1].thermal_force)
        slack += group.stiffness * (0.1 * plan.bed.shortening + by_deflecting)
        assert [left[n] for n in group.strands] == approx(group.forces_left, abs=slack)
        assert all(abs(left[n] - group.design_force) <= 0.05 * group.design_force + slack for n in group.strands)
    assert sum(left.values()) == approx(sum(s.force for s in plan.strands), rel=0.01)
