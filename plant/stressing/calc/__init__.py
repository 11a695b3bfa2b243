"""The stressing sheet's calculations: no Django and no clock. The method is in docs/stressing-methods.md."""

from plant.stressing.calc.harping import Device, DeviceKind, Uplift
from plant.stressing.calc.order import Cut
from plant.stressing.calc.plan import (
    Bed,
    BedKind,
    Bridle,
    Capacity,
    Harped,
    Method,
    Piece,
    Seating,
    SheetPlan,
    Strand,
    Tensioning,
)
from plant.stressing.calc.sheet import Sheet
from plant.stressing.calc.targets import Group, Row, Target
from plant.stressing.calc.work import work_sheet

__all__ = [
    "Bed",
    "BedKind",
    "Bridle",
    "Capacity",
    "Cut",
    "Device",
    "DeviceKind",
    "Group",
    "Harped",
    "Method",
    "Piece",
    "Row",
    "Seating",
    "Sheet",
    "SheetPlan",
    "Strand",
    "Target",
    "Tensioning",
    "Uplift",
    "work_sheet",
]
