"""A mark's inputs as people read them: listed, compared with another revision's, and written as a file."""

from collections.abc import Mapping
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple

from core.inputs import validate
from core.units import Measure, System, convert, parse, show, spell
from design.engine.strands import strand_size
from design.engine.tables import MarkTable
from design.marks import keys
from design.marks.keys import Group, Key, Kind


class Change(NamedTuple):
    what: str
    before: str
    after: str


def given(data: Mapping[str, Any]) -> dict[str, Any]:
    """Only the keys that the mark gives, in the inside units."""
    values = validate(MarkTable, dict(data)).model_dump(exclude_unset=True, mode="json")
    if values.get("strand"):
        values["strand"]["size"] = strand_size(values["strand"]["size"]).name
    return values


def table_of(values: Mapping[str, Any], group: Group) -> Mapping[str, Any]:
    return (values.get(group.table) or {}) if group.table else values


def text(key: Key, value: Any, system: System) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return strand_size(value).label(system) if key.kind is Kind.STRAND_SIZE else value
    if isinstance(value, list):
        inner = [text(key, item, system) for item in value]
        return "; ".join(inner) if value and isinstance(value[0], list) else ", ".join(inner)
    # An input is never rounded to look like another.
    shown = show(value, key.measure, system)
    if key.measure is Measure.COUNT or abs(parse(shown, key.measure) - value) <= 1e-6 * abs(value):
        return shown
    return f"{convert(value, key.measure, system):.6g} {key.measure.unit(system)}".strip()


def listed(data: Mapping[str, Any], system: System) -> dict[str, list[tuple[str, str]]]:
    """Labels and values by heading, without the rows and point loads."""
    values, found = given(data), {}
    for group in keys.TABLES:
        table = table_of(values, group)
        pairs = [(key.label, text(key, table[key.name], system)) for key in group.keys if _has(table, key)]
        if group is keys.SECTION and table["shape"] in keys.SHAPES:
            pairs.insert(0, ("Shape", keys.SHAPES[table["shape"]]))
        if group is keys.HANDLING and values.get("handling") is not None:
            pairs.insert(0, ("Check stripping", "yes"))
        if pairs:
            found[group.title] = pairs
    return found


def changes(before: Mapping[str, Any], after: Mapping[str, Any], system: System) -> list[Change]:
    """The same value in other units is no change."""
    old, new = (
        {label: value for pairs in listed(one, system).values() for label, value in pairs} for one in (before, after)
    )
    found = [
        Change(label, old.get(label, "—"), new.get(label, "—"))
        for label in old | new
        if old.get(label) != new.get(label)
    ]
    for group, noun in ((keys.ROWS, "Row"), (keys.POINT_LOADS, "Point load")):
        were, are = ([_line(group, row, system) for row in given(one).get(group.table, [])] for one in (before, after))
        # A row put in the middle does not change those after it.
        for tag, i, i_end, j, j_end in SequenceMatcher(None, were, are, autojunk=False).get_opcodes():
            pairs = zip_longest(range(i, i_end), range(j, j_end)) if tag != "equal" else ()
            for was, now in pairs:
                what = f"{noun} {was + 1}, removed" if now is None else f"{noun} {now + 1}"
                found.append(Change(what, "—" if was is None else were[was], "—" if now is None else are[now]))
    return found


def spelt(key: Key, value: Any, system: System) -> Any:
    """As a mark file has it."""
    if isinstance(value, list):
        return [spelt(key, item, system) for item in value]
    if key.kind in (Kind.TEXT, Kind.FLAG, Kind.CHOICE, Kind.STRAND_SIZE) or key.measure is Measure.RATIO:
        return value
    return int(value) if key.measure is Measure.COUNT else spell(value, key.measure, system)


def from_fields(typed: Mapping[str, Any], system: System) -> dict[str, Any]:
    """A form's values, with the keys of a mark file. What is empty or unticked is left out."""
    data: dict[str, Any] = {}
    for group in keys.TABLES:
        table = _filled(group, typed, system)
        data |= {group.table: table} if group.table and table else table
    for group in keys.LISTS:
        data[group.table] = [_filled(group, row, system) for row in typed.get(group.table, [])]
    if not data["point_loads"]:
        del data["point_loads"]
    return data


def as_toml(data: Mapping[str, Any]) -> bytes:
    import tomli_w

    # PostgreSQL does not keep the order of keys.
    return tomli_w.dumps({key: data[key] for key in MarkTable.model_fields if key in data}).encode()


def _filled(group: Group, typed: Mapping[str, Any], system: System) -> dict[str, Any]:
    values = ((key, typed.get(group.field(key))) for key in group.keys)
    return {
        key.name: spelt(key, value, system)
        for key, value in values
        if value is not None and value is not False and value != ""
    }


def _has(table: Mapping[str, Any], key: Key) -> bool:
    return table.get(key.name) not in (None, [])


def _line(group: Group, row: Mapping[str, Any], system: System) -> str:
    told = (key for key in group.keys if _has(row, key) and (key.main or row[key.name] or key.name == "end_height"))
    return "; ".join(f"{key.label.partition(',')[0].lower()}: {text(key, row[key.name], system)}" for key in told)
