"""A box beam in SI units under the default specification, from an empty plant to its certificate, on a phone.

Each step is reached from the home page, and no page on the way may show a US unit or be wider than the screen.
"""

import re

import pytest

from castline.demo.crew import steam_log
from core.ledger.verify import verify
from core.people.services import found_plant
from tests.browser.tablet import PHONE
from tests.helpers import PASSWORD, pdf_text

pytestmark = pytest.mark.browser
US_UNIT = re.compile(r".{0,30}(?:\d ?(?:in(?! [a-z])|ft|psi|ksi|kips?|lb|pcf|yd|mph)\b|°F|\d'-\d).{0,30}")


def test_a_box_beam_in_si_units(tablet, time):
    found_plant(name="Test plant", time_zone="Europe/Oslo", units="SI", manager="manager", password=PASSWORD)
    tablet.page.set_viewport_size(PHONE)
    leaks = set()

    def examine():
        # The editor offers strand by its trade sizes, which are in inches.
        sizes = "".join(tablet.page.locator("[name=strand_size]").all_inner_texts())
        leaks.update(US_UNIT.findall(tablet.page.inner_text("main").replace(sizes, "")))
        tablet.look(re.sub(r"\W+", "-", tablet.page.url.split("/", 3)[3]))

    tablet.on_each_page = examine
    set_up(tablet)
    design(tablet)
    stress(tablet)
    pour_and_release(tablet, time)
    ship(tablet, time)
    tablet.log_in("owner")
    with tablet.page.expect_download() as download:
        tablet.page.get_by_role("link", name="Download PDF").click()
    certificate = pdf_text(download.value.path().read_bytes())
    assert all(words in certificate for words in ("Certificate of compliance", "H-42", "MPa"))
    assert sorted(leaks | set(US_UNIT.findall(certificate))) == []
    assert verify().problems == []


def do(tablet, task, values, button="Save"):
    tablet.next_for_me(task)
    tablet.save(values, button)


def say_yes(tablet):
    for answer in tablet.page.get_by_label("Yes", exact=True).all():
        answer.check()


def set_up(tablet):
    tablet.log_in("manager")
    for task, role in (("Add an engineer", "engineer"), ("Add a technician", "technician")):
        do(tablet, task, {"Username": role, "Full name": f"Test {role}", "Password": PASSWORD})
    capacities = {"Force capacity": "8000", "Overturning capacity": "8000"}
    do(tablet, "Add a bed", {"Name": "Bed 1", "Length, chuck to chuck": "60", **capacities})
    do(tablet, "Add a jack", {"Name": "Jack 1"})
    tablet.rows(("Gauge", "Force"), (("2", "10"), ("20", "100"), ("40", "200")))
    tablet.save({"Calibrated on": "2026-01-05"})
    do(tablet, "Add a testing machine", {"Name": "Press 1"})
    tablet.save({"Calibrated on": "2026-01-05"})
    mill = {"Nominal diameter": "12.7", "Area": "98.7", "Modulus": "197 GPa", "Mill certificate number": "MC-1"}
    tablet.next_for_me("Add a strand pack")
    assert tablet.page.get_by_label("Grade").input_value() == "1860"
    tablet.save({"Pack number": "P-1", "Heat number": "H-42", **mill})
    slump = {"Least slump or spread": "120", "Greatest slump or spread": "220"}
    do(tablet, "Add a mix", {"Name": "Beam mix", "Greatest w/cm": "0.38", "Target air content": "5", **slump})
    do(tablet, "Add a hauling rig", {"Name": "Truck 7", "Roll stiffness": "4500"})
    do(tablet, "Add an owner", {"Name": "County"})
    do(tablet, "Add a job", {"Job number": "J-1", "Name": "Creek bridge", "Owner": "County"})
    owner = {"Username": "owner", "Full name": "Test owner", "Owner": "County", "Password": PASSWORD}
    do(tablet, "Add a log-in for the owner", owner)


def design(tablet):
    tablet.log_in("engineer")
    tablet.next_for_me("Approve the mix")
    tablet.sign("Sign the approval")
    tablet.next_for_me("Enter the piece marks")
    tablet.follow("Enter a mark")
    tablet.rows(("Strands", "Height"), [("4", "50")])
    tablet.fill({"Section": "BI-36, 686 mm deep"})
    tablet.fill({"Mark": "B1", "Length": "8", "Release strength": "30", "Design strength": "42"})
    tablet.save({"End to lift point": "0.6", "End to truck support": "0.6"}, "Save and check")
    tablet.sees("Every check passes")
    tablet.sign("Sign the approval")


