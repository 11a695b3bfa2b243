from castline.demo.story import Story
from design.rigs.services import record_tilt_test, save_rig


def tell(story: Story) -> None:
    with story.ago(0.2):
        _measure_a_rig(story)


def _measure_a_rig(story: Story) -> None:
    crew = story.crew
    rig = save_rig(by=crew.engineer.person, name="Steer trailer 7 (made up)", roll_stiffness=40_500, max_weight=160)
    for vehicle, drops in (("tractor", (-2.25, -1.0625, 1.125, 2.1875)), ("trailer", (-1.5, -0.75, 0.6875, 1.5625))):
        readings = [
            {"eccentricity": eccentricity, "left": -drop, "right": drop}
            for eccentricity, drop in zip((-20, -10, 10, 20), drops, strict=True)
        ]
        record_tilt_test(by=crew.technician.person, rig=rig, vehicle=vehicle, load=48, gauge=96, readings=readings)
