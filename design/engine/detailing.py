"""Checks on what the mark specifies: strengths, strand stress, cover, spacing, harping and splitting steel."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.checks import Check
from core.units import Measure
from core.working import Step
from design.engine import layout
from design.engine.debonding import debonding_checks, symmetric
from design.engine.mark import Mark, given
from design.engine.prestress import Prestress, relaxation, slopes
from design.engine.sections import Family, Section
from design.engine.strands import Row, Strand
from design.specs import Profile


@dataclass(frozen=True, slots=True)
class Harping:
    angle: float
    """The steepest row's, in degrees."""
    strand_force: float
    hold_down: float
    """For all the strands, at one harp point."""


@dataclass(frozen=True, slots=True)
class Detailing:
    harping: Harping | None
    splitting_steel: float
    splitting_zone: float
    """The distance from each end within which that steel lies."""
    checks: tuple[Check, ...]

    def steps(self, mark: Mark, spec: Profile, prestress: Prestress) -> list[Step]:
        if not mark.rows:
            return []
        terms = (
            ("share", spec.number("splitting.share"), Measure.PERCENT),
            ("Pi", prestress.before_release * prestress.area, Measure.FORCE),
            ("fs", spec.number("splitting.steel_stress"), Measure.STEEL_STRESS),
            ("within", self.splitting_zone, Measure.LENGTH),
        )
        label, clause = "Splitting steel needed at each end", spec.clause("splitting.share")
        steps = [Step("As", label, self.splitting_steel, Measure.STEEL_AREA, "share·Pi/fs", terms, clause)]
        if self.harping:
            pull = (("P", self.harping.strand_force, Measure.FORCE), ("steepest ψ", self.harping.angle, Measure.ANGLE))
            # With one harp point at midspan, the strands turn through twice their slope.
            formula = f"{'2·' if _single_harp(mark) else ''}{spec.number('harping.friction'):g}·Σ P·sin ψ"
            label, clause = "Hold-down force at one harp point", spec.clause("harping.friction")
            steps.append(Step("V", label, self.harping.hold_down, Measure.FORCE, formula, pull, clause))
        return steps


class _Clearances(NamedTuple):
    cover: float
    cover_row: int
    void_cover: float
    void_row: int
    spacing_at_ends: float
    spacing_at_midspan: float
    symmetric: bool


def check_detailing(mark: Mark, spec: Profile, prestress: Prestress) -> Detailing:
    section, checks = mark.section, _concrete_checks(mark, spec)
    if abs(section.ixy) > 0.01 * math.sqrt(section.ix * section.iy):
        note = "This section bends sideways under its own weight, which these calculations do not cover."
        checks.append(Check.that("section.symmetry", "The section bends in the vertical plane", None, note=note))
    if not mark.strand or not mark.rows:
        return Detailing(None, 0.0, 0.0, tuple(checks))

    checks += _stress_checks(mark.strand, spec) + _placing_checks(mark, mark.strand, spec, prestress.transfer_length)
    checks += debonding_checks(section, mark.rows, mark.strand.diameter, mark.length - 2 * mark.bearing, spec)
    harping = _harping(mark, mark.strand, spec)
    if harping:
        checks.append(
            Check.at_most("harping.angle", "Slope of the steepest harped strand", harping.angle,
                          spec.number("harping.max_angle"), Measure.ANGLE, clause=spec.clause("harping.max_angle"))
        )  # fmt: skip
    force = spec.number("splitting.share") / 100 * prestress.before_release * prestress.area
    steel = force / spec.number("splitting.steel_stress")
    if (provided := mark.reinforcement.splitting_area) is not None:
        label, clause = "Splitting steel at each end", spec.clause("splitting.share")
        checks.append(Check.at_least("splitting.steel", label, provided, steel, Measure.STEEL_AREA, clause=clause))
    return Detailing(harping, steel, _splitting_size(section) / 4, tuple(checks))


def _concrete_checks(mark: Mark, spec: Profile) -> list[Check]:
    checks = []
    for name in ("release_strength", "design_strength"):
        low, high = spec.optional(f"concrete.{name}_min"), spec.optional(f"concrete.{name}_max")
        if mark.rows and (low is not None or high is not None):
            clause = spec.clause(f"concrete.{name}_{'max' if low is None else 'min'}")
            label, value = f"Specified {name.replace('_', ' ')}", getattr(mark.concrete, name)
            checks.append(Check.within(f"concrete.{name}", label, value, low, high, Measure.STRENGTH, clause=clause))
    if mark.storage and mark.storage.humidity is not None and spec.flag("storage.humidity_fixed"):
        fixed = spec.number("storage.humidity")
        checks.append(
            Check.within("storage.humidity", "Humidity assumed for losses", mark.storage.humidity, fixed, fixed,
                         Measure.PERCENT, clause=spec.clause("storage.humidity"))
        )  # fmt: skip
    return checks