def stress(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Lay out the first cast")
    tablet.rows(("Mark", "How many"), [("B1", "1")])
    tablet.save({"Bed": "Bed 1", "Mix": "Beam mix, revision 1"}, "Lay out")
    tablet.next_for_me("Prepare the stressing sheet")
    tablet.save({"Jack": "Jack 1", "Strand pack": "P-1"}, "Work the sheet")
    tablet.log_in("engineer")
    tablet.next_for_me("Review the stressing sheet")
    tablet.sign("Sign the sheet")

    tablet.log_in("technician")
    temperatures = {"Strand, now": "18", "Concrete, as it will be placed": "22"}
    do(tablet, "Enter the strand readings", temperatures, "Save the temperatures")
    # By hand: 137.7 kN and 3.1 kN for seating, on a ram of 5,000 mm²; 127.4 kN above the initial force, over 60 m.
    for _ in range(4):
        tablet.save({"Gauge": "28.2", "Elongation": "396"}, "Save the reading")
    tablet.sees("Every strand is read")
    tablet.next_for_me("Fill in the pre-pour checklist")
    say_yes(tablet)
    tablet.save({}, "Save the checklist")
    measure(tablet, "Save the measurements")
    tablet.next_for_me("Sign pre-pour")
    tablet.sign("Sign pre-pour")


def measure(tablet, button):
    """Every size as drawn."""
    sizes = {"length": "8", "depth": "686", "top_width": "914", "bottom_width": "914", "web": "127"}
    sizes |= {"lift_live": "0.6", "lift_dead": "0.6", "bottom_row": "50", "top_row": "50"}
    sizes |= {"bar_size": "12", "aggregate_size": "19", "bar_gap": "100", "least_cover": "50", "soffit_cover": "40"}
    for box in tablet.page.locator(".field:has(.verdict) input").all():
        box.fill(sizes.get(box.get_attribute("name"), "0"))
    tablet.save({}, button)


def enter_breaks(tablet, load):
    tablet.rows(("Diameter", "Load"), [("150", load)] * 3)
    tablet.save({}, "Save the breaks")


def pour_and_release(tablet, time):
    tablet.next_for_me("Log the batches")
    tablet.fill({"Ticket number": "101", "Volume": "3", "Slump or spread": "180", "Air content": "5.2"})
    tablet.save({"Concrete temperature": "22", "Cementitious material": "1350", "Water": "470"}, "Save the batch")
    do(tablet, "Record the cylinders made", {}, "Save the sets")
    placed = time.moment
    time.advance(hours=18)
    tablet.next_for_me("Upload the cure log")
    file = {"name": "cure.csv", "mimeType": "text/csv", "buffer": in_celsius(steam_log(placed))}
    tablet.page.get_by_label("Logger file").set_input_files(file)
    tablet.press("Upload")
    tablet.press("Save this log")
    tablet.next_for_me("Break the release cylinders")
    enter_breaks(tablet, "620")
    tablet.next_for_me("Sign release")
    tablet.sign("Sign release")


def in_celsius(log):
    text = re.sub(r"(?<=,)\d+\.\d", lambda found: f"{(float(found[0]) - 32) / 1.8:.1f}", log.decode())
    return text.replace("°F", "°C").encode()


def ship(tablet, time):
    time.advance(hours=3)
    tablet.next_for_me("Read the camber that is due")
    tablet.follow("Record")
    tablet.save({"Camber": "1", "Sweep": "1"}, "Save the reading")
    time.advance(days=28)
    tablet.log_in("technician")
    tablet.next_for_me("Show the design strength")
    tablet.follow("Enter breaks")
    enter_breaks(tablet, "880")
    tablet.next_for_me("Record the dimensions")
    tablet.follow("Record dimensions")
    say_yes(tablet)
    tablet.fill({"Surface": "No cracks, voids, honeycomb or spalls"})
    measure(tablet, "Save the inspection")
    do(tablet, "Plan the load", {}, "Save the plan")
    tablet.sign("Sign and ship", {"Carrier and truck": "Truck 7"})
    tablet.sees("Shipped")
