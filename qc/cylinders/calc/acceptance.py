"""Whether a test of cylinders or of cores is accepted."""

from collections.abc import Sequence
from statistics import fmean

from core.checks import Check
from core.units import Measure, System
from design.specs import Profile
from qc.cylinders.calc.sizes import LARGE, SAMPLE_RATIOS, SMALL, Ratios
from qc.cylinders.calc.strength import Cylinder, correlates, strengths

_MARK = "the mark's specified strength"


def judge(
    cylinders: Sequence[Cylinder],
    specified: float,
    purpose: str,
    spec: Profile,
    ratios: Ratios | None = None,
    system: System = System.US,
) -> list[Check]:
    """`purpose` is `stripping`, `release` or `design`; `ratios` are the mix's own. With no cylinders it is missing."""
    name, key = f"{purpose.capitalize()} strength", f"strength.{purpose}"
    if not cylinders:
        return [Check.at_least(key, name, None, specified, Measure.STRENGTH, note="No cylinders have been broken.")]

    counted, note = strengths(cylinders, spec, ratios or SAMPLE_RATIOS), ""
    clause = spec.clause("cylinders.stripping") if purpose == "stripping" else _MARK
    small = any(one.small for one in cylinders)
    if small and correlates(spec):
        own = "the size correlation approved for this mix"
        sample = "the sample ratios of BDM Table 3.4.5.2-1, not by this mix's own"
        note = f"{SMALL[system]} breaks are reduced by {own if ratios else sample}."
    elif small and purpose == "design":
        margin = spec.number("cylinders.small_margin")
        specified *= 1 + margin / 100
        note = f"{SMALL[system]} cylinders must reach {margin:g}% more."
        clause = spec.clause("cylinders.small_margin")

    def ruled(item: str, label: str, value: float, rule: str, measure: Measure, *, least: bool) -> Check:
        make = Check.at_least if least else Check.at_most
        return make(f"{key}.{item}", f"{name}: {label}", value, spec.number(rule), measure, clause=spec.clause(rule))

    count = "cylinders.design_count" if purpose == "design" else "cylinders.release_count"
    checks = [
        Check.at_least(key, name, fmean(counted), specified, Measure.STRENGTH, clause=clause, note=note),
        ruled("count", "cylinders broken", len(cylinders), count, Measure.COUNT, least=True),
    ]
    if len(cylinders) > 1:
        # The size correlation is flat below each step, which would hide a range; it is needed only for mixed sizes.
        alike = len({one.small for one in cylinders}) == 1
        broken = [one.corrected(spec) for one in cylinders] if alike else counted
        spread = 100 * (max(broken) - min(broken)) / fmean(broken)
        checks.append(ruled("range", "range of the cylinders", spread, "cylinders.range", Measure.PERCENT, least=False))
    if spec.optional("cylinders.single_shortfall") is not None:
        short = max(0, 100 * (1 - min(counted) / specified))
        rule = "cylinders.single_shortfall"
        checks.append(ruled("lowest", "shortfall of the lowest cylinder", short, rule, Measure.PERCENT, least=False))
    if spec.choice("cylinders.small") == "not allowed":
        label = f"{name}: the cylinders are {LARGE[system]}"
        checks.append(Check.that(f"{key}.size", label, not small, clause=spec.clause("cylinders.small")))
    return checks


def judge_cores(cores: Sequence[Cylinder], specified: float, purpose: str, spec: Profile, of: str) -> list[Check]:
    """`of` names the piece. The allowance for cores is on the design strength alone: release needs all of its own."""
    key, name = f"strength.{purpose}.cores.{of}", f"Cores of {of}, for {purpose} strength"
    found, design = [one.corrected(spec) for one in cores], purpose == "design"

    def least(item: str, label: str, value: float | None, limit: float, measure: Measure, clause: str) -> Check:
        return Check.at_least(f"{key}.{item}", f"{name}: {label}", value, limit, measure, clause=clause)

    share, clause = (spec.number("cores.mean") / 100, spec.clause("cores.mean")) if design else (1, _MARK)
    checks = [
        least("mean", "mean", fmean(found) if found else None, share * specified, Measure.STRENGTH, clause),
        least(
            "count", "cores broken", len(found), spec.number("cores.count"), Measure.COUNT, spec.clause("cores.count")
        ),
    ]
    if (single := spec.optional("cores.single")) is not None:
        limit, clause = single / 100 * specified, spec.clause("cores.single")
        checks.append(least("lowest", "lowest", min(found, default=None), limit, Measure.STRENGTH, clause))
    return checks
