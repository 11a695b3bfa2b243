import io
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from core.background import runs
from core.errors import BadInput
from core.imports.kinds import TableImport
from core.imports.models import Import
from core.imports.reading import Reading
from core.ledger import attachments
from core.ledger.verify import verify
from core.pages.fields import MomentField, QuantityField
from core.units import Measure, System
from design.marks.models import Revision
from plant.resources.models import Pack
from tests.helpers import words


class Breaks(TableImport):
    aliases = {"at": ["date"]}

    def __init__(self):
        self.system = System.US

    def fields(self):
        return {
            "ticket": forms.CharField(label="Ticket"),
            "at": MomentField(label="Broken at"),
            "diameter": QuantityField(Measure.LENGTH, "2 in", "8 in", label="Diameter"),
            "load": QuantityField(Measure.LOAD, "1,000 lb", "900,000 lb", label="Load", required=False),
        }


def read(text, encoding="utf-8", **choices):
    with timezone.override(ZoneInfo("America/Chicago")):
        return Reading(Breaks(), text if isinstance(text, bytes) else text.encode(encoding), choices)


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes", "About this file"])
    sheet = book.create_sheet("Breaks")
    for row in (["Ticket", "Date", "Diameter", "Load"], ["007", datetime(2026, 3, 17, 9, 30), 6.25, 176000]):  # noqa: DTZ001
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "Ticket,Broken at,Diameter,Load\n007,2026-03-17 09:30,6.25,176000",
        'Breaks, week 12\n\nTICKET,date,time,diameter,load\r\n\r\n007,3/17/26,9:30 AM,6 1/4,"176,000"'
        "\r\n,,,,\r\nEnd of report",
        "Ticket;Date;Diameter (mm);Load [kip]\n007;17.03.2026 09:30;158,75;176",
        "Ticket;Date;Diameter;Load\n'007;17-Mar-26 09:30;6,25;176.000",
        'load_kip\tTicket\tDate\tDiameter\n176\t="007"\t2026-03-17T14:30Z\t6.25 in',
        "Ticket,Date,Diameter,Load\n,,(cm),(kip)\n007,2026-03-17 09:30,15.875,176\nTicket,Date,Diameter,Load\n",
        "Ticket,Date,Diameter,Load\n007,2026-03-17 09:30,6.25,176000".encode("utf-16"),
        workbook(),
        "Ticket,Date,Diameter,Load\n-,-,in,kip\n007,2026-03-17 09:30,6¼,176\nTotal,,,176",
        "Ticket,Date,Diameter millimetres,Load pounds\n007,2026-03-17 09:30,158.75,176000",
    ],
    ids=range(10),
)
def test_a_file_reads_the_same_however_it_was_saved(text):
    reading = read(text)
    assert reading.mistakes == []
    at = datetime(2026, 3, 17, 14, 30, tzinfo=UTC)
    assert reading.rows == [{"ticket": "007", "at": at, "diameter": pytest.approx(6.25), "load": pytest.approx(176)}]


@pytest.mark.parametrize("heading", ["Size at the lift point", "Diameter of the rod", "By hand"])
def test_a_headings_last_word_is_not_taken_for_a_rare_unit(heading):
    reading = read(f"Ticket,Date,{heading}\n1,2026-03-17,6", column_diameter="3")
    assert reading.rows[0]["diameter"] == 6


def test_names_keep_their_letters_beside_a_byte_of_another_encoding():
    lines = [f"{name},2026-03-17,6\n".encode(code) for name, code in (("Peña Nº2 m²", "utf-8"), ("Café", "cp1252"))]
    reading = read(b"Ticket,Date,Diameter\n" + b"".join(lines))
    assert [row["ticket"] for row in reading.rows] == ["Peña Nº2 m²", "Café"]


def test_a_file_that_does_not_name_its_alphabet_is_read_in_the_one_chosen():
    text = "Ticket,Date,Diameter\nWłocławek,2026-03-17,6"
    assert read(text, "cp1250").needs_code_page and not read(text).needs_code_page
    assert read(text, "cp1250", code_page="cp1250").rows[0]["ticket"] == "Włocławek"


def test_every_mistake_is_listed_with_its_line_and_column():
    reading = read("Ticket,Date,Diameter,Load\n1,2026-03-17,six,\n\n,2026-03-17,6,9\n3,soon,6,\n4,2026-03-17,6,\n")
    assert [(one.line, one.column.index + 1) for one in reading.mistakes] == [(2, 3), (4, 1), (4, 4), (5, 2)]
    assert str(reading.mistakes[0]).startswith("Line 2, column 3 (Diameter), “six”: ")
    assert [row["ticket"] for row in reading.rows] == ["4"]


