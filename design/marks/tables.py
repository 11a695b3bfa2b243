"""A mark's tables as text, for the page, the PDF and the command line alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.units import Measure, System, convert, show
from design import engine

STAGE_OF = {"Release": "release", "Stripping": "handling", "Lifting": "lifting", "Hauling": "hauling"}
"""The result's key, by the heading of its working."""

_STATIONS = {
    "x": ("Station", Measure.SPAN),
    "moment": ("Moment", Measure.MOMENT),
    "top": ("Top", Measure.STRESS),
    "bottom": ("Bottom", Measure.STRESS),
    "fs_cracking": ("FS cracking", Measure.FACTOR),
    "min_stress": ("Lowest stress", Measure.STRESS),
    "max_stress": ("Highest stress", Measure.STRESS),
}


class Table(NamedTuple):
    labels: list[str]
    rows: list[list[str]]


def station_table(stations: Sequence[Mapping[str, Any]], system: System) -> Table:
    columns = {name: column for name, column in _STATIONS.items() if name in stations[0]}
    rows = [[show(one[name], measure, system) for name, (_, measure) in columns.items()] for one in stations]
    return Table([label for label, _ in columns.values()], rows)


def row_table(design: engine.Mark, system: System) -> Table:
    size = Measure.LENGTH
    labels = ["Row", "Strands", "Kind", "Height", "End height", "Debonded", f"Places across, {size.unit(system)}"]
    rows = [
        [
            str(number),
            str(row.count),
            row.kind.capitalize(),
            show(row.height, size, system),
            show(row.end_height if row.harped else None, size, system),
            show(row.debond or None, Measure.SPAN, system),
            ", ".join(f"{round(convert(x, size, system), size.places(system)):zg}" for x in row.lateral),
        ]
        for number, row in enumerate(design.rows, 1)
    ]
    return Table(labels, rows)
