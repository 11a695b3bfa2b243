"""The AASHTO and PCI standard sections (BDM Appendix B), by their dimensions in inches."""

import difflib
import re
from collections.abc import Callable
from functools import cache, partial

from core.errors import BadInput
from design.engine.sections import Family, Point, Section, circle, from_outline, mirrored

# D1 to D6, then B1 to B4.
_I_BEAMS = {
    "I": (28, 4, 0, 3, 5, 5, 12, 16, 6, 3),
    "II": (36, 6, 0, 3, 6, 6, 12, 18, 6, 3),
    "III": (45, 7, 0, 4.5, 7.5, 7, 16, 22, 7, 4.5),
    "IV": (54, 8, 0, 6, 9, 8, 20, 26, 8, 6),
    "V": (63, 5, 3, 4, 10, 8, 42, 28, 8, 4),
    "VI": (72, 5, 3, 4, 10, 8, 42, 28, 8, 4),
}
_BOX_DEPTHS = {"I": 27, "II": 33, "III": 39, "IV": 42}
# Depth, and each void's place across and diameter.
_SLABS: dict[str, tuple[float, list[Point]]] = {
    "SI-36": (12, []),
    "SII-36": (15, [(-7.5, 8), (7.5, 8)]),
    "SIII-36": (18, [(-7.5, 10), (7.5, 10)]),
    "SIV-36": (21, [(-8, 12), (8, 12)]),
    "SI-48": (12, []),
    "SII-48": (15, [(-14, 8), (0, 8), (14, 8)]),
    "SIII-48": (18, [(-14.5, 10), (0, 10), (14.5, 10)]),
    "SIV-48": (21, [(-14, 12), (0, 10), (14, 12)]),
}
# Named by width in feet, depth, and light or heavy: flange, stem at the soffit, stem at the flange, stem spacing.
_DOUBLE_TEES = {
    "DT-5-27-L": (5, 4.5, 8, 36),
    "DT-6-23-L": (5, 4.5, 6.5, 36),
    "DT-6-27-L": (5, 4.5, 8, 36),
    "DT-8-27-L": (5, 3.75, 5.75, 48),
    "DT-8-35-L": (5, 3.75, 6.5, 48),
    "DT-5-36-H": (6, 6, 8, 30),
    **{
        f"DT-{feet}-{depth}-H": (5, stem, 9.75, 48)
        for depth, stem in ((35, 6), (27, 7), (21, 7.75))
        for feet in (6, 7, 8)
    },
}


def section_names() -> tuple[str, ...]:
    return tuple(_MAKERS)


def standard_section(name: str) -> Section:
    """Case, spaces and the kind of dash do not matter."""
    known = _BY_KEY.get(_key(name))
    if known is None:
        near = difflib.get_close_matches(name.upper()[:40], _MAKERS, n=3)
        hint = f"The nearest are {', '.join(near)}." if near else f"The sections are {', '.join(_MAKERS)}."
        raise BadInput(f"“{name[:40]}” is not a section in the catalogue. {hint}")
    return _made(known)


@cache
def _made(name: str) -> Section:
    return _MAKERS[name](name)


def _key(name: str) -> str:
    return re.sub(r"[\s_‐-―−-]", "", name.upper())


def _girder(name: str, levels: list[Point], web: float, *, bulb_tee: bool) -> Section:
    outline = mirrored([(width / 2, height) for height, width in levels])
    return from_outline(name, Family.GIRDER, outline, bulb_tee=bulb_tee, web_width=web)


def _i_beam(sizes: tuple[float, ...], name: str) -> Section:
    d1, d2, d3, d4, d5, d6, b1, b2, b3, b4 = sizes
    lower = [(0, b2), (d6, b2), (d6 + d5, b3)]
    upper = [(d1 - d2 - d3 - d4, b3), (d1 - d2 - d3, b3 + 2 * b4), (d1 - d2, b1), (d1, b1)]
    return _girder(name, lower + upper, b3, bulb_tee=False)


def _bulb_tee(h: float, name: str) -> Section:
    levels = [(0, 26), (6, 26), (10.5, 6), (h - 7.5, 6), (h - 5.5, 10), (h - 3.5, 42), (h, 42.0)]
    return _girder(name, levels, 6, bulb_tee=True)


def _deck_bulb_tee(h: float, w: float, name: str) -> Section:
    levels = [(0, 25), (6, 25), (9, 6), (h - 11, 6), (h - 9, 10), (h - 6, min(49, w)), (h - 6, w), (h, w)]
    return _girder(name, levels, 6, bulb_tee=True)


def _box(h: float, w: float, name: str) -> Section:
    side, cell = w / 2, w / 2 - 5
    keyway = [(side, h - 12), (side - 0.75, h - 12), (side - 0.75, h - 6), (side - 0.375, h - 6), (side - 0.375, h)]
    void = mirrored([(cell - 3, 5.5), (cell, 8.5), (cell, h - 8.5), (cell - 3, h - 5.5)])
    return from_outline(name, Family.BOX, mirrored([(side, 0), *keyway]), [void], top_width=w, web_width=5)


def _slab(name: str) -> Section:
    (depth, voids), side = _SLABS[name], int(name[-2:]) / 2
    edges = [-side, *(x + sign * diameter / 2 for x, diameter in voids for sign in (-1, 1)), side]
    web = min(right - left for left, right in zip(edges[::2], edges[1::2], strict=True))
    rings = [circle(x, depth / 2, diameter) for x, diameter in voids]
    return from_outline(name, Family.BOX, mirrored([(side, 0), (side, depth)]), rings, web_width=web)


def _double_tee(name: str) -> Section:
    feet, depth = (int(part) for part in name.split("-")[1:3])
    flange, foot, root, spacing = _DOUBLE_TEES[name]
    x, under = spacing / 2, depth - flange
    stem = [(x - root / 2, under), (x - foot / 2, 0), (x + foot / 2, 0), (x + root / 2, under)]
    outline = mirrored([*stem, (6 * feet, under), (6 * feet, depth)])
    return from_outline(name, Family.DOUBLE_TEE, outline, web_width=foot)


_MAKERS: dict[str, Callable[[str], Section]] = {
    **{f"AASHTO-{kind}": partial(_i_beam, sizes) for kind, sizes in _I_BEAMS.items()},
    **{f"BT-{h}": partial(_bulb_tee, h) for h in (54, 63, 72)},
    **{f"DBT-{h}-{w}": partial(_deck_bulb_tee, h, w) for h in (35, 53, 65) for w in (48, 72, 96)},
    **{f"B{kind}-{w}": partial(_box, h, w) for kind, h in _BOX_DEPTHS.items() for w in (36, 48)},
    **dict.fromkeys(_SLABS, _slab),
    **dict.fromkeys(_DOUBLE_TEES, _double_tee),
}
_BY_KEY = {_key(name): name for name in _MAKERS}