def test_an_open_date_order_is_asked_and_never_guessed():
    text = "Ticket,Date,Diameter\n1,01/02/2026,6\n2,01/03/2026,6\n3,01/04/2026,6"
    assert "MDY or DMY" in str(read(text).mistakes[0])
    assert [row["at"].month for row in read(text, date_order="DMY").rows] == [2, 3, 4]


def test_columns_and_units_can_be_assigned():
    text = "Nr,Tag,Durchmesser (Zoll)\n1,2026-03-17,6"
    assert len(read(text).mistakes) == 3
    columns = {"column_ticket": "1", "column_at": "2", "column_diameter": "3"}
    assert "“Zoll” is not a unit" in str(read(text, **columns).mistakes[0])
    assert read(text, **columns, unit_diameter="in").rows[0]["diameter"] == 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no row of headings"),
        ("Ticket,Date,Diameter\n", "no rows under"),
        ("Ticket,Date,Diameter\n1,2026-03-17,6,25", "Line 2 has more cells"),
        ('Ticket,Date,Diameter\n"1,2026-03-17,6\n2,2026-03-17,6', "Line 2 opens a quotation mark"),
        ("Ticket,Date,Diameter\n" + "1,2026-03-17,6\n" * 2001, "the limit is 2,000"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_such_table_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        read(text)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.text("0123456789.,/-:'\" ;eInm\n", max_size=12), min_size=4, max_size=4))
def test_any_row_is_read_or_named(cells):
    try:
        reading = read("Ticket\tDate\tDiameter\tLoad\n" + "\t".join(cells))
    except BadInput:
        return
    assert reading.mistakes or len(reading.rows) == len(reading.table.lines)


PACKS = "Coil no,Heat,Dia,Area,E (ksi),Cert\n0012,12E4,1/2,0.153,28600,MC-1\n0013,12E4,0.6,{},28500,MC-2\n"


def bring_in(browser, address, text):
    preview = browser.post(address, {"file": SimpleUploadedFile("sheet.csv", text.encode())})
    if preview.status_code == 200:
        return preview
    run = browser.post(preview.url, {"save": ""})
    runs.catch_up()
    return browser.get(run.url)


def test_packs_are_saved_all_or_nothing_and_once(manager, visit):
    browser = visit("manager")
    refused = words(bring_in(browser, "/plant/packs/import/", PACKS.format(0.153)))
    assert "Line 3, column 4 (Area): This area cannot be" in refused
    assert not Pack.objects.exists()

    assert "Records saved: 2" in words(bring_in(browser, "/plant/packs/import/", PACKS.format(0.217)))
    assert list(Pack.objects.order_by("pk").values_list("number", "heat")) == [("0012", "12E4"), ("0013", "12E4")]
    assert attachments.read(Import.objects.get().original) == PACKS.format(0.217).encode()
    assert "This very file was imported" in words(bring_in(browser, "/plant/packs/import/", PACKS.format(0.217)))
    assert verify().problems == []


def test_a_preview_is_its_uploader_s_alone(crew, visit):
    file = SimpleUploadedFile("sheet.csv", PACKS.format(0.217).encode())
    preview = visit("manager").post("/plant/packs/import/", {"file": file}).url
    assert "28,600 ksi" in words(visit("manager").get(preview))
    assert visit("engineer").get(preview).status_code == 404


def test_beds_and_mixes_come_through_the_api(manager, api):
    caller = api("manager")
    for route, text in (
        ("beds", "Bed,Length (m),Capacity (kN),Overturning\nNorth,120,9000,6000"),
        ("mixes", "Mix,w/cm,Min slump,Max slump,Air\nM1,0.38,5,9,5"),
    ):
        sent = caller.post(
            f"/api/v1/{route}/import/", {"file": SimpleUploadedFile("a.csv", text.encode())}, "multipart"
        )
        runs.catch_up()
        assert caller.get(f"/api/v1/runs/{sent.json()['id']}/").json()["status"] == "done"
        assert caller.get(f"/api/v1/{route}/").json()["count"] == 1
    assert caller.get("/api/v1/beds/").json()["results"][0]["length"] == pytest.approx(120 / 0.0254)


def test_marks_take_a_line_for_each_row_of_strands(job, visit):
    text = (
        "Mark,Section,Length,Release strength,Design strength,Unit weight,Size,Stress,Strands,Height\n"
        "B1,BIII-48,92'-0\",4500,6000,150,0.5 in,202.5,18,2\n,,,,,,,,6,4\n"
        "B2,biii-48,80,4500,6000,150,0.5 in,202.5,16,2\n"
    )
    assert "Records saved: 2" in words(bring_in(visit("engineer"), f"/jobs/{job.pk}/marks/spreadsheet/", text))
    found = [(str(one), one.design.length, one.design.strand_count) for one in Revision.objects.order_by("pk")]
    assert found == [("B1 rev. 1", 1104, 24), ("B2 rev. 1", 960, 16)]
