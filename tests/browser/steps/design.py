import re

import pytest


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
    tablet.fill({"Strand size": "0.5 in", "Stress before release": "202.5", "Bonded steel in the top": "1.24"})
    tablet.look("mark-form")
    tablet.save({"End to lift point": "3", "End to truck support": "3"}, "Save and check")
    # The book's cambers: 3.81 in up, 1.53 in down.
    tablet.sees("Every check passes", "Stresses at release", "Factors of safety")
    cambers = re.search(r"([\d.]+) in up, ([\d.]+) in down", tablet.page.inner_text("main")).groups()
    assert [float(camber) for camber in cambers] == pytest.approx([3.81, 1.53], abs=0.02)
    tablet.look("mark")
    tablet.sign("Sign the approval")
    tablet.sees("Signed by Test engineer")
