import pytest
from django.urls import reverse

pytestmark = pytest.mark.browser


def test_a_soft_rig_is_caught_tried_again_and_replaced(tablet, crew, piece):
    crew.rig("Soft rig", 12_000), crew.rig("Stiff rig", 60_000)
    tablet.log_in("technician")
    tablet.page.goto(piece.get_absolute_url())
    tablet.follow("As built")
    tablet.sees("Force in the strands", "Lifting in the yard", "Greatest cross slope")
    tablet.look("as-built")
    tablet.follow("Change the load")
    tablet.save({"Rig": "Soft rig"}, "Work it out")
    tablet.sees("not yet saved", "Fail")
    tablet.look("load")
    assert not piece.nonconformances.exists()
    tablet.press("Save the plan")
    tablet.sees("It cannot be signed yet", "Raised as NC-")
    tablet.look("shipping-held")

    tablet.log_in("engineer")
    tablet.follow("Non-conformances")
    tablet.look("board")
    tablet.follow("NC-")
    tablet.follow("Try a change")
    tablet.save({"Rig": "Stiff rig"}, "Work it out")
    tablet.sees("Tried: hauled on Stiff rig")
    tablet.look("trial")
    tablet.press("Attach")
    tablet.page.get_by_label("Accept as is").check()
    tablet.look("disposition")
    tablet.sign("Sign the disposition", {"Grounds": "It holds on the stiff rig.", "Cause": "The wrong rig was booked."})
    tablet.page.goto(reverse("nonconformance-trends"))
    tablet.look("trends")

    tablet.page.set_viewport_size({"width": 390, "height": 800})
    tablet.page.goto(reverse("piece-as-built", args=[piece.pk]))
    tablet.look("as-built-phone")
    tablet.page.goto(reverse("piece-shipping", args=[piece.pk]))
    tablet.sees("Plan the load that the engineer tried")
    tablet.look("condition-phone")
    tablet.follow("Put it right")
    tablet.save({"Rig": "Stiff rig"}, "Save the plan")
    tablet.sign("Sign and ship")
    tablet.sees("Shipped")
