"""The checks and instructions of one pull, which a cast's sheet and the calculator share."""

import math
from collections.abc import Iterable

from core.checks import Check
from core.units import Measure, System, show
from design.specs import Profile
from plant.stressing.calc.corrections import final_seating
from plant.stressing.calc.plan import Method
from plant.stressing.calc.pull import Leg, Pull, PullResult, jack_limit


def jack_checks(prefix: str, name: str, pull: Pull, result: PullResult, spec: Profile, system: System) -> list[Check]:
    """`prefix` starts each id, and `name` ends each label."""
    checks = [
        Check.at_most(
            f"{prefix}.jack_force",
            f"Jack force{name}",
            result.jack_force,
            jack_limit(pull, spec),
            Measure.FORCE,
            clause=spec.clause("strand.jack_limit"),
            note=_remedy(pull, result, spec, system),
        )
    ]
    if pull.deflected_after or result.jack_force < pull.tensioning.initial_force:
        checks.append(above_initial(prefix, name, result.jack_force, pull.tensioning.initial_force))
    return checks


def _remedy(pull: Pull, result: PullResult, spec: Profile, system: System) -> str:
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
        if final_seating(pull).value or any(pull.later_shortening):
            ways.append("a longer bed")
        if any(pull.later_shortening):
            ways.append("retensioning the first strands once the bed has shortened")
        if result.thermal_force > 0:
            ways.append("strand and concrete closer in temperature")
    if limit < spec.number("strand.jack_limit") * (pull.area * pull.grade):
        ways.append("a stronger bridle")
    if lower > pull.tensioning.initial_force:
        ways.append(f"a design force below {show(lower, Measure.FORCE, system)}, with the designer's consent")
    words = f"Over by {show(excess, Measure.FORCE, system)}. What would help: {'; '.join(ways) or 'larger strand'}."
    if not spec.flag("stressing.overstress"):
        words += f" Strand may not be overstressed to make up seating ({spec.clause('stressing.overstress')})."
    return words


def above_initial(prefix: str, name: str, jack_force: float, initial_force: float) -> Check:
    note = "Nothing is left to pull. Harp before pulling, or lower the initial force."
    return Check.at_least(
        f"{prefix}.above_initial",
        f"Jack force against the initial force{name}",
        jack_force,
        initial_force,
        Measure.FORCE,
        note=note if jack_force < initial_force else "",
    )


def strand_checks(prefix: str, name: str, pull: Pull, result: PullResult, spec: Profile) -> list[Check]:
    spread = spec.number("stressing.spread") / 100 * pull.force
    worst = max(result.forces_left, key=lambda force: abs(force - pull.force))
    if pull.shared_stroke:
        advice = "These strands are too unlike the others to share one stroke: tension one strand at a time."
    else:
        advice = "Split the sequence into groups, each with its own overpull."
    checks = [
        Check.within(
            f"{prefix}.initial_force",
            f"Initial force, as a share of the design force{name}",
            100 * pull.tensioning.initial_force / pull.force,
            spec.number("stressing.initial_force_low"),
            spec.number("stressing.initial_force_high"),
            Measure.PERCENT,
            clause=spec.clause("stressing.initial_force_low"),
        ),
        Check.within(
            f"{prefix}.force_left",
            f"Force left in the strand farthest from design{name}",
            worst,
            pull.force - spread,
            pull.force + spread,
            Measure.FORCE,
            clause=spec.clause("stressing.spread"),
            note=advice if abs(worst - pull.force) > spread else "",
        ),
    ]
    if pull.deflected_after:
        limit, clause = jack_limit(pull, spec), spec.clause("strand.jack_limit")
        checks.append(deflected_force(prefix, name, result.held_force, limit, clause))
    return checks


def deflected_force(prefix: str, name: str, force: float, limit: float, clause: str) -> Check:
    label = f"Force once deflected{name}"
    return Check.at_most(f"{prefix}.deflected_force", label, force, limit, Measure.FORCE, clause=clause)


def slope_check(legs: Iterable[Leg], spec: Profile) -> Check:
    return Check.at_most(
        "stressing.harp_angle",
        "Steepest harped strand",
        math.degrees(max(leg.slope for leg in legs)),
        spec.number("harping.max_angle"),
        Measure.ANGLE,
        clause=spec.clause("harping.max_angle"),
    )


def pull_instructions(name: str, pull: Pull, result: PullResult, system: System) -> list[str]:
    if pull.deflected_after:
        return [
            f"Pull {name} straight, at the end height, and deflect only when every strand is seated. "
            f"Deflecting adds {show(pull.stiffness * pull.stretch, Measure.FORCE, system)} to each."
        ]
    if result.dead_end_force is None:
        return []
    loss = 100 * (1 - result.dead_end_force / result.jack_force)
    return [
        f"Read the force of {name} at both ends of the bed. Friction at the harping devices may leave only "
        f"{show(result.dead_end_force, Measure.FORCE, system)} at the dead end ({loss:.1f}% less), and the elongation "
        f"about {loss / 2:.1f}% short (BDM 3.3.2.7.6)."
    ]
