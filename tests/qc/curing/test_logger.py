from contextlib import suppress
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import BadInput
from qc.curing.calc import maturity
from qc.curing.logger import Channel, OpenQuestion, merge, read_log

TIMES = ["2026-03-17T23:40:00", "2026-03-17T23:50:00", "2026-03-18T00:00:00", "2026-03-18T00:10:00"]
CELSIUS = [20.5, -1.25, 35, 60]
FAHRENHEIT = [68.9, 29.75, 95, 140]


def lines(form, values=CELSIUS):
    """`form` takes n (the row), t (its time), v (its value) and c (the value with a decimal comma)."""
    rows = enumerate(zip(map(datetime.fromisoformat, TIMES), values, strict=True), start=1)
    return "".join(form.format(n=n, t=t, v=v, c=f"{v:.2f}".replace(".", ",")) + "\n" for n, (t, v) in rows)


def read(text, **options):
    return read_log(text.encode(), **options)


def times(channel):
    return np.datetime_as_string(channel.times, "s").tolist()


PLAIN, PLAIN_F = lines("{t},{v}"), lines("{t},{v}", FAHRENHEIT)
SHAPES = {
    "a minimum and a rate": "Time,Temp °C Min,Rise (°C/min)\n" + lines("{t},{v},0.1"),
    "lined up with spaces": "Date        Time       Web (°C)\n" + lines("{t:%Y-%m-%d  %H:%M:%S}  {v:7.2f}"),
    "single spaces": "Logger 7\ndate time web (°C)\n" + lines("{t} {v}"),
    "whole rows in quotes": '"Time,""Web (°C)"""\n' + lines('"{t},{v}"'),
    "a column for each part of the date": "Year,Month,Day,Hour,Min,Web (°C)\n" + lines("{t:%Y,%m,%d,%H,%M},{v}"),
    "letters in the time": "Time;Web (°C)\n" + lines("{t:%m/%d/%y %Ih%Mmin%Ss %p};{c}"),
    "channels named over the clock's row": "Tag,,,Web\nUnit,,,°F\nDate,Time,sec\n"
    + lines("{t:%Y/%m/%d,%H:%M},0.0,{v}", FAHRENHEIT),
    "a unit column of humidity": "Time,Value 1,Unit 1,Value 2,Unit 2\n" + lines("{t},{v},DEGREE C,55,%RH"),
    "milliseconds and a level": "Unit: °C\nTime,ms,Level,Temperature\n" + lines("{t},0,9.8,{v}"),
    "preamble": "Logger 7\nStart,2026-03-17 23:40\nStop,2026-03-18 00:10\nHigh alarm,180 °F\n\nTime,T (°C)\n" + PLAIN,
    "unit in the preamble": "Units:,Fahrenheit\nSamples,4\nTime,Probe\n" + PLAIN_F,
    "stacked header": '"TOA5","Bed","CR300"\n"TIMESTAMP","RECORD","BattV","T107","VW"\n"TS","RN","Volts","Deg C",""\n'
    '"","","Min","Avg","Avg"\n' + lines('"{t}",{n},12.5,{v},0.2'),
    "group row": ",Temperature °F\nTime,Girder\n" + PLAIN_F,
    "wrapped heading": 'Time,"Girder\n(°F)"\n' + PLAIN_F,
    "footers": "Time,T_C\n" + PLAIN + "\nMax,60\n,114.25\nEnd of data\n",
    "unit column": "Date/Time,Unit,Value\n" + lines("{t:%m/%d/%y %I:%M %p},F,{v}", FAHRENHEIT),
    "unit in the cell": "Time,Girder,Damp\n" + lines("{t},{v} °F,80%", FAHRENHEIT),
    "other quantities": "#,Time,Temp (*C),RH (%),DewPt (*C),Maturity (°C-hrs),Setpoint (°C),Batt\n"
    + lines("{n},{t},{v},80,4,12,60,3.1"),
    "semicolons": "sep=;\nDatum;Zeit;Temp [°C]\n" + lines("{t:%d.%m.%Y;%H:%M};{c}"),
    "trailing minus": "Time\tT (°C)\n" + lines("{t}\t{c}").replace("-1,25", "1,250-"),
    "bare commas": "#,Time,T (°C),RH (%),Host Connected\n"
    + lines("{n},{t},{c},55,10,")
    + "5,2026-03-18 00:12:00,,,Logged,,\n",
    "bare commas, padded": "Time,T (°C),\n" + lines("{t},{c}"),
    "bare commas, ragged": "No,Time,T (°C),Serial Number\n" + lines("{n},{t},{c}").replace("\n", ",0400089\n", 1),
    "AM or PM apart": "Date,Time,,T (°C)\n" + lines("{t:%m/%d/%Y,%I:%M,%p},{v}"),
    "date once a day": "Date,Time,T (°C)\n2026-03-17,23:40,20.5\n,23:50,-1.25\n2026-03-18,,35\n,00:10,60\n",
    "time as a number": "Date,Time,T (°C)\n" + lines("{t:%Y-%m-%d,%H%M},{v}"),
    "newest first": "Time,T (C)\n" + "".join(reversed(PLAIN.splitlines(True))),
    "joined downloads": ("Serial,123\nStart time,2026-03-17 23:40\nTime,T (Deg C)\n" + PLAIN) * 2,
    "garbled degree": "Time,Temp Â°F\n" + PLAIN_F,
    "fixed date beside the clock": "Cast,Time,T (°C)\n" + lines("2026-03-17,{t},{v}"),
    "event first": "Time,T (°C),Event\n2026-03-17 23:35,,Started\n" + PLAIN,
    "remark between rows": "Time,T (°C)\n" + PLAIN.replace("\n", "\nLogger paused\n", 1),
}