def _stress_checks(strand: Strand, spec: Profile) -> list[Check]:
    """Judged to a tenth of a ksi, so that 1,396.2 MPa is the 202.5 ksi that was meant."""
    before_release = strand.stress - relaxation(strand, strand.stress)
    return [
        Check.at_most(f"strand.{name}", label, round(value, 1), spec.number(f"strand.{rule}") * strand.grade,
                      Measure.STEEL_STRESS, clause=spec.clause(f"strand.{rule}"))
        for name, rule, label, value in (
            ("stress", "release_limit", "Specified strand stress just before release", before_release),
            ("jacking_stress", "jack_limit", "Specified strand stress at the jack",
             given(strand.jacking_stress, strand.stress)),
        )
    ]  # fmt: skip


def _placing_checks(mark: Mark, strand: Strand, spec: Profile, transfer: float) -> list[Check]:
    section = mark.section
    found = _clearances(section, mark.rows, strand.diameter, min(transfer / (mark.harp_point or math.inf), 1.0))

    def at_least(name: str, label: str, value: float, limit: float, rule: str, note: str = "") -> Check:
        clause = spec.clause(rule)
        return Check.at_least(f"strand.{name}", label, value, limit, Measure.LENGTH, clause=clause, note=note)

    rule = "strand.panel_cover" if section.family is Family.PANEL else "strand.cover"
    checks = [
        at_least("cover", "Clear cover to strand", found.cover, spec.number(rule), rule, f"Row {found.cover_row}.")
    ]
    if section.voids:
        rule, label = "strand.void_cover", "Clear cover between strand and void"
        checks.append(
            at_least("void_cover", label, found.void_cover, spec.number(rule), rule, f"Row {found.void_row}.")
        )
    if mark.strand_count > 1:
        rule = f"strand.spacing_{'small' if strand.diameter < 0.4 else 'medium' if strand.diameter < 0.55 else 'large'}"
        gap = spec.number("strand.aggregate_clearance") * (mark.concrete.aggregate_size or 0.0)
        closest = min(found.spacing_at_ends, math.inf if spec.flag("strand.bundling") else found.spacing_at_midspan)
        least = max(spec.number(rule), gap + strand.diameter)
        checks.append(at_least("spacing", "Strand spacing, centre to centre", closest, least, rule))
    note = (
        "" if found.symmetric else "Prestress off the centreline bends the piece sideways, which is not covered here."
    )
    label = "Strands are symmetrical about the centreline"
    return [*checks, Check.that("strand.symmetry", label, found.symmetric, note=note)]


@lru_cache(maxsize=256)
def _clearances(section: Section, rows: tuple[Row, ...], diameter: float, transfer_share: float) -> _Clearances:
    """Cached, because a search over lift points checks one pattern many times."""
    to_face, to_void = np.array([np.min(layout.covers(section, row, row.lateral, diameter), axis=1) for row in rows]).T
    x, end, middle = np.array([(x, row.end_height, row.height) for row in rows for x in row.lateral]).T
    one, other = np.triu_indices(len(x), 1)
    across, at_end, at_middle = x[one] - x[other], end[one] - end[other], middle[one] - middle[other]
    at_transfer = at_end + (at_middle - at_end) * transfer_share
    # Two strands that change places within the transfer length are level somewhere in it.
    near_end = np.where(at_end * at_transfer < 0, 0.0, np.minimum(abs(at_end), abs(at_transfer)))
    return _Clearances(
        float(to_face.min()),
        int(to_face.argmin()) + 1,
        float(to_void.min()),
        int(to_void.argmin()) + 1,
        float(np.hypot(across, near_end).min(initial=np.inf)),
        float(np.hypot(across, at_middle).min(initial=np.inf)),
        symmetric(rows),
    )


def _harping(mark: Mark, strand: Strand, spec: Profile) -> Harping | None:
    if not any(row.harped for row in mark.rows):
        return None
    angles = slopes(mark)
    pull = given(strand.jacking_stress, spec.number("harping.design_stress") * strand.grade) * strand.area
    turning = float(np.sin(angles) @ [row.count for row in mark.rows]) * (2 if _single_harp(mark) else 1)
    return Harping(math.degrees(angles.max()), pull, spec.number("harping.friction") * pull * turning)


def _single_harp(mark: Mark) -> bool:
    return mark.length / 2 - (mark.harp_point or 0.0) < layout.SAME


def _splitting_size(section: Section) -> float:
    """LRFD 5.9.4.4.1: a slab splits across its width, a box in its smaller dimension, a girder in its depth."""
    if section.family in (Family.GIRDER, Family.DOUBLE_TEE):
        return section.depth
    return min(section.width, section.depth) if len(section.voids) == 1 else section.width
