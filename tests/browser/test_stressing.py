import pytest
from playwright.sync_api import expect

from plant.casts.models import Cast
from plant.resources.services import save_bed
from qc.tensioning.checks import Stressing
from qc.tensioning.services import record_temperatures
from tests.browser.tablet import WAIT

pytestmark = pytest.mark.browser


def test_a_cast_is_booked_dragged_into_place_and_read_with_the_network_off(tablet, crew, manager, bed, mark):
    save_bed(by=manager, bed=bed, version=bed.version, anchor_spacing=96, first_anchor=24)
    page = tablet.page
    tablet.log_in("technician")
    tablet.follow("Casts")
    tablet.follow("Schedule")
    tablet.follow("Book Bed 1 on Tuesday 17 March")
    tablet.follow("Lay out")
    tablet.rows(("Mark", "How many"), [("G1", "4")])
    tablet.sees("These pieces need 496'-0\"")
    tablet.rows(("Mark", "How many"), [("G1", "2")])
    tablet.sees("242'-0\" of pieces")
    tablet.look("lay-out")
    tablet.save({"Mix": "Girder 7000, revision 1"}, "Lay out")

    tablet.follow("Place the pieces")
    piece = page.locator(".piece rect").first
    piece.wait_for()
    box = piece.bounding_box()
    foot = box["width"] / 121
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 20 - 20 * foot, box["y"] + 20)
    page.mouse.up()
    tablet.sees("2 hold-downs are too far from an anchor")
    tablet.look("dragged")
    tablet.save({"Row 1, From the live end": "9'-6\""})
    cast = Cast.objects.get()
    assert cast.laid_pieces()[0].start == 114

    sheet = crew.approve(cast)
    record_temperatures(by=crew.technician.person, sheet=sheet, strand=15, concrete=20)
    tablet.follow("Strands")
    tablet.fill({"Gauge": "3930", "Elongation": "28"})
    tablet.sees("Would fail")
    tablet.save({"Elongation": "31 3/8"}, "Save the reading")
    tablet.sees("Strand 6: pass")
    page.get_by_role("link", name="Strand 48: not read").click()
    expect(page.locator("[data-strands]:visible")).to_contain_text("Harped")
    tablet.save({"Gauge": "3930", "Elongation": "28"}, "Save the reading")
    tablet.sees("Strand 48: fail")
    tablet.lose_the_network()
    for _ in range(2):
        tablet.fill({"Gauge": "3930", "Elongation": "31 3/8"})
        page.get_by_role("button", name="Save the reading").click()
        expect(page.get_by_label("Gauge", exact=True)).to_have_value("", timeout=WAIT)
    expect(page.locator("[data-strands]:visible")).to_contain_text("Straight")
    tablet.look("strands-offline")
    tablet.regain_the_network()
    expect(page.locator("#outbox")).to_contain_text("Sent and saved (2)", timeout=WAIT)
    assert {strand: one.judgement.ok for strand, one in Stressing(sheet).last.items()} == {6: True, 48: True, 7: True}


def test_a_slow_save_never_puts_the_next_reading_on_the_same_strand(tablet, crew, sheet):
    record_temperatures(by=crew.technician.person, sheet=sheet, strand=15, concrete=20)
    page = tablet.page
    strand, gauge = (page.get_by_label(label, exact=True) for label in ("Strand", "Gauge"))
    tablet.log_in("technician")
    page.goto(f"/casts/{sheet.cast_id}/strands/")
    page.evaluate("""() => {
        const real = fetch;
        window.fetch = (...asked) => new Promise((go) => (window.letGo = go)).then(() => real(...asked));
    }""")
    tablet.fill({"Gauge": "3930", "Elongation": "31 3/8"})
    page.keyboard.press("Enter")
    tablet.sees("Saving…")
    page.get_by_role("link", name="Strand 48: not read").click()
    gauge.click(force=True)
    page.keyboard.type("3940")
    expect(gauge).to_have_value("3930")
    tablet.look("strand-saving")
    with page.expect_navigation():
        page.evaluate("letGo()")
    tablet.sees("Strand 6: pass")
    expect(strand).to_have_value("7")
    expect(gauge).to_have_value("")
    expect(gauge).to_be_focused()

    # One that waited on the tablet is kept until its question is answered.
    tablet.lose_the_network()
    tablet.fill({"Strand": "6", "Gauge": "3940", "Elongation": "31 3/8"})
    page.keyboard.press("Enter")
    tablet.sees("Not yet sent (1)")
    expect(gauge).to_be_focused()
    tablet.regain_the_network()
    tablet.sees("Not saved (1)")
    tablet.press("Put it right")
    tablet.sees("Strand 6 has passed already")
    tablet.look("strand-questioned")
    page.get_by_label("I have looked again").check()
    tablet.save({}, "Save the reading")
    assert list(sheet.readings.values_list("strand", "gauge")) == [(6, pytest.approx(3.93)), (6, pytest.approx(3.94))]
