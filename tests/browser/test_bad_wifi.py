"""The yard's forms in Chromium with the network off."""

import pytest
from playwright.sync_api import expect

from core.ledger.verify import verify
from qc.camber.models import CamberReading
from qc.cylinders.models import StrengthTest
from qc.pours.forms import BatchForm
from qc.pours.models import Batch
from qc.tolerances.models import Inspection
from tests.browser.tablet import WAIT
from tests.helpers import PASSWORD

pytestmark = pytest.mark.browser


def save_offline(tablet, values):
    tablet.fill(values)
    tablet.page.get_by_role("button", name=BatchForm.button).click()


def tickets():
    return list(Batch.objects.order_by("pk").values_list("ticket", flat=True))


def test_entries_outlive_the_network_and_a_reload_and_are_saved_once(tablet, cleared):
    page = tablet.page
    tablet.log_in("technician")
    page.goto(f"/casts/{cleared.pk}/pour/")
    tablet.follow("Log a batch")
    address = page.url
    page.wait_for_selector("body[data-kept]")

    tablet.lose_the_network()
    tablet.fill({"Ticket number": "A1", "Volume": "8"})
    assert "date" not in page.reload().headers, "it must come from the tablet, not from the server"
    tablet.sees("Not yet sent. What you typed earlier is filled in.")
    expect(page.get_by_label("Volume", exact=True)).to_have_value("8")
    save_offline(tablet, {})
    tablet.sees("Not yet sent (1)", "Ticket number A1")
    save_offline(tablet, {"Ticket number": "A2", "Volume": "eight"})
    tablet.sees("Not yet sent (2)")
    page.reload()
    save_offline(tablet, {"Ticket number": "A3", "Volume": "9"})
    tablet.sees("Not yet sent (3)")
    tablet.look("not-yet-sent")
    assert tickets() == []

    tablet.regain_the_network()
    tablet.sees("Sent and saved (2)", "Not saved (1)")
    tablet.look("sent")
    assert tickets() == ["A1", "A3"]
    tablet.press("Put it right")
    tablet.sees("“eight” is not a volume")
    tablet.save({"Volume": "8"}, BatchForm.button)
    expect(page.locator("#outbox")).to_be_empty()

    # The server saves it, and its answer is lost on the way back.
    page.goto(address)
    page.evaluate("""() => {
        const real = fetch;
        window.fetch = async (...asked) => { await real(...asked); window.fetch = real; throw new TypeError(); };
    }""")
    save_offline(tablet, {"Ticket number": "A4", "Volume": "7"})
    tablet.sees("Sent and saved (1)")
    assert tickets() == ["A1", "A3", "A2", "A4"]
    assert verify().problems == []


def test_signing_needs_the_network(tablet, stressed):
    tablet.log_in("technician")
    tablet.page.goto(f"/casts/{stressed.pk}/pre-pour/")
    tablet.lose_the_network()
    tablet.fill({"Your password": PASSWORD})
    tablet.page.get_by_role("button", name="Sign pre-pour").click()
    expect(tablet.page.get_by_role("alert")).to_contain_text("Signing needs the network", timeout=WAIT)
    assert PASSWORD not in tablet.page.evaluate("JSON.stringify(localStorage)")
    assert not stressed.sign_offs.exists()


def test_breaks_camber_and_an_inspection_are_kept_with_the_network_off(tablet, released, time):
    page, piece = tablet.page, released.live_pieces()[0]
    time.advance(hours=3)
    tablet.log_in("technician")
    breaks = {"Row 1, Diameter": "6", "Row 1, Load": "205,000", "Row 2, Diameter": "6", "Row 2, Load": "209,000"}
    camber = {"Camber": "2 1/8", "Sweep": "3/8"}
    for start, link, values, button, model in (
        (f"/casts/{released.pk}/cylinders/", "Enter breaks", breaks, "Save the breaks", StrengthTest),
        (piece.get_absolute_url(), "Record camber", camber, "Save the reading", CamberReading),
        (piece.get_absolute_url(), "Record dimensions", {"Depth": "72 1/8"}, "Save the inspection", Inspection),
    ):
        before = model.objects.count()
        page.goto(start)
        tablet.follow(link)
        page.wait_for_selector("body[data-kept]")
        tablet.lose_the_network()
        tablet.fill(values)
        page.reload()
        for label, value in values.items():
            expect(page.get_by_label(label, exact=True)).to_have_value(value)
        page.get_by_role("button", name=button).click()
        tablet.sees("Not yet sent (1)")
        assert model.objects.count() == before
        tablet.regain_the_network()
        tablet.sees("Sent and saved (1)")
        assert model.objects.count() == before + 1
