import csv
import io
from datetime import UTC, date, datetime

from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from core import spreadsheets
from core.spreadsheets import as_csv, as_xlsx

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1"]


def read_csv(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_csv_marks_formulas_as_text_and_leaves_numbers_alone():
    content = as_csv(["=Łódź"], [FORMULAS, [-1.5, "-1,200.5", None, 'a "b",\nc', date(2026, 3, 17)]])
    assert content.startswith(b"\xef\xbb\xbf")
    assert read_csv(content) == [
        ["'=Łódź"],
        [f"'{text}" for text in FORMULAS],
        ["-1.5", "-1,200.5", "", 'a "b",\nc', "2026-03-17"],
    ]


def test_xlsx_keeps_text_as_typed_and_numbers_as_numbers():
    at = datetime(2026, 3, 17, 14, 5, tzinfo=UTC)
    rows = [[*FORMULAS, "#N/A"], [-1.5, at, "bell\x07", float("nan"), "x" * 40_000]]
    book = load_workbook(io.BytesIO(as_xlsx({"A/B: [c]": (["=h"], rows), "a b c": ([], [])})))
    assert book.sheetnames == ["A B c", "a b c 2"]
    header, texts, mixed = book.active.rows
    assert [(cell.value, cell.data_type) for cell in (header[0], *texts)] == [(one, "s") for one in ("=h", *rows[0])]
    assert [cell.value for cell in mixed[:4]] == [-1.5, at.replace(tzinfo=None), "bell\ufffd", "nan"]
    assert len(mixed[4].value) == 32_767


def test_a_long_table_goes_on_in_the_next_sheet(monkeypatch):
    monkeypatch.setattr(spreadsheets, "_MOST_ROWS", 3)
    book = load_workbook(io.BytesIO(as_xlsx({"T": (["n"], [[1], [2], [3]])})))
    assert [list(sheet.values) for sheet in book] == [[("n",), (1,), (2,)], [("n",), (3,)]]


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.text("=+-@ \t\r\n,\"'1A(", min_size=1))
def test_no_csv_cell_begins_a_formula(text):
    [_, [cell]] = read_csv(as_csv(["h"], [[text]]))
    assert cell == f"'{text}" or (cell == text and not ({"=", "@"} & set(cell.lstrip()[:1])))
