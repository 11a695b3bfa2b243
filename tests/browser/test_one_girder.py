"""Example 9.4 of the PCI Bridge Design Manual, from an empty plant to its certificate, all in a browser."""

import pytest

from core.ledger.verify import verify
from tests.browser.steps import concrete, curing, design, holds, owner, stressing, yard

pytestmark = pytest.mark.browser


def test_from_an_empty_plant_to_a_certificate(tablet, manager, time):
    stressing.set_up_the_plant(tablet)
    design.enter_and_approve_the_mark(tablet)
    stressing.lay_out_and_sign_the_sheet(tablet)
    stressing.stress(tablet)
    yard.walk_the_line(tablet)
    holds.sign_pre_pour(tablet)
    concrete.pour(tablet)
    curing.cure(tablet, time)
    concrete.break_for_release(tablet)
    curing.sign_release(tablet)
    piece = yard.measure(tablet, time)
    time.advance(days=14)
    concrete.break_for_design(tablet)
    holds.be_held_and_decide(tablet, piece)
    holds.ship(tablet)
    owner.download(tablet)
    assert verify().problems == []
