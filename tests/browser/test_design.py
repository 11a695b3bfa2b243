import pytest
from django.urls import reverse

from design.marks.services import save_mark
from design.rigs.services import save_rig
from tests.design.marks.test_editor import example

pytestmark = pytest.mark.browser


def test_results_follow_the_typing_and_the_search_opens_a_way(tablet, crew, job):
    save_rig(by=crew.engineer.person, name="Stiff rig", roll_stiffness=60_000)
    slender = save_mark(by=crew.engineer.person, job=job, data=example("long-girder") | {"length": "138 ft"})
    tablet.log_in("engineer")
    tablet.page.goto(reverse("mark-new", args=[job.pk]))
    tablet.fill({"Mark": "P1", "Section": "Square pile", "Width": "14", "Length": "50"})
    tablet.sees("The results need: release strength, design strength.")
    tablet.rows(("Strands", "Height"), [("2", height) for height in ("3", "15", "5", "7", "9")])
    tablet.fill({"Release strength": "4000", "Design strength": "6000"})
    tablet.sees("Row 2, Height: This puts the strand outside the concrete")
    tablet.look("editor-mistake")
    tablet.fill({"Row 2, Height": "11", "End to lift point": "10", "End to truck support": "10"})
    tablet.fill({"Fill in from a rig": "Stiff rig"})
    # 14 × 14 in × 50 ft at 150 pcf.
    tablet.sees("10,208 lb", "Every check passes")
    assert tablet.page.get_by_label("Roll stiffness", exact=True).input_value() == "60000"
    tablet.save({}, "Save and check")
    tablet.sees("Mark P1 rev. 1", "Stresses in hauling")

    tablet.page.goto(slender.get_absolute_url())
    tablet.follow("Find a way to handle it")
    tablet.look("search")
    tablet.follow("Revise the mark to this")
    tablet.sees("Every check passes")
    tablet.look("editor")
    tablet.page.set_viewport_size({"width": 390, "height": 800})
    tablet.look("editor-phone")
    tablet.page.set_viewport_size({"width": 820, "height": 1180})
    tablet.save({}, "Save and check")
    tablet.sees("What changed since rev. 1", "temporary: yes")
    tablet.look("mark")