@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_every_shape_gives_the_same_readings(text):
    (channel,) = read(text).channels
    assert (times(channel), channel.faults) == (TIMES, 0)
    assert channel.celsius == pytest.approx(CELSIUS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac-roman", "cp437"])
def test_encodings(encoding):
    log = read_log(("Time,Girder (°F)\n" + PLAIN_F).replace("\n", "\r\n").encode(encoding))
    assert log.channels[0].celsius == pytest.approx(CELSIUS)


@pytest.mark.parametrize(
    "header",
    ["Time,TC1,TC2,TC3", "Time,Probe_A,Probe_B,Probe_C", "Time,Girder C,North,South", "Time,A (°F),TC2,B (°F)"],
)
def test_a_missing_unit_is_asked_for(header):
    text = "Alarm,85 °C\n" + header + "\n" + lines("{t},{v},{v},{v}", FAHRENHEIT)
    with pytest.raises(OpenQuestion) as asked:
        read(text)
    assert (asked.value.field, asked.value.choices) == ("unit", ("degC", "degF"))
    assert [channel.celsius[0] for channel in read(text, unit="degF").channels] == pytest.approx([20.5] * 3)


def test_the_files_own_unit_outranks_the_answer():
    assert read("Time,T (°C)\n" + PLAIN, unit="degF").channels[0].celsius.tolist() == CELSIUS


def test_the_pours_date_answers_the_order():
    log = read("Time,T (°C)\n03/04/2026 05:00,20\n", near=date(2026, 3, 4))
    assert times(log.channels[0]) == ["2026-03-04T05:00:00"]


def test_faults_are_dropped_and_counted_and_a_hot_reading_is_kept():
    cells = ["20", "NAN", "", "-270", "7999", "-9999", "OPEN", "inf", "250.1", "127.5"]
    log = read("Time,T (°C),Spare (°C)\n" + "".join(f"2026-03-17 14:0{i},{c},-270\n" for i, c in enumerate(cells)))
    (channel,) = log.channels
    assert (channel.celsius.tolist(), channel.faults) == ([20, 127.5], 8)
    assert "lines 3, 4, 5, 6, 7 and 3 more" in log.notes[0]
    assert "“Spare (°C)” has no reading" in log.notes[1]


def test_roles_and_names():
    names = "Girder (°C),Girder (°C),AirTC_C,Match cyl (°C),Steam (°C),Steam bed web (°C)"
    channels = read(f"Time,{names}\n" + lines("{t}" + ",{v}" * 6)).channels
    assert [each.role for each in channels] == ["concrete", "concrete", "ambient", "cylinder", "ambient", "concrete"]
    assert channels[1].name == "Girder (°C) (2)"


@pytest.mark.parametrize("labels", [("North", "South"), ("1", "2")])
def test_sensors_listed_one_under_another(labels):
    text = "Time,Sensor,Temp (°C)\n" + lines(f"{{t}},{labels[0]},{{v}}\n{{t}},{labels[1]},10")
    assert [channel.celsius.tolist() for channel in read(text).channels] == [CELSIUS, [10] * 4]


def test_each_sensor_may_have_its_own_clock():
    first, second = read("Time,A (°C),Time,B (°C)\n" + lines("{t},{v},{t:%Y-%m-%d %H:%M}:30,{v}")).channels
    assert (times(first)[0], times(second)[0]) == (TIMES[0], "2026-03-17T23:40:30")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,T (°C)\n" + PLAIN.replace("03-18 00:00", "03-81 00:00"), "Line 4, column 1"),
        ("Time,T (°C)\n" + PLAIN.replace("2026-03-18 00:00:00", ""), "Line 4, column 1"),
        ("Time,T (°C)\n" + PLAIN + "Time,T (°F)\n" + PLAIN_F, "Line 6, column 2: a second table"),
        ("Time,T (°C)\n" + PLAIN + "Time,T\n,°F\n" + PLAIN_F, "Line 6, column 2: a second table"),
        ("Time,T (°C)\n" + PLAIN + PLAIN_F, "different readings at the same time"),
        ("Time,T (°C)\n" + lines("{t:%H:%M},{v}"), "No column holds dates"),
        ("Time,RH (%)\n" + PLAIN, "No column holds temperatures"),
        ("Time" + ",T (°C)" * 257 + "\n" + lines("{t}" + ",1" * 257), "limit is 256"),
    ],
    ids=range(8),
)
def test_refusals_name_the_cause(text, words):
    with pytest.raises(BadInput, match=words):
        read(text)


