"""What is measured on a piece, and within what limits, from its design and its specification."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from core.checks import Check
from core.units import Measure, System, show, show_range
from design.engine import Family, Mark
from design.specs import Profile

LABELS = {
    "length": "length",
    "depth": "depth",
    "top_width": "top width",
    "bottom_width": "bottom width",
    "web": "web or stem",
    "flange": "flange depth",
    "recess": "bearing recess, from the end",
    "end_skew": "ends out of square, in plan",
    "end_plumb": "ends out of plumb",
    "bearing_plane": "bearing area out of plane",
    "stirrup_projection": "stirrup projection",
    "joint": "offset at form joints",
    "inserts": "inserts out of place",
    "plates_along": "weld plates out of place, along",
    "plates_height": "weld plates out of place, in height",
    "lift_live": "lift point, from the live end",
    "lift_dead": "lift point, from the dead end",
    "lift_across": "lift points out of place, across",
    "bottom_row": "bottom row's height at midspan",
    "top_row": "top row's height at the ends",
    "strand": "any strand out of place",
    "harp_live": "harp point, from the live end",
    "harp_dead": "harp point, from the dead end",
    "stirrup_spacing": "stirrup spacing",
    "cover": "cover to bars",
    "bar_gap": "clear distance between bars",
    "least_cover": "least cover",
    "soffit_cover": "least cover in the bottom slab",
}
FEATURES = {"recess": "Bearing recesses", "inserts": "Structural inserts", "plates": "Weld plates"}
"""What a piece may lack. Its mark does not say, so the inspector does."""

# The mark holds no nominal size for these, so the inspector enters how far they are from the drawing.
_SIGNED = ("flange", "recess", "stirrup_projection", "stirrup_spacing", "cover")
_CRACKS = {"plain": "moist", "deicing": "deicing"}


@dataclass(frozen=True)
class Dimension:
    name: str
    nominal: float
    """Zero where what is entered is a distance from the drawing."""
    low: float
    high: float
    measure: Measure
    clause: str

    @property
    def label(self) -> str:
        return LABELS[self.name].capitalize()

    @property
    def feature(self) -> str:
        return next((key for key in FEATURES if self.name.startswith(key)), "")

    def basis(self, system: System) -> str:
        if self.nominal:
            return f"Nominal {show(self.nominal, self.measure, system)}"
        return "The worst, over (+) or under (−) the drawing" if self.name in _SIGNED else "The worst"

    def allowed(self, system: System) -> str:
        return show_range(self.low, self.high, self.measure, system)

    def check(self, value: float | None, system: System) -> Check:
        words = {"clause": self.clause, "note": f"{self.basis(system)}."}
        return Check.within(f"dimension.{self.name}", self.label, value, self.low, self.high, self.measure, **words)


def post_pour(design: Mark, spec: Profile) -> list[Dimension]:
    """Those that this piece has, and for which its specification sets a tolerance."""
    section = design.section
    sizes = (
        ("length", "length", design.length),
        ("depth", "depth", section.depth),
        ("top_width", "width", section.top_width),
        ("bottom_width", "width", None if section.family == Family.DOUBLE_TEE else section.bottom_width),
        ("web", "web", section.web_width),
    )
    offsets = ["flange", "recess", "end_skew", "end_plumb", "bearing_plane", "stirrup_projection", "joint", "inserts"]
    offsets += ["plates_along", "plates_height"] if section.bulb_tee else []
    return list(_dimensions(design, spec, *sizes, *_lifts(design), *((name, name, 0.0) for name in offsets)))


def pre_pour(design: Mark, spec: Profile) -> list[Dimension]:
    """What can be measured only while the form is open, and the lift points."""
    rows = design.rows
    harp = design.harp_point if any(row.harped for row in rows) else None
    bottom, top = min((row.height for row in rows), default=None), max((row.end_height for row in rows), default=None)
    sizes = (
        ("bottom_row", "strand", bottom),
        ("top_row", "strand", None if top == bottom else top),
        ("strand", "strand", 0.0 if rows else None),
        ("harp_live", "harp", harp),
        ("harp_dead", "harp", harp),
    )
    steel = ((name, name, 0.0) for name in ("stirrup_spacing", "cover"))
    return list(_dimensions(design, spec, *sizes, *_lifts(design), *steel))


def _lifts(design: Mark) -> list[tuple[str, str, float | None]]:
    points = design.handling.points if design.handling else ()
    if design.lifting:
        live, dead = design.lifting.overhangs
    elif len(points) == 2:
        live, dead = points[0], design.length - points[1]
    else:
        return []
    return [("lift_live", "lift", live), ("lift_dead", "lift", dead), ("lift_across", "lift_across", 0.0)]


def _dimensions(design: Mark, spec: Profile, *wanted: tuple[str, str, float | None]) -> Iterator[Dimension]:
    for name, rule, nominal in wanted:
        key = f"tolerance.{design.section.family}.{rule}"
        allowed = spec.tolerance(key, design.section.depth if rule == "end_plumb" else design.length)
        if nominal is None or allowed is None:
            continue
        low = nominal - allowed[0] if name in _SIGNED else max(nominal - allowed[0], 0.0)
        measure = Measure.SPAN if rule in ("length", "harp", "lift") else Measure.LENGTH
        yield Dimension(name, nominal, low, nominal + allowed[1], measure, spec.clause(key))


def covers(design: Mark, spec: Profile) -> dict[str, str]:
    """The covers that the specification sets by exposure: each one's name, and the start of its rules' keys."""
    family = design.section.family
    parts = {"least_cover": family.value if family in (Family.PILE, Family.PANEL) else "girder"}
    parts |= {"soffit_cover": "box_soffit"} if family == Family.BOX else {}
    return {name: f"cover.{part}" for name, part in parts.items() if spec.optional(f"cover.{part}.plain") is not None}


def steel_names(design: Mark, spec: Profile) -> list[str]:
    """What `steel_checks` needs."""
    spacing = ["bar_size", "aggregate_size", "bar_gap"] if spec.optional("bars.clear") is not None else []
    return [*spacing, *covers(design, spec)]


def steel_checks(design: Mark, spec: Profile, exposure: str, found: Mapping[str, float | None]) -> list[Check]:
    """Bar spacing and cover, where the specification sets them outright and not as a tolerance on the drawing."""
    checks = []

    def at_least(name: str, limit: float | None, **words: str) -> None:
        label = LABELS[name].capitalize()
        checks.append(Check.at_least(f"dimension.{name}", label, found.get(name), limit, Measure.LENGTH, **words))

    if (least := spec.optional("bars.clear")) is not None:
        bar, stone, limit = found.get("bar_size"), found.get("aggregate_size"), None
        if bar and stone:
            shares = (spec.optional(f"bars.clear_{of}") or 0 for of in ("diameters", "aggregate"))
            limit = max(least, *(share * size for share, size in zip(shares, (bar, stone), strict=True)))
        note = "" if limit else "It needs the sizes of the bars and the aggregate."
        at_least("bar_gap", limit, clause=spec.clause("bars.clear"), note=note)
    for name, rules in covers(design, spec).items():
        key = f"{rules}.{exposure}"
        limit = spec.optional(key) if key in spec.rules else None
        lacking = (
            "The specification gives no cover for this exposure." if exposure else "The job's exposure is not set."
        )
        at_least(name, limit, clause=spec.clause(f"{rules}.plain"), note="" if limit else lacking)
    return checks


def crack_rule(exposure: str) -> str:
    """Any other chlorides count as seawater, and so does an exposure that nobody has set."""
    return f"crack.{_CRACKS.get(exposure, 'seawater')}"
