import io
import math
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from core.errors import BadInput
from core.tables import BadCells, limits, read_table, table, workbook
from core.tables.cells import number


def book(*sheets):
    made = openpyxl.Workbook()
    for rows in sheets:
        sheet = made.create_sheet()
        for row in rows:
            sheet.append(row)
    return made


def saved(made):
    file = io.BytesIO()
    made.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("+12.5", ".", 12.5),
        ("0,227-", ",", -0.227),
        ("5,800", ".", 5800),
        ("5,800", ",", 5.8),
        ("5.800", ",", 5800),
        ("1.234,5", ",", 1234.5),
        ("1 234,5", ",", 1234.5),
        ("12,5", ".", 12.5),
        ("1.25E+1", ".", 12.5),
    ],
)
def test_numbers(text, decimal, value):
    assert number(text, decimal) == value


@pytest.mark.parametrize("text", ["5,800", "-5-", "1.2.3", "12 5", "inf", "", "1_0"])
def test_doubtful_numbers_are_left_unread(text):
    assert math.isnan(number(text, ""))


def test_a_table_with_no_dates_is_found_under_its_title():
    found = read_table(b'Breaks\nMachine,4\n\nCylinder,Load,Note\nA1,"75,400",\nA2,74100.5,"cone,\nsplit"\nA3,oops,\n')
    cylinder, load, _ = found.columns
    assert (cylinder.name, load.name, found.preamble) == ("Cylinder", "Load", ("Breaks", "Machine 4"))
    assert load.numbers()[:2].tolist() == [75400, 74100.5]
    with pytest.raises(BadCells, match="Line 8, column 2: “oops” is not a load"):
        load.refuse(np.isnan(load.numbers()), "is not a load")


def test_a_stray_quotation_mark_cannot_swallow_rows():
    text = 'Time,T,Note\n2026-03-17 14:00,1,"a\n2026-03-17 14:10,2,\n2026-03-17 14:20,3,b"\n2026-03-17 14:30,4,\n'
    with pytest.raises(BadInput, match="Line 2 opens a quotation mark"):
        read_table(text.encode())


def test_a_stray_decimal_comma_is_refused():
    text = "Time,T\n2026-03-17 14:00,20.5\n2026-03-17 14:10,21,5\n2026-03-17 14:20,22.5\n"
    with pytest.raises(BadCells, match="Line 3, column 3"):
        read_table(text.encode())


def test_bare_decimal_commas_that_split_two_ways_are_refused():
    with pytest.raises(BadInput, match="Line 3 uses the comma"):
        read_table(b"Time,A,B\n2026-03-17 14:00,20,5,21,5\n2026-03-17 14:10,20,21,5\n")


def test_numbers_split_in_two_by_a_spreadsheet_are_refused():
    with pytest.raises(BadInput, match="more numbers than the header"):
        read_table(b"Time;A;B;End of File\n2026-03-17 14:00;20;5;21;5\n2026-03-17 14:10;20;7;21;6\n")


def test_the_longest_sheet_is_read_and_rows_keep_their_numbers():
    rows = [[datetime.fromisoformat(f"2026-03-17 14:0{i}"), 20.5 + i] for i in range(4)]
    found = read_table(saved(book([["Max", 23.5]], [["Bed 2"], [], ["Time", "T\n(°C)"], *rows])))
    assert found.lines.tolist() == [4, 5, 6, 7]
    assert (found.columns[0].text(1), found.columns[1].name) == ("2026-03-17 14:01:00", "T (°C)")
    assert "longest sheet" in found.notes[0]


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    made = book([["a", 1]])
    made.worksheets[1]["SA1000000"] = 1
    with pytest.raises(BadInput, match="cells"):
        read_table(saved(made))


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "LARGEST_UNPACKED", 2**20)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(2**21))
    with pytest.raises(BadInput, match="unpacks"):
        read_table(file.getvalue())


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        (b"", "empty"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "xls"),
        (b"Time,T\n", "no rows"),
        (b"1,2\n" * (limits.MOST_ROWS + 2), "rows, and the limit"),
        (b"1," * 600, "columns, and the limit"),
    ],
    ids=range(6),
)
def test_refusals_name_the_cause(raw, words):
    with pytest.raises(BadInput, match=words):
        read_table(raw)


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(table, "LARGEST_FILE", 10)
    with pytest.raises(BadInput, match="larger than the limit"):
        read_table(b"a,b\n1,2\n3,4\n")
