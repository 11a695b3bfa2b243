"""The rules for debonded strands (LRFD 5.9.4.3.3, BDM 8.2.1.6). Temporary strands are outside them."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from core.checks import Check
from core.units import Measure
from design.engine.layout import NEIGHBOURS, SAME, under_web
from design.engine.sections import Family, Section
from design.engine.strands import Row
from design.specs import Profile


def debonding_checks(section: Section, rows: Sequence[Row], diameter: float, span: float, spec: Profile) -> list[Check]:
    rows = [row for row in rows if not row.temporary]
    debonded = [row for row in rows if row.debond]
    if not debonded:
        return []
    count = sum(row.count for row in debonded)
    share = 100 * count / sum(row.count for row in rows)
    # At the end of the piece, where the debonding is, harped strands have left their row.
    levels = [[row for row in rows if abs(row.end_height - one.height) < SAME] for one in debonded]
    in_a_row = max(100 * sum(r.count for r in level if r.debond) / sum(r.count for r in level) for level in levels)
    together = max(sum(row.count for row in debonded if abs(row.debond - one.debond) < SAME) for one in debonded)
    few = count <= (spec.optional("debonding.few") or 0)
    lengths = sorted(row.debond for row in debonded)
    gaps = [longer - shorter for shorter, longer in pairwise(lengths) if longer - shorter >= SAME]

    checks = []
    for name, rule, label, value, measure in (
        ("total", "total", "Debonded strands, of all strands", share, Measure.PERCENT),
        ("row", "row", "Debonded strands, of their row", in_a_row, Measure.PERCENT),
        ("ending_together", "ending_together_few" if few else "ending_together",
         "Debonded strands whose bond starts at one section", together, Measure.COUNT),
        ("length", "length", "Longest debonded length, of the span", 100 * lengths[-1] / span, Measure.PERCENT),
    ):  # fmt: skip
        if (limit := spec.optional(f"debonding.{rule}")) is not None:
            clause = spec.clause(f"debonding.{rule}")
            checks.append(Check.at_most(f"debonding.{name}", label, value, limit, measure, clause=clause))
    if gaps and (stagger := spec.optional("debonding.stagger")) is not None:
        label, clause = "Distance between debonded lengths", spec.clause("debonding.stagger")
        checks.append(
            Check.at_least("debonding.stagger", label, min(gaps), stagger * diameter, Measure.LENGTH, clause=clause)
        )
    return checks + [
        Check.that(f"debonding.{name}", label, holds, clause=spec.clause(f"debonding.{rule}"))
        for name, rule, label, holds in _pattern(section, debonded, levels, share, spec)
    ]


def symmetric(rows: Sequence[Row]) -> bool:
    """Whether each strand has a twin across the centreline, on the same path and with the same bond."""
    strands = [(x, row.height, row.end_height, row.debond, row.temporary) for row in rows for x in row.lateral]
    return all(any(math.dist((-x, *rest), other) < 2 * SAME for other in strands) for x, *rest in strands)


def _pattern(
    section: Section, debonded: list[Row], levels: list[list[Row]], share: float, spec: Profile
) -> Iterator[tuple[str, str, str, bool]]:
    girder = section.family is Family.GIRDER
    strands = [(x, row.height) for row in debonded for x in row.lateral]
    if girder and not spec.flag("debonding.in_girders"):
        yield "allowed", "in_girders", "No strand is debonded in an I-girder", False
    yield "symmetry", "row", "Debonded strands are symmetrical", symmetric(debonded)

    every_row = not girder or spec.choice("debonding.outer_bonded") == "all"
    outer_bonded = all(
        max(map(abs, row.lateral)) < max(abs(x) for other in level for x in other.lateral) - SAME
        for row, level in zip(debonded, levels, strict=True)
        if every_row or section.width_at(row.height) >= section.bottom_width - SAME
    )
    yield "outer", "outer_bonded", "The outer strands of each row are bonded", outer_bonded

    if spec.flag("debonding.alternate"):
        apart = all(math.dist(one, other) > NEIGHBOURS for one, other in combinations(strands, 2))
        yield "alternate", "alternate", "Debonded strands alternate with bonded ones", apart
    wide = section.bottom_width / section.web_width > spec.number("debonding.web_ratio")
    if spec.flag("debonding.bond_webs") and (not girder or wide or share > spec.number("debonding.web_share")):
        yield "webs", "bond_webs", "Strands under a web are bonded", not any(under_web(section, x) for x, _ in strands)
