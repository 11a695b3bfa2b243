"""The pull of one group of like strands, with each correction on a line of its own (BDM 3.3.2.6 and 3.3.2.7).

Movement before the jack is locked off only adds to the elongation. Movement after it loses force, and is made up by
overpull.
"""

import math
from dataclasses import dataclass
from statistics import fmean

from core.units import Measure, System, show
from core.working import Step, Term
from design.specs import Profile
from plant.stressing.calc.plan import BedKind, Harped, Method, Seating, Tensioning

FORCE, MOVEMENT, STIFFNESS = Measure.FORCE, Measure.FINE_LENGTH, Measure.STIFFNESS
_TEN_FAHRENHEIT = 50 / 9


@dataclass(frozen=True, slots=True)
class Leg:
    """Sloping lengths of a harped strand."""

    count: int
    run: float
    rise: float

    @property
    def slope(self) -> float:
        return math.atan2(self.rise, self.run)

    @property
    def stretch(self) -> float:
        return self.count * (math.hypot(self.run, self.rise) - self.run)


@dataclass(frozen=True, slots=True, kw_only=True)
class Pull:
    bed_kind: BedKind
    bed_length: float
    seating: Seating
    tensioning: Tensioning
    force: float
    area: float
    modulus: float
    grade: float
    legs: tuple[Leg, ...] = ()
    own_shortening: float = 0.0
    """How much the bed shortens during this pull."""
    later_shortening: tuple[float, ...] = (0.0,)
    """How much it shortens afterwards, for each strand in the order of pulling."""
    temperature_difference: float = 0.0
    """Concrete less strand."""
    bed_in_use: float = 1.0
    shared_stroke: float = 0.0
    """The force gained because unlike strands in one gang all move the same distance."""

    @property
    def stretch(self) -> float:
        return sum(leg.stretch for leg in self.legs)

    @property
    def deflected_after(self) -> bool:
        return bool(self.legs) and self.tensioning.harped == Harped.AFTER

    @property
    def length(self) -> float:
        """Along the strand, as it lies while it is pulled."""
        return self.bed_length + (0 if self.deflected_after else self.stretch)

    @property
    def stiffness(self) -> float:
        if bridle := self.tensioning.bridle:
            own = (self.length - bridle.length) / (self.area * self.modulus)
            return 1 / (own + bridle.length / (bridle.area * bridle.modulus))
        return self.area * self.modulus / self.length


@dataclass(frozen=True, slots=True, kw_only=True)
class PullResult:
    basic_elongation: float
    thermal_force: float
    jack_force: float
    gross_elongation: float
    net_elongation: float
    forces_left: tuple[float, ...]
    """In each strand, in the order of pulling, once everything has seated and the concrete is in."""
    dead_end_force: float | None
    """An estimate, where friction takes some of the jack force."""
    steps: tuple[Step, ...]

    @property
    def held_force(self) -> float:
        """The most that a strand holds, seated and deflected, while it waits for the concrete."""
        return max(self.forces_left) + self.thermal_force


def corrected_difference(difference: float, threshold: float) -> float:
    """The temperature difference that is corrected for: all of it from the threshold up, none of it below."""
    return difference if abs(difference) >= threshold - 1e-9 else 0.0


def thermal_force_per_degree(pull: Pull, spec: Profile) -> float:
    if pull.bed_kind == BedKind.SELF_STRESSING:
        return 0.0
    return pull.force * spec.number("stressing.thermal_rate") / 100 / _TEN_FAHRENHEIT * pull.bed_in_use


def jack_limit(pull: Pull, spec: Profile) -> float:
    """The bridle carries the same force, so the weaker of the two sets the limit."""
    breaking = pull.area * pull.grade
    if bridle := pull.tensioning.bridle:
        breaking = min(breaking, bridle.area * bridle.grade)
    return spec.number("strand.jack_limit") * breaking


def work_pull(pull: Pull, spec: Profile) -> PullResult:
    k, initial = pull.stiffness, pull.tensioning.initial_force
    p: Term = ("P", pull.force, FORCE)
    p0: Term = ("P0", initial, FORCE)
    stiffness: Term = ("k", k, STIFFNESS)
    seating = _final_seating(pull)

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


def remedy(pull: Pull, result: PullResult, spec: Profile, system: System) -> str:
    """What would bring a jack force under its limit; empty if it is under already."""
    limit = jack_limit(pull, spec)
    excess = result.jack_force - limit
    if excess <= 1e-9 * limit:
        return ""
    # The thermal term falls with the design force.
    lower = pull.force - excess / (1 + result.thermal_force / pull.force)
    ways = []
    if pull.force < limit:
        if pull.tensioning.method == Method.SINGLE and pull.seating.live_end:
            ways.append("chucks that seat less, or gang tensioning")
        if _final_seating(pull).value or any(pull.later_shortening):
            ways.append("a longer bed")
        if any(pull.later_shortening):
            ways.append("retensioning the first strands once the bed has shortened")
        if result.thermal_force > 0:
            ways.append("strand and concrete closer in temperature")
    if limit < spec.number("strand.jack_limit") * (pull.area * pull.grade):
        ways.append("a stronger bridle")
    if lower > pull.tensioning.initial_force:
        ways.append(f"a design force below {show(lower, FORCE, system)}, with the designer's consent")
    words = f"Over by {show(excess, FORCE, system)}. What would help: {'; '.join(ways) or 'larger strand'}."
    if not spec.flag("stressing.overstress"):
        words += f" Strand may not be overstressed to make up seating ({spec.clause('stressing.overstress')})."
    return words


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
        "P·r·(ΔT/10 °F)·u",
        (
            ("P", pull.force, FORCE),
            ("r", spec.number("stressing.thermal_rate"), Measure.PERCENT),
            difference,
            ("u", 100 * pull.bed_in_use, Measure.PERCENT),
        ),
        spec.clause("stressing.thermal_rate"),
    )


def _final_seating(pull: Pull) -> Step:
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
