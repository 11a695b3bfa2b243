import pytest

from qc.cylinders.checks import latest

pytestmark = pytest.mark.browser


def test_a_batch_its_cylinders_and_one_set_aside(tablet, crew, cast, time):
    tablet.log_in("technician")
    tablet.page.goto(f"/casts/{cast.pk}/pour/")
    tablet.follow("Log a batch")
    tablet.fill({"Ticket number": "1", "Volume": "8", "Cementitious material": "6,000", "Water": "1,696"})
    tablet.page.get_by_label("Batch scales").check()
    tablet.fill({"Fine aggregate": "10,400", "Free moisture of the fine": "4"})
    tablet.press("Save the batch")
    tablet.sees("Pre-pour is not signed, so saving this raises a non-conformance.")
    tablet.page.get_by_label("I have looked again").check()
    tablet.save({}, "Save the batch")
    tablet.sees("NC-0001 was raised, and stops shipping.")
    tablet.page.get_by_text("Weights, lots and instruments").click()
    tablet.sees("400 lb", "2,096 lb", "Batch scales")
    tablet.follow("Make cylinders")
    tablet.look("sets")
    tablet.save({"Row 2, How many": "3", "Row 2, Size": "4 × 8 in"}, "Save the sets")

    time.advance(days=28)
    tablet.next_for_me("Break cylinders 2A 2B 2C")
    tablet.rows(("Diameter", "Load"), [("4.00", "99,000"), ("4.01", "70,000"), ("3.99", "100,500")])
    tablet.look("breaks")
    tablet.save({}, "Save the breaks")
    tablet.log_in("engineer")
    tablet.page.goto(f"/casts/{cast.pk}/cylinders/")
    tablet.follow("Set a cylinder aside")
    tablet.page.get_by_label("2B").check()
    tablet.look("set-aside")
    tablet.sign("Sign and set it aside", {"What was wrong with it": "A void under the cap."})
    tablet.page.set_viewport_size({"width": 390, "height": 800})
    tablet.look("cylinders-on-a-phone")
    # 7,878 and 8,038 psi, over the sample ratio of 1.12.
    assert latest(cast, "design").strength == pytest.approx(7.105, abs=1e-3)
