"""The piece as a beam: its stations, its moments, and the stresses that strands and moments cause."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from design.engine.mark import Mark
from design.engine.sections import Array
from design.specs import Profile

_NODES, _WEIGHTS = np.array([-(0.6**0.5), 0, 0.6**0.5]), np.array([5, 8, 5]) / 9


def transfer_length(mark: Mark, spec: Profile) -> float:
    return spec.number("strand.transfer_length") * mark.strand.diameter if mark.strand else 0.0


def stations(mark: Mark, transfer: float, extra: Iterable[float] = ()) -> Array:
    """Ends of transfer, harp points, point loads and tenth points, from the left end, along the whole piece."""
    half = mark.length / 2
    near = [min(debond + transfer, half) for debond in {0.0, *(row.debond for row in mark.rows)}]
    near += [tenth * mark.length / 10 for tenth in range(6)] + [mark.harp_point or 0.0]
    loads = (load.at for load in mark.point_loads)
    every = sorted([*near, *(mark.length - x for x in near), *loads, *extra])
    return np.array([0.0, *(x for before, x in pairwise(every) if x - before > 1e-6)])


def reactions(mark: Mark, supports: Sequence[float]) -> list[float]:
    """Two supports share the weight by statics. More are taken to hang from rolling blocks, which share it equally."""
    if len(supports) > 2:
        return [mark.weight / len(supports)] * len(supports)
    left, right = supports
    share = (mark.centre_of_gravity - left) / (right - left)
    return [mark.weight * (1 - share), mark.weight * share]


def moments(mark: Mark, x: Array, supports: Sequence[float]) -> Array:
    """From the piece's own weight; sagging is positive."""
    places = [*supports, *(load.at for load in mark.point_loads)]
    forces = [*reactions(mark, supports), *(-load.weight for load in mark.point_loads)]
    moment = np.maximum(x[:, None] - places, 0) @ forces - mark.line_weight / 2 * x * x
    return np.where(abs(moment) < 1e-7, 0.0, moment)


def peaks(mark: Mark, supports: Sequence[float]) -> list[float]:
    """The supports, and the points of zero shear between them."""
    forces = [*zip(supports, reactions(mark, supports), strict=True), *((p.at, -p.weight) for p in mark.point_loads)]
    found, upward = list(supports), 0.0
    for (start, force), (end, _) in pairwise(sorted(forces)):
        upward += force
        if start < upward / mark.line_weight < end:
            found.append(upward / mark.line_weight)
    return found


def bonded_strand(mark: Mark, x: Array, transfer: float) -> tuple[Array, Array, Array]:
    """The area of strand at work at each station, and its first and second moments below the centroid."""
    if not mark.strand or not mark.rows:
        return np.zeros_like(x), np.zeros_like(x), np.zeros_like(x)
    count, height, end_height, debond = np.array([(r.count, r.height, r.end_height, r.debond) for r in mark.rows]).T
    from_end = np.minimum(x, mark.length - x)[:, None]
    area = count * mark.strand.area * np.minimum(np.maximum((from_end - debond) / transfer, 0), 1)
    sloping = np.maximum(1 - from_end / (mark.harp_point or mark.length / 2), 0)
    below = mark.section.y_bottom - height - (end_height - height) * sloping
    first = area * below
    return area.sum(axis=1), first.sum(axis=1), (first * below).sum(axis=1)


@dataclass(frozen=True, slots=True)
class Fibres:
    """Stress at the top (row 0) and the soffit (row 1) of each station, for one unit of each cause."""

    per_strand_stress: Array
    per_moment: Array
    area: Array

    def stress(self, strand_stress: float, moment: Array) -> Array:
        return strand_stress * self.per_strand_stress + moment * self.per_moment


def fibres(mark: Mark, strand: tuple[Array, Array, Array], modular_ratio: float = 1.0) -> Fibres:
    """On the gross section, or with a modular ratio on the section transformed for the bonded strand."""
    section, extra = mark.section, modular_ratio - 1
    steel, first, second = strand
    area = section.area + extra * steel
    drop = extra * first / area
    inertia = section.ix + extra * second - area * drop * drop
    per_moment = (np.array([[section.y_top], [-section.y_bottom]]) + drop) / inertia
    return Fibres(steel / area - (first - steel * drop) * per_moment, per_moment, area)


def quadrature(mark: Mark, kinks: Iterable[float]) -> tuple[Array, Array]:
    """Points and weights that integrate moments along the piece exactly, given where else they change slope."""
    edges = np.array(sorted({0.0, mark.length / 2, mark.length, *kinks, *(load.at for load in mark.point_loads)}))
    half = (edges[1:] - edges[:-1])[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def where(mark: Mark, x: float, case: str = "") -> str:
    """A check's note, in words that suit both systems of units."""
    return f"At {x / mark.length:.3f} of the length{', ' if case else ''}{case}."
