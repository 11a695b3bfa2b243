"""The one reader of tables: CSV, text or a workbook, as a device or a spreadsheet saved it."""

from core.tables.date_cells import DATE_ORDERS
from core.tables.dates import Stamps, read_stamps
from core.tables.errors import BadCells, OpenQuestion, Problem
from core.tables.limits import LARGEST_FILE
from core.tables.table import Column, Table, read_table, refuse_cells

__all__ = [
    "DATE_ORDERS",
    "LARGEST_FILE",
    "BadCells",
    "Column",
    "OpenQuestion",
    "Problem",
    "Stamps",
    "Table",
    "read_stamps",
    "read_table",
    "refuse_cells",
]
