"""Example 9.4 of the PCI Bridge Design Manual, from an empty plant to its certificate, all in a browser."""

import re

import pytest

from castline.demo.crew import steam_log
from core.ledger.verify import verify
from design.jobs.models import Job
from qc.tolerances.models import CHECKLIST
from tests.helpers import PASSWORD, pdf_text

pytestmark = pytest.mark.browser


def test_from_an_empty_plant_to_a_certificate(tablet, manager, time):
    set_up_the_plant(tablet)
    enter_and_approve_the_mark(tablet)
    lay_out_and_sign_the_sheet(tablet)
    stress_and_sign_pre_pour(tablet)
    pour_cure_and_release(tablet, time)
    measure_and_be_held(tablet, time)
    ship_and_download(tablet)
    assert verify().problems == []


def set_up_the_plant(tablet):
    tablet.log_in("manager")
    tablet.look("empty-plant")
    for task, role in (("Add an engineer", "engineer"), ("Add a technician", "technician")):
        tablet.next_for_me(task)
        tablet.save({"Username": role, "Full name": f"Test {role}", "Password": PASSWORD})

    tablet.next_for_me("Add a bed")
    devices = {
        f"Hold-{way} capacity, {what}": kip
        for way in ("down", "up")
        for what, kip in (("per strand", "4"), ("total", "48"))
    }
    tablet.fill(
        {
            "Name": "Bed 1",
            "Length, chuck to chuck": "400 kip",
            "Force capacity": "2,000",
            "Overturning capacity": "6000",
            **devices,
        }
    )
    tablet.press("Save")
    tablet.sees("Length, chuck to chuck: “kip” is not a unit of length")
    tablet.look("mistake")
    tablet.save({"Length, chuck to chuck": "400'-0\""})

    tablet.next_for_me("Add a jack")
    tablet.save({"Name": "Jack 1"})
    tablet.rows(("Gauge", "Force"), (("250", "2"), ("2500", "20"), ("5000", "40")))
    tablet.save({"Calibrated on": "2026-01-05"})
    tablet.look("jack")
    tablet.next_for_me("Add a testing machine")
    tablet.save({"Name": "Press 1"})
    tablet.save({"Calibrated on": "2026-01-05"})
    tablet.next_for_me("Add a strand pack")
    mill = {"Nominal diameter": "1/2", "Area": "0.153", "Modulus": "28,600", "Mill certificate number": "MC-1"}
    tablet.save({"Pack number": "P-1", "Heat number": "H-42", **mill})
    tablet.next_for_me("Add a mix")
    slump = {"Least slump or spread": "5", "Greatest slump or spread": "9"}
    tablet.save({"Name": "Girder mix", "Greatest w/cm": "0.38", "Target air content": "5", **slump})

    tablet.next_for_me("Add an owner")
    tablet.save({"Name": "County"})
    tablet.follow("Add an owner")
    tablet.save({"Name": "City"})
    tablet.next_for_me("Add a job")
    tablet.save(
        {"Job number": "J-1", "Name": "River bridge", "Owner": "County", "Specification": "PCI Bridge Design Manual"}
    )
    tablet.follow("Jobs")
    tablet.follow("Add a job")
    tablet.save({"Job number": "J-2", "Name": "City ramp", "Owner": "City"})
    tablet.next_for_me("Add a log-in for the owner")
    tablet.save({"Username": "owner", "Full name": "Test owner", "Owner": "County", "Password": PASSWORD})


def enter_and_approve_the_mark(tablet):
    tablet.log_in("engineer")
    tablet.next_for_me("Approve the mix")
    tablet.sign("Sign the approval")
    tablet.next_for_me("Enter the piece marks: Job J-1")
    tablet.follow("Enter a mark")
    straight = [("12", "2"), ("12", "4"), ("8", "6"), ("4", "8")]
    harped = [("2", str(height), str(height + 50)) for height in range(10, 21, 2)]
    tablet.rows(("Strands", "Height", "End height, if harped"), straight + harped)
    tablet.fill(
        {
            "Mark": "G1",
            "Section": "BT-72",
            "Length": "121",
            "End to harp point": "48'-6\"",
            "End to bearing centre": "6",
        }
    )
    tablet.fill({"Release strength": "5,800", "Design strength": "6,500", "Unit weight": "150"})
    tablet.fill({"Size": "0.5 in", "Stress before release": "202.5", "Bonded steel in the top": "1.24"})
    tablet.look("mark-form")
    tablet.save({"End to lift point": "3", "End to truck support": "3"}, "Save and check")
    # The book's cambers: 3.81 in up, 1.53 in down.
    tablet.sees("Every check passes", "Stresses at release", "Factors of safety")
    cambers = re.search(r"([\d.]+) in up, ([\d.]+) in down", tablet.page.inner_text("main")).groups()
    assert [float(camber) for camber in cambers] == pytest.approx([3.81, 1.53], abs=0.02)
    tablet.look("mark")
    tablet.sign("Sign the approval")
    tablet.sees("Signed by Test engineer")


