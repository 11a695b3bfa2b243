"""Working out a pull, with each correction on a line of its own (BDM 3.3.2.6 and 3.3.2.7).

Movement before the jack is locked off only adds to the elongation. Movement after it loses force, and is made up by
overpull.
"""

import math
from statistics import fmean

from core.units import Measure
from core.working import Step, Term
from design.specs import Profile
from plant.stressing.calc.plan import BedKind, Method
from plant.stressing.calc.pull import THERMAL_STEP, Pull, PullResult, corrected_difference, thermal_force_per_degree

FORCE, MOVEMENT, STIFFNESS = Measure.FORCE, Measure.FINE_LENGTH, Measure.STIFFNESS


def work_pull(pull: Pull, spec: Profile) -> PullResult:
    k, initial = pull.stiffness, pull.tensioning.initial_force
    p: Term = ("P", pull.force, FORCE)
    p0: Term = ("P0", initial, FORCE)
    stiffness: Term = ("k", k, STIFFNESS)
    seating = final_seating(pull)

    basic = (pull.force - initial) / k
    thermal = _thermal(pull, spec)
    corrections = [thermal, *_overpulls(pull, seating)]
    jack = pull.force + sum(step.value for step in corrections)
    elastic = (jack - initial) / k
    movements = _movements(pull)
    gross = elastic + sum(step.value for step in movements)
    net = gross - seating.value
    mean = fmean(pull.later_shortening)
    left = tuple(pull.force + pull.shared_stroke + k * (mean - later) for later in pull.later_shortening)
    friction = _friction(pull, jack, spec)

    pj: Term = ("Pj", jack, FORCE)
    steps = (
        *_stiffness(pull),
        Step("Δb", "Basic elongation", basic, MOVEMENT, "(P − P0)/k", (p, p0, stiffness), "BDM 3.3.2.6"),
        *corrections,
        Step("Pj", "Jack force", jack, FORCE, " + ".join(["P", *(step.symbol for step in corrections)]), (p,)),
        Step("Δj", "Stretch of the strand at the jack force", elastic, MOVEMENT, "(Pj − P0)/k", (pj, p0, stiffness)),
        *movements,
        Step(
            "Δg",
            "Gross elongation, read before seating",
            gross,
            MOVEMENT,
            " + ".join(["Δj", *(step.symbol for step in movements)]),
        ),
        Step(
            "Δn",
            "Net elongation, read after seating",
            net,
            MOVEMENT,
            f"Δg − {seating.symbol}",
            ((seating.symbol, seating.value, MOVEMENT),),
        ),
        *_left(pull, left),
        *friction,
    )
    return PullResult(
        basic_elongation=basic,
        thermal_force=thermal.value,
        jack_force=jack,
        gross_elongation=gross,
        net_elongation=net,
        forces_left=left,
        dead_end_force=friction[0].value if friction else None,
        steps=steps,
    )


def _stiffness(pull: Pull) -> list[Step]:
    steps = []
    terms: tuple[Term, ...] = (
        ("A", pull.area, Measure.STEEL_AREA),
        ("E", pull.modulus, Measure.MODULUS),
        ("L", pull.length, Measure.SPAN),
    )
    if pull.legs:
        legs: list[Term] = []
        for leg in pull.legs:
            legs += ("legs", leg.count, Measure.COUNT), ("run", leg.run, Measure.SPAN), ("rise", leg.rise, MOVEMENT)
        formula = "Σ(√(run² + rise²) − run)"
        steps.append(Step("δh", "Length added by harping", pull.stretch, MOVEMENT, formula, tuple(legs)))
        if not pull.deflected_after:
            bed: Term = ("bed", pull.bed_length, Measure.SPAN)
            steps.append(Step("L", "Length along the strand", pull.length, Measure.SPAN, "bed + δh", (bed,)))
    formula = "A·E/L"
    if bridle := pull.tensioning.bridle:
        formula = "1/((L − Lb)/(A·E) + Lb/(Ab·Eb))"
        terms += (
            ("Lb", bridle.length, Measure.SPAN),
            ("Ab", bridle.area, Measure.STEEL_AREA),
            ("Eb", bridle.modulus, Measure.MODULUS),
        )
    label = "Stiffness of strand and bridle" if bridle else "Stiffness of the strand"
    return [*steps, Step("k", label, pull.stiffness, STIFFNESS, formula, terms, "BDM 3.3.2.6")]