def clock_log(day, clock, header="Time"):
    return f"{header},T (°C)\n" + "".join(f"{day} {time},20\n" for time in clock.split())


AUTUMN = "00:30 01:00 01:30 01:00 01:30 02:00"


@pytest.mark.parametrize(
    ("day", "clock", "first", "hours", "count"),
    [
        ("2026-11-01", AUTUMN, "05:30", 2.5, 6),
        ("2026-11-01", " ".join(reversed(AUTUMN.split())), "05:30", 2.5, 6),
        ("2026-11-01", " ".join(sorted(AUTUMN.split())), "05:30", 2.5, 6),
        ("2026-11-01", f"{AUTUMN} {AUTUMN}", "05:30", 2.5, 6),
        ("2026-11-01", "00:00 01:00 01:00 02:00", "05:00", 3, 4),
        ("2026-11-01", "00:30 01:00 01:30 02:00", "05:30", 1.5, 4),
        ("2026-11-01", "01:30 02:00 02:30", "07:30", 1, 3),
        ("2026-11-01", "00:30 01:00 01:30", "05:30", 1, 3),
        ("2026-03-08", "01:00 01:30 03:00 03:30", "07:00", 1.5, 4),
        ("2026-03-08", "01:30 02:00 02:30 03:00", "07:30", 1.5, 4),
        ("2026-03-08", "01:00 03:00 05:00", "07:00", 4, 3),
        ("2026-03-09", "01:00 02:00", "06:00", 1, 2),
    ],
)
def test_clock_changes_are_followed_where_the_readings_show_them(day, clock, first, hours, count):
    (channel,) = read(clock_log(day, clock), timezone="America/Chicago").channels
    assert (times(channel)[0], channel.hours, len(channel.times)) == (f"{day}T{first}:00", hours, count)
    assert f"{channel.moment(channel.times[0]):%H:%M}" == min(clock.split())


def test_bad_dates_times_and_readings_are_listed_together():
    rows = lines("{t:%Y-%m-%d,%H:%M},{v}") + "2026-13-18,00:20,5\n2026-03-18,0x:30,5\n2026-03-18,00:40,5..1\n"
    with pytest.raises(BadInput) as refused:
        read("Date,Time,Web (°C)\n" + rows)
    assert [(one.line, one.column) for one in refused.value.problems] == [(6, 1), (7, 2), (8, 3)]


