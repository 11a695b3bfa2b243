"""Where each strand lies across the section, and how much concrete covers it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from core.errors import BadInput
from design.engine.sections import Array, Family, Point, Section
from design.engine.strands import Row

SAME = 1 / 32
"""Heights and positions closer than this are one, so that rounded millimetres behave like inches."""
NEIGHBOURS = 2.25
"""Strands this close are next to each other on the usual 2 in grid."""

_GRID = 0.125
_COVER, _VOID_COVER = 1.5, 1.0
# What to try, best first: spacing, cover given up, and whether to keep out of the harped strands' path.
_ATTEMPTS = ((2.0, 0.0, True), (2.0, 0.0, False), (1.75, 0.0, False), (2.0, 0.5, False), (1.5, 0.5, False))


def covers(section: Section, row: Row, lateral: Sequence[float] | Array, diameter: float) -> tuple[Array, Array]:
    """Each strand's least clear cover along the piece, to a face and to a void. Negative outside the concrete."""
    x = np.asarray(lateral, dtype=float)
    ends = [np.column_stack([x, np.full_like(x, y)]) for y in (row.height, row.end_height)]
    paths = shapely.linestrings(np.stack(ends, axis=1)) if row.harped else shapely.points(ends[0])
    inside = shapely.contains_xy(section.polygon, x, row.height)
    to_face = np.where(inside, shapely.distance(paths, section.polygon.exterior), 0)
    to_void = np.full_like(x, np.inf)
    for ring in section.polygon.interiors:
        to_void = np.minimum(to_void, shapely.distance(paths, ring))
    return to_face - diameter / 2, to_void - diameter / 2


def physical_rows(rows: Sequence[Row]) -> list[list[int]]:
    """The indices of the rows that follow one path."""
    groups: list[list[int]] = []
    for index, row in enumerate(rows):
        for group in groups:
            first = rows[group[0]]
            if abs(first.height - row.height) < SAME and abs(first.end_height - row.end_height) < SAME:
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def under_web(section: Section, x: float) -> bool:
    if section.family is Family.GIRDER:
        return abs(x) < section.web_width / 2 - SAME
    return bool(section.voids) and section.family is Family.BOX and abs(x) > section.width / 2 - section.web_width


def lay_out(section: Section, rows: Sequence[Row], diameter: float) -> tuple[Row, ...]:
    """Give every row its lateral positions, symmetrically. Harped rows choose first: only a web holds them."""
    placed = list(rows)
    for group in sorted(physical_rows(rows), key=lambda group: (not rows[group[0]].harped, rows[group[0]].height)):
        waiting = [index for index in group if not rows[index].lateral]
        if not waiting:
            continue
        count = sum(rows[index].count for index in waiting)
        places = _places(section, rows[waiting[0]], count, [row for row in placed if row.lateral], diameter)
        if places is None:
            raise BadInput(
                f"There is no room for {count} strands, set symmetrically, at this height. "
                "Check the count and the heights, or give the row's lateral positions.",
                field=f"rows[{waiting[-1] + 1}].count",
            )
        outermost = max(places)
        for index in sorted(waiting, key=lambda index: -rows[index].debond):
            chosen = _share(section, rows[index], places, outermost, placed)
            places = [x for x in places if x not in chosen]
            placed[index] = replace(rows[index], lateral=tuple(sorted(chosen)))
    return tuple(placed)


def _places(section: Section, row: Row, count: int, others: list[Row], diameter: float) -> list[float] | None:
    grid = np.arange(0, section.width / 2, _GRID)
    to_face, to_void = np.minimum(covers(section, row, grid, diameter), covers(section, row, -grid, diameter))
    inside = np.minimum(to_face, to_void) > 0
    # A row too near the soffit is laid out as well as it can be, and then fails the cover check.
    margin = np.minimum(to_face - _COVER, to_void - _VOID_COVER)
    wanted = min(0.0, margin.max()) - SAME
    for spacing, relief, keep_clear in (*_ATTEMPTS, (diameter, math.inf, False)):
        free = inside & (margin >= wanted - relief)
        for other in others:
            if _in_the_way(row, other, keep_clear):
                free &= abs(grid[:, None] - np.abs(other.lateral)).min(axis=1) >= spacing - SAME
        steps = np.flatnonzero(np.diff(free, prepend=False, append=False)).reshape(-1, 2)
        stretches = [(float(grid[first]), float(grid[last - 1])) for first, last in steps]
        if places := _fill(stretches, count, spacing, packed=section.family is Family.GIRDER):
            return places
    return None


def _in_the_way(row: Row, other: Row, keep_clear: bool) -> bool:
    if abs(row.end_height - other.end_height) < 1:
        return True
    # Harped rows share their lanes, and may be bundled at the harp point.
    if row.harped or not other.harped:
        return False
    low, high = sorted((other.height, other.end_height))
    return low - 1.5 < row.height < high + 1.5 if keep_clear else abs(row.height - other.height) < 1


def _fill(stretches: list[Point], count: int, spacing: float, *, packed: bool) -> list[float] | None:
    """Share the strands among the free stretches of the right half, and mirror them."""
    middle = bool(stretches) and stretches[0][0] == 0
    if middle:
        stretches = [(-stretches[0][1], stretches[0][1]), *stretches[1:]]
    else:
        stretches = [(max(low, spacing / 2), high) for low, high in stretches if high >= spacing / 2]
    if not stretches or (count % 2 and not middle):
        return None
    counts = [count % 2] + [0] * (len(stretches) - 1)
    pair = [2 if middle else 1] + [1] * (len(stretches) - 1)
    for _ in range(count // 2):
        room = [
            (high - low + spacing) / (n + more) for (low, high), n, more in zip(stretches, counts, pair, strict=True)
        ]
        roomy = [index for index, each in enumerate(room) if each >= spacing - 1e-9]
        if not roomy:
            return None
        best = roomy[0] if packed else max(roomy, key=room.__getitem__)
        counts[best] += pair[best]
    places: list[float] = []
    for (low, high), n in zip(stretches, counts, strict=True):
        pitch = spacing if packed else max(spacing, (high - low) / max(n, 1) // 0.25 * 0.25)
        first = low if packed and low > 0 else (low + high - (n - 1) * pitch) / 2
        here = [first + index * pitch for index in range(n)]
        places += here + ([-x for x in here] if low > 0 else [])
    return sorted(places)


def _share(section: Section, row: Row, places: list[float], outermost: float, placed: list[Row]) -> list[float]:
    """Take a row's strands from its physical row, in pairs. Debonded ones go where LRFD 5.9.4.3.3 wants them."""
    debonded = [(x, other.height) for other in placed if other.debond for x in other.lateral]
    left, chosen = list(places), list[float]()

    def objection(x: float) -> tuple[bool, bool, bool, float]:
        if not row.debond:
            return False, False, False, -abs(x)
        near = [*debonded, *((other, row.height) for other in chosen), (-x if x else math.inf, row.height)]
        beside = any(math.dist((x, row.height), point) <= NEIGHBOURS for point in near)
        return abs(x) >= outermost - SAME, under_web(section, x), beside, -abs(x)

    while (wanted := row.count - len(chosen)) > 0:
        pairs = [x for x in left if x > 0 and -x in left]
        if wanted % 2 or not pairs:
            taken = [min(left, key=abs)]
        else:
            best = min(pairs, key=objection)
            taken = [-best, best]
        chosen += taken
        left = [x for x in left if x not in taken]
    return chosen
