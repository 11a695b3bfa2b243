"""How large a table may be. A week of 32 channels each minute is 10,080 rows and about 2 MB."""

from core.errors import BadInput

LARGEST_FILE = 256 * 2**20
LARGEST_UNPACKED = 256 * 2**20
MOST_ROWS = 2_000_000
MOST_COLUMNS = 512
MOST_CELLS = 40_000_000
MOST_WORKBOOK_CELLS = 8_000_000


def check_size(rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    sizes = ((rows, MOST_ROWS, "rows"), (columns, MOST_COLUMNS, "columns"), (rows * columns, most_cells, "cells"))
    for count, most, noun in sizes:
        if count > most:
            raise BadInput(f"The table has {count:,} {noun}, and the limit is {most:,}. Export a smaller part of it.")