def test_decimals_that_a_spreadsheet_split_and_quoted_are_refused():
    with pytest.raises(BadInput, match="more numbers than the header"):
        read("Time,T (°C),End of File\n" + lines('"{t}","2{n}","50","7"'))


def test_with_no_zone_the_clock_is_steady():
    (channel,) = read(clock_log("2026-11-01", AUTUMN)).channels
    assert (channel.hours, channel.zone) == (1.5, None)


@pytest.mark.parametrize(("header", "clock"), [("Time GMT-08:00", "04:00 05:00"), ("Time", "04:00-08:00 13:00Z")])
def test_an_offset_in_the_file_outranks_the_plants_zone(header, clock):
    (channel,) = read(clock_log("2026-07-01", clock, header), timezone="America/Chicago").channels
    assert times(channel) == ["2026-07-01T12:00:00", "2026-07-01T13:00:00"]
    assert channel.moment(channel.times[0]).hour == 4


def test_a_channel_survives_storing():
    (channel,) = read("Time,T (°C)\n" + PLAIN, timezone="UTC").channels
    again = Channel.from_bytes("T", channel.as_bytes())
    assert (times(again), again.celsius.tolist()) == (TIMES, CELSIUS)


def test_a_cooler_download_cannot_replace_a_hot_one():
    hot, cool = (read("Time,T (°C)\n" + text).channels[0] for text in (PLAIN, PLAIN.replace(",60", ",50")))
    with pytest.raises(BadInput, match="disagree at 2026-03-18 00:10"):
        merge([hot, cool])


QUICK = settings(derandomize=True, deadline=None, max_examples=30)
READINGS = st.lists(st.tuples(st.integers(1, 200), st.integers(-100, 900)), min_size=2, max_size=30)


def rows_of(readings, convert=lambda celsius: celsius):
    minutes = np.cumsum([step for step, _ in readings]).tolist()
    start = datetime.fromisoformat(TIMES[0])
    pairs = zip(minutes, readings, strict=True)
    return [f"{start + timedelta(minutes=at)},{convert(tenths / 10):.2f}\n" for at, (_, tenths) in pairs]


def channel_of(rows, unit="C"):
    return read(f"Time,T (°{unit})\n" + "".join(rows)).channels[0]


def totals(channel):
    return maturity(channel).temperature_time_factor, maturity(channel).equivalent_age


@QUICK
@given(READINGS)
def test_fahrenheit_and_celsius_agree(readings):
    fahrenheit = channel_of(rows_of(readings, lambda celsius: celsius * 9 / 5 + 32), "F")
    assert totals(fahrenheit) == pytest.approx(totals(channel_of(rows_of(readings))), abs=1e-6)


@QUICK
@given(READINGS, st.data())
def test_pieces_twice_and_shuffled_agree(readings, data):
    rows = rows_of(readings)
    cut = data.draw(st.integers(1, len(rows) - 1))
    whole = totals(channel_of(rows))
    assert totals(channel_of(data.draw(st.permutations(rows + rows)))) == whole
    assert totals(merge(map(channel_of, (rows[cut:], rows[:cut], rows[cut - 1 :])))) == whole


def assert_read_or_refused(raw):
    with suppress(BadInput):
        for channel in read_log(raw, unit="degC", timezone="America/Chicago").channels:
            assert np.all(np.diff(channel.times) > np.timedelta64(0, "ms"))
            assert np.isfinite(totals(channel)).all()
            assert channel.moment(channel.times[0]).tzinfo


@settings(QUICK, max_examples=100)
@given(st.binary(max_size=200))
def test_arbitrary_bytes_are_read_or_refused(raw):
    assert_read_or_refused(raw)


@settings(QUICK, max_examples=200)
@given(
    st.sampled_from(list(SHAPES.values())),
    st.lists(
        st.tuples(st.integers(0, 300), st.integers(0, 9), st.text('019,;\t\n"-:. eCZ°\0', max_size=4)), max_size=4
    ),
)
def test_damaged_files_are_read_or_refused(text, edits):
    for at, cut, insert in edits:
        text = text[:at] + insert + text[at + cut :]
    assert_read_or_refused(text.encode())
