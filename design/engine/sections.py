"""A cross-section, with every property worked out from its outline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from core.errors import BadInput

Array = NDArray[np.float64]
Point = tuple[float, float]
Ring = tuple[Point, ...]


class Family(StrEnum):
    GIRDER = "girder"
    BOX = "box"
    """Box beams, and solid and voided slab beams."""
    DOUBLE_TEE = "double-tee"
    PILE = "pile"
    PANEL = "panel"


@dataclass(frozen=True)
class Section:
    """Make one with `from_outline`. Points are (across from the centroid, up from the soffit)."""

    name: str
    family: Family
    bulb_tee: bool
    outline: Ring
    voids: tuple[Ring, ...]
    depth: float
    width: float
    top_width: float
    bottom_width: float
    """Of a double tee, that of one stem."""
    web_width: float
    """The thinnest single web."""
    area: float
    y_bottom: float
    ix: float
    iy: float
    ixy: float
    perimeter: float
    void_perimeter: float

    @property
    def y_top(self) -> float:
        return self.depth - self.y_bottom

    @property
    def volume_to_surface(self) -> float:
        """Half of a closed cell's surface counts as drying (LRFD 5.4.2.3.2)."""
        return self.area / (self.perimeter + self.void_perimeter / 2)

    @cached_property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.voids)

    @cached_property
    def corners(self) -> Array:
        """Where a stress can peak: rows of (distance from the centreline, height), from the convex hull."""
        return np.array(sorted({(round(abs(x), 9), y) for x, y in self.polygon.convex_hull.exterior.coords}))

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        rings = [np.array(ring) for ring in (self.outline, *self.voids)]
        return np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])

    def width_at(self, height: float) -> float:
        """Overall, from face to face."""
        spans = _spans(self.polygon, height)
        return spans[-1][1] - spans[0][0] if spans else 0.0

    def tension_force(self, top: Array, bottom: Array, across: Array) -> Array:
        """The tension on the uncracked section under each plane of stress; `across` is its slope sideways.

        Green's theorem turns the integral over the part in tension into one along the edges.
        """
        start, end = self._edges
        up, across, bottom = ((top - bottom) / self.depth)[:, None], across[:, None], bottom[:, None]
        first, last = (-(bottom + across * point[:, 0] + up * point[:, 1]) for point in (start, end))
        a, b = np.maximum(first, 0), np.maximum(last, 0)
        share = np.where(first * last < 0, (a + b) / np.maximum(abs(last - first), 1e-300), 1.0)
        run, rise = (end - start).T
        flux = (share * (a * a + a * b + b * b) / 6 * (up * run - across * rise)).sum(axis=1)
        steepness = (up * up + across * across)[:, 0]
        even = np.maximum(-bottom[:, 0], 0) * self.area
        return np.where(steepness > 1e-18, flux / np.maximum(steepness, 1e-18), even)


def from_outline(
    name: str,
    family: Family,
    outline: Sequence[Point],
    voids: Sequence[Sequence[Point]] = (),
    *,
    bulb_tee: bool = False,
    top_width: float | None = None,
    web_width: float | None = None,
) -> Section:
    """Points may run either way round, from any origin. The two widths replace those read from the outline."""
    if any(len(set(ring)) < 3 for ring in (outline, *voids)):
        raise BadInput("An outline or a void needs at least three different points.")
    polygon = shapely.Polygon(outline, voids)
    if not polygon.is_valid:
        raise BadInput("The outline crosses itself, or a void crosses the outline or another void, or lies outside.")
    left, soffit, right, top = polygon.bounds
    if polygon.area < 1 or min(right - left, top - soffit) < 1:
        raise BadInput("The section is too small to be true. Check the units.")
    polygon = shapely.geometry.polygon.orient(polygon)
    centre = round(polygon.centroid.x, 9)
    outer, *inner = (
        tuple((x - centre, y - soffit) for x, y in ring.coords[:-1]) for ring in (polygon.exterior, *polygon.interiors)
    )
    polygon = shapely.Polygon(outer, inner)
    depth, y_bottom = top - soffit, polygon.centroid.y
    ix, iy, ixy = (float(value) for value in sum(_inertias(ring, y_bottom) for ring in (outer, *inner)) + np.zeros(3))

    at_top, at_bottom = _spans(polygon, depth - 1e-6), _spans(polygon, 1e-6)
    middle = [high - low for share in (0.4, 0.5, 0.6) for low, high in _spans(polygon, share * depth)]
    return Section(
        name=name,
        family=family,
        bulb_tee=bulb_tee,
        outline=outer,
        voids=tuple(inner),
        depth=depth,
        width=right - left,
        top_width=top_width or round(at_top[-1][1] - at_top[0][0], 4),
        bottom_width=round(at_bottom[0][1] - at_bottom[0][0], 4),
        web_width=web_width or round(min(middle), 4),
        area=polygon.area,
        y_bottom=y_bottom,
        ix=ix,
        iy=iy,
        ixy=ixy,
        perimeter=polygon.exterior.length,
        void_perimeter=sum(ring.length for ring in polygon.interiors),
    )


def rectangle(width: float, depth: float, *, family: Family = Family.PANEL, name: str = "Rectangle") -> Section:
    return from_outline(name, family, mirrored([(width / 2, 0), (width / 2, depth)]))


def square_pile(width: float, *, void: float = 0) -> Section:
    return _pile("Square pile", [(width / 2, 0), (width / 2, width)], width, void)


def octagonal_pile(width: float, *, void: float = 0) -> Section:
    """`width` is across the flats."""
    half, side = width / 2, width * math.tan(math.pi / 8) / 2
    return _pile("Octagonal pile", [(side, 0), (half, half - side), (half, half + side), (side, width)], width, void)


def mirrored(right: Sequence[Point]) -> list[Point]:
    """A whole outline from its right half."""
    half = list(dict.fromkeys(right))
    return half + [(-x, y) for x, y in reversed(half) if x]


def circle(x: float, y: float, diameter: float) -> list[Point]:
    """A polygon with the circle's own area."""
    sides = 48
    turn = 2 * math.pi / sides
    radius = diameter / 2 * math.sqrt(turn / math.sin(turn))
    return [(x + radius * math.cos(turn * (i + 0.5)), y + radius * math.sin(turn * (i + 0.5))) for i in range(sides)]


def _pile(name: str, right: list[Point], width: float, void: float) -> Section:
    voids = [circle(0, width / 2, void)] if void else []
    return from_outline(name, Family.PILE, mirrored(right), voids, web_width=(width - void) / 2 if void else width)


def _inertias(ring: Ring, y_bottom: float) -> Array:
    """Ix, Iy and Ixy about the centroid. A void runs clockwise, and so counts against."""
    x, y = (np.array(ring) - (0, y_bottom)).T
    u, v = np.roll(x, -1), np.roll(y, -1)
    terms = [y * y + y * v + v * v, x * x + x * u + u * u, x * y + u * v + (x * v + u * y) / 2]
    return np.array(terms) @ (x * v - u * y) / 12


def _spans(polygon: shapely.Polygon, height: float) -> list[Point]:
    """The stretches of concrete on a level line, from left to right."""
    left, _, right, _ = polygon.bounds
    parts = shapely.get_parts(polygon.intersection(shapely.LineString([(left - 1, height), (right + 1, height)])))
    return sorted((part.bounds[0], part.bounds[2]) for part in parts if part.length)
