"""Spreadsheets in and out, the filter box on a list, and a phone's folded tabs."""

import csv
from io import BytesIO

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from core.background import runs
from core.pages.views import PAGE_SIZE
from core.people.services import save_owner
from design.jobs.services import save_job
from tests.browser.tablet import PHONE

pytestmark = pytest.mark.browser


def exported(tablet, link):
    with tablet.page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()


def test_beds_are_imported_and_their_whole_list_is_filtered_and_exported(tablet, manager):
    page = tablet.page
    page.set_viewport_size(PHONE)
    tablet.log_in("manager")
    expect(page.get_by_role("link", name="Plant", exact=True)).to_be_hidden()
    page.get_by_role("button", name="More").click()
    tablet.look("more-tabs")
    tablet.follow("Plant")
    page.locator("a[href='/plant/beds/import/']").click()
    lines = ["Bed,Length (ft),Capacity (kip),Overturning,Painted"]
    lines += [f"{side} {number},400,2000,6000,2019" for side in ("North", "South") for number in range(1, 5)]
    file = {"name": "beds.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    page.locator("input[type=file]").set_input_files(file)
    tablet.look("upload")
    with page.expect_navigation():
        page.locator("main form button").click()
    tablet.sees("8 rows. Nothing is saved yet", "Columns left out: Painted")
    tablet.look("preview")
    tablet.press("Import")
    tablet.look("progress")
    runs.catch_up()
    tablet.sees("Done.")
    tablet.look("done")
    tablet.follow("Open the result")

    beds = page.locator("section", has_text="North 1")
    beds.get_by_label("Filter the list").fill("south")
    expect(beds.locator("tbody tr:visible")).to_have_count(4)
    tablet.look("filtered-whole")
    rows = list(csv.reader(exported(tablet, beds.get_by_label("Export CSV")).decode("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == ["South 1", "South 2", "South 3", "South 4"]
    beds.get_by_label("Filter the list").fill("west")
    tablet.sees("No row matches")


def test_a_paged_list_is_filtered_and_exported_beyond_its_first_page(tablet, manager):
    page, county = tablet.page, save_owner(by=manager, name="County")
    for number in range(PAGE_SIZE + 2):
        name = "Ramp" if number in (0, PAGE_SIZE + 1) else "Bridge"
        save_job(by=manager, number=f"J-{number:03}", name=name, owner=county, spec="pci-bdm")
    tablet.log_in("manager")
    tablet.follow("Jobs")
    tablet.sees("Page 1 of 2")
    assert load_workbook(BytesIO(exported(tablet, page.get_by_label("Export xlsx")))).active.max_row == PAGE_SIZE + 3
    for words, count in (("ramp", 2), ("tunnel", 0), ("", PAGE_SIZE)):
        page.get_by_label("Filter the list").fill(words)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        expect(page.locator("tbody tr")).to_have_count(count)
        assert ("No row matches" in page.inner_text("main")) == (count == 0)
        tablet.look(f"filtered-{words}")


def test_checks_and_a_timeline_are_filtered_and_exported(tablet, piece):
    page = tablet.page
    tablet.log_in("engineer")
    for address, card, words in (
        (f"/pieces/{piece.pk}/shipping/", page.locator(".card", has_text="What holds"), "sweep"),
        (f"/pieces/{piece.pk}/timeline/", page.locator(".timeline"), "pre-pour"),
    ):
        page.goto(address)
        items = card.locator(".checks > li, [data-item]")
        whole = items.count()
        card.get_by_label("Filter the list").fill(words)
        shown = items.locator("visible=true").all_text_contents()
        assert 0 < len(shown) < whole and all(words in text.lower() for text in shown)
        tablet.look(f"filtered-{words}")
        sheet = load_workbook(BytesIO(exported(tablet, card.get_by_label("Export xlsx")))).active
        assert sheet.max_row == len(shown) + 1

    page.goto(f"/pieces/{piece.pk}/")
    expect(page.locator(".card", has_text="Hold points").locator(".list-tools")).to_have_count(0)
    assert b"Hold points,Pre-pour,Signed" in exported(tablet, page.get_by_label("Export this page's lists as CSV"))
