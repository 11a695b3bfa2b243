import re

from qc.tolerances.models import CHECKLIST, FINISH

LIFTS = {"Lift point, from the live end": "3", "Lift point, from the dead end": "3"}


def say_yes(tablet, questions):
    for question in questions.values():
        tablet.page.get_by_role("group", name=question).get_by_label("Yes").check()


def walk_the_line(tablet):
    tablet.follow("Pre-pour")
    tablet.look("pre-pour-waiting")
    assert not tablet.offers("Sign pre-pour")
    tablet.next_for_me("Fill in the pre-pour checklist")
    say_yes(tablet, CHECKLIST)
    tablet.look("checklist")
    tablet.press("Save the checklist")
    strands = {"Bottom row's height at midspan": "2", "Top row's height at the ends": "70"}
    harps = {"Harp point, from the live end": "48'-6\"", "Harp point, from the dead end": "48'-8\""}
    tablet.save(strands | {"Any strand out of place": "1/8"} | harps | LIFTS, "Save the measurements")


def measure(tablet, time):
    time.advance(hours=3)
    tablet.follow("Pieces")
    tablet.page.get_by_role("link", name=re.compile(r"C\d+-1")).click()
    tablet.follow("Record camber")
    tablet.save({"Camber": "2 1/8", "Sweep": "3/8"}, "Save the reading")
    tablet.follow("Record dimensions")
    sizes = {"Length": "121'-1 1/4\"", "Depth": "72 1/8", "Top width": "42", "Bottom width": "26", "Web or stem": "6"}
    tablet.fill(sizes | LIFTS)
    say_yes(tablet, FINISH)
    tablet.look("dimensions")
    tablet.save({"Surface": "No cracks, voids, honeycomb or spalls"}, "Save the inspection")
    tablet.sees("Held by NC-")
    tablet.look("piece-held")
    return tablet.page.url
