"""Made-up casts for the tests."""

from dataclasses import replace

from design.specs import load
from plant.resources.calc import fit_curve
from plant.stressing.calc import Bed, Capacity, Piece, Seating, SheetPlan, Strand, Tensioning, work_sheet

FAHRENHEIT = 5 / 9
SINGLE_JACK = fit_curve([(0.25, 2), (2.5, 20), (5, 40)])  # a ram of 8 in²
GANG_JACK = fit_curve([(0.05, 10), (5, 1000), (10, 2000)])  # 200 in²


def strands(rows, *, force=30.9825, area=0.153, modulus=28500):
    """Rows of (count, height, end height), numbered from the left, 2 in apart."""
    places = [(2 * n - count + 1, height, end) for count, height, end in rows for n in range(count)]
    return tuple(
        Strand(number=n, lateral=x, height=y, end_height=end, force=force, pack="A", area=area, modulus=modulus)
        for n, (x, y, end) in enumerate(places, 1)
    )


def bulb_tees(*, method="single", harped="before", **bed):
    """Three girders of BDM example 9.4 in a 400 ft bed. Strands 37 to 48 are harped."""
    rows = [(12, 2, 2), (12, 4, 4), (8, 6, 6), (4, 8, 8), *((2, y, y + 50) for y in range(10, 22, 2))]
    equipment = Bed(
        kind="abutment",
        length=4800,
        force_capacity=2000,
        overturning_capacity=72000,
        soffit_height=12,
        hold_down=Capacity(per_strand=4, total=48),
        hold_up=Capacity(per_strand=4, total=48),
        seating=Seating(dead_end=1 / 8, live_end=3 / 8, splice=1 / 8, anchor_rod=3 / 16, lock_off=1 / 8),
        shortening=0.25,
    )
    return SheetPlan(
        bed=replace(equipment, **bed),
        pieces=tuple(
            Piece(label=f"G{n + 1}", start=150 + 1500 * n, length=1452, harp_point=582, weight=96.7) for n in range(3)
        ),
        strands=strands(rows),
        tensioning=Tensioning(method=method, initial_force=3, harped=harped),
        curve=SINGLE_JACK if method == "single" else GANG_JACK,
    )


def slab(count=10, *, length=4800, force=30, method="single", **bed):
    """Straight strands with A·E = 4,800 kip, so that k is 1 kip/in in a 400 ft bed. The bed is 90% full."""
    plain = {"seating": Seating(), "shortening": 0, "length": length}
    return replace(
        bulb_tees(method=method, **(plain | bed)),
        pieces=(Piece(label="S1", start=0, length=0.9 * length, weight=50),),
        strands=strands([(count, 2, 2)], force=force, area=0.16, modulus=30000),
    )


def work(plan, spec="aashto-lrfd"):
    return work_sheet(plan, load(spec))


def not_passed(checks):
    return {check.id: check.status for check in checks if not check.passed}
