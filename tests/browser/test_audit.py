import pytest

from qc.camber.services import record_camber
from qc.certification.packet.check import check

pytestmark = pytest.mark.browser


def test_an_owner_traces_a_piece_comments_and_checks_the_packet(tablet, crew, piece):
    wrong = piece.camber_readings.last()
    record_camber(
        by=crew.technician.person, piece=piece, corrects=wrong, reason="Misread.", camber=wrong.camber, sweep=0.25
    )
    crew.ship(piece)
    tablet.log_in("owner")
    tablet.look("owner-home")
    tablet.fill({"Mark, serial number, heat or date": f"{crew.pack.heat} {piece.serial}"})
    tablet.press("Find")
    tablet.follow("Timeline")
    tablet.sees("Why: Misread.", f"Piece {piece} may ship.")
    tablet.save({"Comment": "Which end was measured?"}, "Add the comment")
    tablet.sees("Waits for a reply")
    tablet.look("timeline")

    tablet.follow("J-1")
    tablet.follow("Packet")
    tablet.press("Build the packet")
    tablet.sees("Done.")
    tablet.follow("Open the result")
    tablet.look("packet")
    with tablet.page.expect_download() as download:
        tablet.page.get_by_role("link", name="Download the packet").click()
    assert check(download.value.path()).problems == []
