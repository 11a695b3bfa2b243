from datetime import date, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.tables import BadCells, OpenQuestion, read_stamps, read_table


def stamps(*cells, **options):
    text = "Time;T\n" + "".join(f"{cell};1\n" for cell in cells)
    clock = read_stamps(read_table(text.encode()).columns[0], **options).clock
    return np.datetime_as_string(clock, "s").tolist()


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-17T14:05:00",
        "2026/3/17  14:05 ",
        "3/17/26 2:05:00 PM",
        "3/17/2026, 2:05\u202fp.m.",
        "17.03.2026 14.05.00",
        "17-Mar-26 14:05",
        "Tuesday, March 17, 2026 2:05 PM",
        "Tue Mar 17 14:05:00 CDT 2026",
        "03/17/26 14:05:00.0",
        "20260317140500",
        "14:05 17/03/2026",
        "46098.586806",  # 1 January 2026 is day 46,023; 14:05 is 845/1440 of a day.
        "1773756300",  # 20,529 days and 50,700 seconds.
        "1773756300000",
    ],
)
def test_spellings(cell):
    assert stamps(cell) == ["2026-03-17T14:05:00"]


def test_midnight_and_noon():
    cells = ("3/17/26 12:00 PM", "3/18/26", "3/18/26 12:10 AM", "3/18/26 24:00")
    assert stamps(*cells) == [f"2026-03-{time}:00" for time in ("17T12:00", "18T00:00", "18T00:10", "19T00:00")]


def test_impossible_dates_are_not_read():
    assert stamps("2026-02-28 10:00", "2026-02-29 10:00", "2026-02-28 25:00", "2026-02-28 10:60")[1:] == ["NaT"] * 3


@pytest.mark.parametrize(
    ("before", "after"), [("03/04/26", "03/05/26"), ("04/03/26", "05/03/26"), ("26/03/04", "26/03/05")]
)
def test_a_steady_step_settles_the_order(before, after):
    assert stamps(f"{before} 23:40", f"{before} 23:50", f"{after} 00:00")[2] == "2026-03-05T00:00:00"


def test_the_pours_date_settles_the_order_only_when_it_is_near():
    assert stamps("03/04/2026 05:00", near=date(2026, 4, 2)) == ["2026-04-03T05:00:00"]
    with pytest.raises(OpenQuestion) as asked:
        stamps("03/04/2026 05:00", near=date(2026, 8, 1))
    assert (asked.value.field, asked.value.choices) == ("date_order", ("MDY", "DMY"))


def test_orders_that_agree_are_no_question():
    assert stamps("03/03/2026 05:00") == ["2026-03-03T05:00:00"]


def test_an_answer_that_the_values_deny_is_refused():
    with pytest.raises(BadCells, match="Line 2, column 1") as refused:
        stamps("03/17/2026 05:00", order="DMY")
    assert refused.value.field == "date_order"


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.lists(st.datetimes(datetime.fromisoformat("1970-01-01"), datetime.fromisoformat("2069-12-31")), min_size=1),
    st.sampled_from([("MDY", "%m/%d/%y %I:%M:%S %p"), ("DMY", "%d.%m.%Y %H:%M:%S"), ("YMD", "%y-%m-%d %H:%M:%S")]),
)
def test_what_strftime_writes_is_read_back(moments, form):
    order, pattern = form
    read = stamps(*(moment.strftime(pattern) for moment in moments), order=order)
    assert read == [moment.isoformat(timespec="seconds") for moment in moments]


def test_a_long_column_of_mixed_spellings_is_read_row_for_row():
    times = np.datetime64("2026-03-13T00:00") + np.arange(70_000) * np.timedelta64(1, "m")
    texts = np.datetime_as_string(times).tolist()
    for row in (5, 32_767, 32_768, 69_999):
        texts[row] = times[row].item().strftime("%m/%d/%Y %I:%M\u202f%p")
    table = read_table("\n".join(["Time,T", *(f"{text},1" for text in texts)]).encode())
    assert np.array_equal(read_stamps(table.columns[0]).clock, times)