def lay_out_and_sign_the_sheet(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Lay out the first cast")
    tablet.rows(("Mark", "How many"), [("G1", "3")])
    tablet.save({"Bed": "Bed 1", "Mix": "Girder mix, revision 1"}, "Lay out")
    tablet.look("cast")
    tablet.next_for_me("Prepare the stressing sheet")
    tablet.follow("Prepare the sheet")
    tablet.save({"Jack": "Jack 1", "Strand pack": "P-1"}, "Work the sheet")
    # By hand: 30.98 kip and 3/8 in of seating at 0.9116 kip/in, on a ram of 8 in².
    tablet.sees(
        "31.32 kip", "3,916 psi", "31 3/16 in", "Hold-down", "Waiting for an engineer other than Test technician"
    )
    tablet.log_in("engineer")
    tablet.next_for_me("Review the stressing sheet")
    tablet.look("sheet")
    tablet.sign("Sign the sheet")


def stress_and_sign_pre_pour(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Enter the strand readings")
    tablet.save({"Strand, now": "55", "Concrete, as it will be placed": "72"}, "Save the temperatures")
    tablet.save({"Gauge": "3920", "Elongation": "28"}, "Save the reading")
    tablet.sees("fail", "The elongation is short for this force")
    tablet.fill({"Gauge": "3920", "Elongation": "31"})
    tablet.page.get_by_role("button", name="More keys").click()
    tablet.look("strand-failed")
    tablet.page.get_by_role("button", name="3/8", exact=True).click()
    tablet.press("Save the reading")
    tablet.sees("pass", "31 3/8 in")
    for _ in range(47):
        tablet.save({"Gauge": "3910", "Elongation": "31 1/4"}, "Save the reading")
    tablet.sees("Every strand is read")

    tablet.follow("Pre-pour")
    tablet.look("pre-pour-waiting")
    assert not tablet.offers("Sign pre-pour")
    tablet.next_for_me("Fill in the pre-pour checklist")
    for question in CHECKLIST.values():
        tablet.page.get_by_role("group", name=question).get_by_label("Yes").check()
    tablet.look("checklist")
    tablet.press("Save the checklist")
    tablet.fill({"Your password": PASSWORD})
    with tablet.page.expect_navigation():
        tablet.page.get_by_role("button", name="Sign pre-pour").dblclick()
    tablet.sees("Signed by Test technician")


def pour_cure_and_release(tablet, time):
    placed = time.moment
    tablet.next_for_me("Log the batches")
    for ticket in ("101", "102"):
        tablet.follow("Log a batch")
        tablet.fill({"Ticket number": ticket, "Volume": "36", "Slump or spread": "7 1/4", "Air content": "5.2"})
        tablet.save(
            {"Concrete temperature": "72", "Cementitious material": "27,000", "Water": "9,450"}, "Save the batch"
        )
    tablet.look("pour")

    time.advance(hours=18)
    tablet.next_for_me("Upload the cure log")
    tablet.follow("Upload a cure log")
    file = {"name": "cure.csv", "mimeType": "text/csv", "buffer": steam_log(placed)}
    tablet.page.get_by_label("Logger file").set_input_files(file)
    tablet.press("Upload")
    tablet.sees("Equivalent age", "Temperature-time factor", "Dead end")
    tablet.look("cure")
    enter_breaks(tablet, "Break the release cylinders", ("176,000", "178,500"))
    tablet.look("cylinders")
    tablet.next_for_me("Sign release")
    tablet.look("release")
    tablet.sign("Sign release")


def enter_breaks(tablet, task, loads):
    tablet.next_for_me(task)
    tablet.follow("Enter breaks")
    tablet.rows(("Diameter", "Load"), [("6", load) for load in loads])
    tablet.save({}, "Save the breaks")


def measure_and_be_held(tablet, time):
    time.advance(hours=3)
    tablet.follow("Pieces")
    tablet.page.get_by_role("link", name=re.compile(r"C\d+-1")).click()
    tablet.follow("Record camber")
    tablet.save({"Camber": "2 1/8", "Sweep": "3/8"}, "Save the reading")
    tablet.follow("Record dimensions")
    tablet.fill(
        {"Length": "121'-1 1/4\"", "Depth": "72 1/8", "Top width": "42", "Bottom width": "26", "Web or stem": "6"}
    )
    tablet.look("dimensions")
    tablet.save({"Surface": "No cracks, voids, honeycomb or spalls"}, "Save the inspection")
    tablet.sees("Held by NC-")
    tablet.look("piece-held")
    piece = tablet.page.url

    time.advance(days=14)
    enter_breaks(tablet, "Show design strength", ("205,000", "209,000"))
    tablet.page.goto(piece)
    tablet.follow("Open shipping")
    tablet.sees("It cannot be signed yet. It waits for: dimensions, non-conformances.")
    tablet.look("shipping-held")
    assert not tablet.offers("Sign and ship")

    tablet.log_in("engineer")
    tablet.next_for_me("Decide on NC-")
    tablet.page.get_by_label("Accept as is").check()
    tablet.look("nonconformance")
    tablet.sign("Sign the disposition", {"Grounds": "The gap at the pier takes it.", "Cause": "A bulkhead crept."})
    tablet.sees("Closed")


def ship_and_download(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Sign shipping")
    tablet.sign("Sign and ship", {"Carrier and truck": "Truck 7"})
    tablet.sees("Shipped")

    tablet.log_in("owner")
    tablet.sees("River bridge")
    assert "City ramp" not in tablet.page.content()
    tablet.look("owner")
    with tablet.page.expect_download() as download:
        tablet.page.get_by_role("link", name="Download PDF").click()
    text = pdf_text(download.value.path().read_bytes())
    assert all(
        words in text
        for words in ("Certificate of compliance", "H-42", "121'-1 1/4\"", "The gap at the pier takes it.")
    )
    assert tablet.page.goto(Job.objects.get(number="J-2").get_absolute_url()).status == 404
