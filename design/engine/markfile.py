"""Reading a mark file, and refusing one that cannot be true."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from core.errors import BadInput
from core.inputs import validate
from design.engine import layout, sections
from design.engine.catalogue import standard_section
from design.engine.mark import Concrete, Handling, Hauling, Lifting, Mark, PointLoad, Reinforcement, Storage, given
from design.engine.sections import Family, Section
from design.engine.strands import Row, Strand, strand_size
from design.engine.tables import MarkTable, RowTable, SectionTable, StrandTable

MOST_STRANDS = 300

# The keys that each shape needs, and those that it may have.
SHAPES = {
    "catalogue": ({"name"}, set[str]()),
    "rectangle": ({"width", "depth"}, {"name", "family"}),
    "square-pile": ({"width"}, {"name", "void"}),
    "octagonal-pile": ({"width"}, {"name", "void"}),
    "outline": ({"points", "family"}, {"name", "voids", "bulb_tee", "web_width"}),
}


def parse_mark(data: Mapping[str, Any]) -> Mark:
    """`data` is shaped like the TOML file. `BadInput.field` is the key's path, with rows counted from 1."""
    table = validate(MarkTable, dict(data))
    _require(bool(table.mark.strip()), "mark", "This is required.")
    section, strand = _section(table.section), _strand(table.strand) if table.strand else None
    _require(strand is not None or not table.rows, "strand", "This is required when there are rows of strand.")
    handling = table.handling
    mark = Mark(
        name=table.mark.strip(),
        spec=table.spec.strip(),
        section=section,
        length=table.length,
        harp_point=table.harp_point,
        bearing=table.bearing,
        strand=strand,
        rows=_rows(table, section, strand.diameter) if strand else (),
        point_loads=tuple(PointLoad(**dict(load)) for load in table.point_loads),
        concrete=Concrete(**dict(table.concrete)),
        reinforcement=Reinforcement(**dict(table.reinforcement)),
        storage=Storage(**dict(table.storage)) if table.storage else None,
        lifting=Lifting(**dict(table.lifting)) if table.lifting else None,
        hauling=Hauling(**dict(table.hauling)) if table.hauling else None,
        handling=replace(Handling(**dict(handling)), points=tuple(sorted(handling.points))) if handling else None,
    )
    _check_piece(mark)
    _check_stages(mark)
    # Half of a length in metres can round to just past midspan.
    return replace(mark, harp_point=min(mark.harp_point, mark.length / 2)) if mark.harp_point else mark


def _require(holds: bool, field: str, message: str) -> None:
    if not holds:
        raise BadInput(message, field=field)


