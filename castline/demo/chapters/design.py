from castline.demo.designs import SLENDER
from castline.demo.story import Story
from core.people.models import Person
from design.marks.services import save_mark
from design.profiles.services import save_profile, set_rule
from design.rigs.services import record_tilt_test, save_rig


def tell(story: Story) -> None:
    with story.ago(0.2):
        _measure_a_rig(story)
        _copy_a_profile()
        _enter_a_slender_girder(story)


def _copy_a_profile() -> None:
    manager, edition = Person.objects.get(username="manager"), "Made-up County standards, 2024"
    own = save_profile(by=manager, source="aashto-lrfd", full_name="County standard (made up)", edition=edition)
    set_rule(by=manager, profile=own, key="release.compression", value=0.6, clause="County 4.2", edition=edition)
    set_rule(by=manager, profile=own, key="tolerance.girder.length", value=[{"plus": 0.75, "minus": 0.75}])


def _enter_a_slender_girder(story: Story) -> None:
    """It cannot be hauled as it stands, which gives the search something to find."""
    by, job = story.crew.engineer.person, story.girder.job
    first = save_mark(by=by, job=job, data=SLENDER)
    data = SLENDER | {
        "concrete": SLENDER["concrete"] | {"release_strength": "7.8 ksi"},
        "lifting": {"overhang": "9 ft"},
    }
    save_mark(by=by, job=job, data=data, based_on=first, note="Lift points moved in, for stability.")


def _measure_a_rig(story: Story) -> None:
    crew = story.crew
    rig = save_rig(by=crew.engineer.person, name="Steer trailer 7 (made up)", roll_stiffness=40_500, max_weight=160)
    for vehicle, drops in (("tractor", (-2.25, -1.0625, 1.125, 2.1875)), ("trailer", (-1.5, -0.75, 0.6875, 1.5625))):
        readings = [
            {"eccentricity": eccentricity, "left": -drop, "right": drop}
            for eccentricity, drop in zip((-20, -10, 10, 20), drops, strict=True)
        ]
        record_tilt_test(by=crew.technician.person, rig=rig, vehicle=vehicle, load=48, gauge=96, readings=readings)
