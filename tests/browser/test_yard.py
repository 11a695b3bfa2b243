"""The yard's pages that answer as one types or taps."""

from datetime import timedelta
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from core.people.models import Plant
from qc.camber.models import CamberReading
from qc.tolerances.models import Defect
from tests.browser.tablet import WAIT

pytestmark = pytest.mark.browser


def test_a_round_of_the_yard(tablet, released, time):
    page, piece = tablet.page, released.live_pieces()[0]
    time.advance(hours=3)
    tablet.log_in("technician")
    tablet.follow("Yard")
    tablet.sees("Camber due today: 3", "First cast of a new layout")
    tablet.look("yard")

    page.get_by_role("link", name="Record", exact=True).first.click()
    page.get_by_label("Laser or heights").check()
    rod = {"Reading at the live end": "4.62", "Reading at midspan": "4.44", "Reading at the dead end": "4.64"}
    tablet.fill(rod | {"Sweep": "3/8"})
    expect(page.locator("#verdict")).to_contain_text("Fail", timeout=WAIT)
    tablet.press("Save the reading")
    tablet.sees("Is it upside down?")
    tablet.look("camber-questioned")
    page.get_by_label("Level and rod").check()
    tablet.save({}, "Save the reading")
    tablet.sees("Camber due today: 2")
    assert CamberReading.objects.get().camber == pytest.approx(2.28)

    page.goto(piece.get_absolute_url())
    tablet.follow("Record dimensions")
    tablet.fill({"Depth": "72 1/2", "Top width": "42 7/16"})
    expect(page.locator("#verdict-depth")).to_contain_text("Pass", timeout=WAIT)
    expect(page.locator("#verdict-top_width")).to_contain_text("Fail", timeout=WAIT)
    tablet.look("dimensions")

    page.goto(piece.get_absolute_url())
    tablet.follow("Record a defect")
    drawing = page.get_by_role("application")
    box = drawing.bounding_box()
    # The middle of the left side: 218 of 540 across, and 160 of 418 down.
    drawing.tap(position={"x": box["width"] * 218 / 540, "y": box["height"] * 160 / 418})
    drawing.press("ArrowRight")
    drawing.press("PageDown")
    photo = BytesIO()
    Image.new("RGB", (640, 480), "grey").save(photo, "JPEG")
    page.get_by_label("Take a photo").set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo.getvalue()}
    )
    tablet.fill({"Kind": "Impact crack", "Length or size": "9", "Crack width": "0.004"})
    tablet.look("defect")
    tablet.save({}, "Save the defect")
    defect = Defect.objects.get()
    assert (defect.face, defect.along, defect.across) == (
        "right",
        pytest.approx(799, abs=4),
        pytest.approx(36, abs=1.5),
    )
    shown = page.get_by_alt_text("Photo 1 of defect 1")
    shown.scroll_into_view_if_needed()
    expect(shown).to_have_js_property("naturalWidth", 480, timeout=WAIT)
    tablet.look("piece")

    tablet.follow("Add a span")
    tablet.rows(["Piece"], [[f"{one}, mark G1"] for one in released.live_pieces()])
    tablet.save({"Name": "Span 1", "Erection date": str(Plant.current().day() + timedelta(days=60))})
    tablet.sees("Side by side", f"Between {piece} and")
    page.set_viewport_size({"width": 390, "height": 800})
    tablet.look("span-phone")