@contextmanager
def _under(field: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(error.message, field=field) from None


def _section(table: SectionTable) -> Section:
    needed, optional = SHAPES[table.shape]
    for key in SectionTable.model_fields:
        _require(key not in needed or bool(getattr(table, key)), f"section.{key}", "This is required.")
        allowed = key in needed | optional | {"shape"} or key not in table.model_fields_set
        _require(allowed, f"section.{key}", f"This key does not apply to the shape “{table.shape}”.")
    width, void = table.width or 0.0, table.void or 0.0
    _require(not void or void < width - 1, "section.void", "The void must be smaller than the pile.")
    with _under("section"):
        match table.shape:
            case "catalogue":
                return standard_section(table.name or "")
            case "rectangle":
                section = sections.rectangle(width, table.depth or 0.0, family=table.family or Family.PANEL)
            case "square-pile":
                section = sections.square_pile(width, void=void)
            case "octagonal-pile":
                section = sections.octagonal_pile(width, void=void)
            case _:
                outline, *voids = ([(x, y) for x, y in ring] for ring in (table.points or [], *table.voids))
                section = sections.from_outline(
                    "Own outline", table.family or Family.GIRDER, outline, voids, bulb_tee=table.bulb_tee,
                    web_width=table.web_width,
                )  # fmt: skip
    return replace(section, name=table.name) if table.name else section


def _strand(table: StrandTable) -> Strand:
    with _under("strand.size"):
        size = strand_size(table.size)
    area = size.area_270 if table.grade == 270 else size.area_250
    if area is None:
        raise BadInput("Strand of this size is not made in this grade.", field="strand.grade")
    for key in ("stress", "jacking_stress"):
        _require((getattr(table, key) or 0) < table.grade, f"strand.{key}", "The strand would break at this stress.")
    jacked = given(table.jacking_stress, table.stress)
    _require(jacked >= table.stress - 1e-6, "strand.jacking_stress", "This cannot be less than the stress in the bed.")
    return Strand(
        size.name, size.diameter, area, table.stress, table.grade, table.time_to_release, table.jacking_stress
    )


def _rows(table: MarkTable, section: Section, diameter: float) -> tuple[Row, ...]:
    total = sum(row.count for row in table.rows)
    _require(total <= MOST_STRANDS, "rows", f"A piece may have at most {MOST_STRANDS} strands; this has {total}.")
    rows = [_row(row, f"rows[{n}]", section, table.length, diameter) for n, row in enumerate(table.rows, 1)]
    strands = [(n, (x, row.end_height)) for n, row in enumerate(rows, 1) for x in row.lateral]
    for (_, one), (n, other) in combinations(strands, 2):
        _require(math.dist(one, other) > diameter - layout.SAME, f"rows[{n}].lateral", "Two strands are in one place.")
    return layout.lay_out(section, rows, diameter)


def _row(table: RowTable, field: str, section: Section, length: float, diameter: float) -> Row:
    end = given(table.end_height, table.height)
    end = table.height if abs(end - table.height) < 1e-6 else end
    row = Row(table.count, table.height, end, table.debond, table.temporary, tuple(table.lateral))
    for key in ("height", "end_height"):
        inside = diameter / 2 < getattr(row, key) < section.depth - diameter / 2
        _require(inside, f"{field}.{key}", f"This puts the strand outside the concrete of the section {section.name}.")
    _require(row.debond < length / 2, f"{field}.debond", "This reaches midspan, so the strand would have no bond.")
    _require(not (row.harped and row.debond), f"{field}.debond", "Only straight strands may be debonded.")
    if row.temporary:
        plain = row.height > section.y_bottom and not row.harped and not row.debond
        _require(plain, f"{field}.temporary", "Temporary strands are straight, in the top, and bonded at the ends.")
    if row.lateral:
        _require(len(row.lateral) == row.count, f"{field}.lateral", f"Give one position for each of {row.count}.")
        for n, cover in enumerate(np.minimum(*layout.covers(section, row, row.lateral, diameter)), 1):
            _require(cover > 0, f"{field}.lateral[{n}]", "This puts the strand outside the concrete.")
    return row


def _check_piece(mark: Mark) -> None:
    half, concrete = mark.length / 2, mark.concrete
    _require(mark.length > mark.section.depth, "length", "The piece is shorter than it is deep. Check the unit.")
    if any(row.harped for row in mark.rows):
        _require(bool(mark.harp_point), "harp_point", "This is required when a row has an end_height.")
    past = "This is past midspan. It is measured from the nearer end."
    _require((mark.harp_point or 0) < half + layout.SAME, "harp_point", past)
    _require(mark.bearing < half, "bearing", past)
    for n, load in enumerate(mark.point_loads, 1):
        _require(load.at <= mark.length, f"point_loads[{n}].at", "This is past the end of the piece.")
    in_order = concrete.release_strength <= concrete.design_strength + 1e-6
    _require(in_order, "concrete.release_strength", "This cannot be more than the design strength.")


def _check_stages(mark: Mark) -> None:
    centre = mark.centre_of_gravity
    tips = "This is at or past the centre of gravity, so the piece would tip."
    if mark.storage:
        _require(mark.storage.dunnage < min(centre, mark.length - centre), "storage.dunnage", tips)
    for name, move in (("lifting", mark.lifting), ("hauling", mark.hauling)):
        if move:
            right = "overhang" if move.right_overhang is None else "right_overhang"
            _require(move.overhangs[0] < centre - 1e-3, f"{name}.overhang", tips)
            _require(move.overhangs[1] < mark.length - centre - 1e-3, f"{name}.{right}", tips)
            _require(not move.prestress or bool(mark.rows), f"{name}.prestress", "This piece has no strand.")
            if move.prestress and mark.strand:
                possible = move.prestress < mark.strand_area * mark.strand.grade
                _require(possible, f"{name}.prestress", "The strands would break at this force.")
    if mark.hauling and mark.hauling.speed:
        _require(mark.hauling.turn_radius is not None, "hauling.turn_radius", "This is required with a speed.")
    if mark.hauling and mark.hauling.turn_radius:
        _require(mark.hauling.speed > 0, "hauling.speed", "This is required with a turn_radius.")
    if mark.handling and (points := mark.handling.points):
        field = "handling.points"
        _require(len(set(points)) == len(points) > 1, field, "Give at least two lift points, all different.")
        _require(points[-1] <= mark.length, field, "A lift point is past the end of the piece.")
        _require(points[0] < centre < points[-1], field, "The centre of gravity must lie between the lift points.")
        balanced = len(points) == 2 or abs(sum(points) / len(points) - centre) < 0.002 * mark.length
        _require(balanced, field, "These share the weight equally, so they must be centred on the centre of gravity.")