def _thermal(pull: Pull, spec: Profile) -> Step:
    if pull.bed_kind == BedKind.SELF_STRESSING:
        return Step("Ft", "Temperature: none on a self-stressing form", 0.0, FORCE, clause="BDM 3.3.2.7.5")
    threshold = spec.number("stressing.thermal_threshold")
    difference: Term = ("ΔT", pull.temperature_difference, Measure.TEMPERATURE_CHANGE)
    if not corrected_difference(pull.temperature_difference, threshold):
        terms = (difference, ("threshold", threshold, Measure.TEMPERATURE_CHANGE))
        clause = spec.clause("stressing.thermal_threshold")
        return Step("Ft", "Temperature: none below the threshold", 0.0, FORCE, "", terms, clause)
    return Step(
        "Ft",
        "Temperature, concrete less strand",
        thermal_force_per_degree(pull, spec) * pull.temperature_difference,
        FORCE,
        "P·r·(ΔT/ΔTr)·u",
        (
            ("P", pull.force, FORCE),
            ("r", spec.number("stressing.thermal_rate"), Measure.PERCENT),
            difference,
            ("ΔTr", THERMAL_STEP, Measure.TEMPERATURE_CHANGE),
            ("u", 100 * pull.bed_in_use, Measure.PERCENT),
        ),
        spec.clause("stressing.thermal_rate"),
    )


def final_seating(pull: Pull) -> Step:
    """What the strand gives back as the jack lets go."""
    if pull.tensioning.method == Method.GANG:
        return Step("δo", "lock-off seating", pull.seating.lock_off, MOVEMENT, clause="BDM 3.3.2.7.4")
    return Step("δl", "live-end seating", pull.seating.live_end, MOVEMENT, clause="BDM 3.3.2.7.4")


def _overpulls(pull: Pull, seating: Step) -> list[Step]:
    k = pull.stiffness

    def force(symbol: str, label: str, name: str, movement: float, clause: str, sign: int = 1) -> Step:
        terms = (("k", k, STIFFNESS), (name, movement, MOVEMENT))
        return Step(symbol, label, sign * k * movement, FORCE, f"{'−' if sign < 0 else ''}k·{name}", terms, clause)

    steps = [force("Fs", f"Overpull for {seating.label}", seating.symbol, seating.value, seating.clause)]
    if later := fmean(pull.later_shortening):
        steps.append(force("Fb", "Overpull for the bed's mean shortening afterwards", "Sm", later, "BDM 3.3.2.7.3"))
    if pull.deflected_after:
        steps.append(force("Fh", "Underpull for deflecting afterwards", "δh", pull.stretch, "BDM 3.3.2.7.6", -1))
    if pull.shared_stroke:
        steps.append(Step("Fg", "Share of one stroke with unlike strands", pull.shared_stroke, FORCE))
    return steps


def _movements(pull: Pull) -> list[Step]:
    seating, splices = pull.seating, pull.tensioning.splices
    steps = [Step("δd", "Dead-end seating", seating.dead_end, MOVEMENT, clause="BDM 3.3.2.7.1")]
    if splices:
        terms = (("n", splices, Measure.COUNT), ("δ", seating.splice, MOVEMENT))
        steps.append(Step("δs", "Splice seating", splices * seating.splice, MOVEMENT, "n·δ", terms, "BDM 3.3.2.7.1"))
    if pull.tensioning.method == Method.GANG:
        steps.append(Step("δl", "Live-end seating", seating.live_end, MOVEMENT, clause="BDM 3.3.2.7.4"))
        steps.append(Step("δr", "Anchor rod stretch", seating.anchor_rod, MOVEMENT, clause="BDM 3.3.2.7.2"))
    if shortening := pull.own_shortening:
        steps.append(Step("δb", "Bed shortening during this pull", shortening, MOVEMENT, clause="BDM 3.3.2.7.3"))
    return steps


def _left(pull: Pull, left: tuple[float, ...]) -> list[Step]:
    formula = "P + Fg + k·(Sm − Si)" if pull.shared_stroke else "P + k·(Sm − Si)"
    mean: Term = ("Sm", fmean(pull.later_shortening), MOVEMENT)
    return [
        Step(
            symbol,
            f"Force left in the {which} strand",
            left[index],
            FORCE,
            formula,
            (mean, ("Si", pull.later_shortening[index], MOVEMENT)),
        )
        for symbol, which, index in (("P1", "first", 0), ("Pn", "last", -1))
    ]


def _friction(pull: Pull, jack: float, spec: Profile) -> list[Step]:
    """Plants do not pull harder for friction (BDM 3.3.2.7.6), so it is estimated and leaves the targets alone."""
    if not pull.legs or pull.deflected_after:
        return []
    key = "stressing.friction_coefficient"
    turned = sum(2 * leg.count * leg.slope for leg in pull.legs)
    dead_end = jack * math.exp(-spec.number(key) * turned)
    terms = (("Pj", jack, FORCE), ("μ", spec.number(key), Measure.RATIO), ("θ", turned, Measure.TILT))
    label = "Force that reaches the dead end past friction, estimated"
    return [Step("Pd", label, dead_end, FORCE, "Pj·exp(−μ·θ)", terms, spec.clause(key))]
