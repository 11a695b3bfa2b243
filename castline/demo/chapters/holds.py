from datetime import timedelta

from castline.demo.story import Story
from core.people.models import Plant
from plant.casts.models import Piece, Stage
from qc.holds.trials import attach_trial
from qc.nonconformance import services
from qc.nonconformance.kinds import Cause, Kind


def tell(story: Story) -> None:
    crew = story.crew
    engineer, technician = crew.engineer.person, crew.technician.person
    ready, held, unread = story.second.laid_pieces()
    with story.ago(20):
        patch = services.save_procedure(
            by=engineer,
            name="Mortar patch (made up)",
            scope="Spalls and honeycomb that bare no strand",
            steps="1. Cut back to sound concrete, with square edges.\n2. Clean and dampen the hole.\n"
            "3. Pack it with repair mortar, in layers.\n4. Keep it wet for three days.\n5. Tap it for hollows.",
        )
        spall = services.raise_by_hand(
            by=technician, cast=story.second, pieces=[unread], title="Spall on the top flange's edge", kind=Kind.DEFECTS
        )
    with story.ago(19):
        services.dispose(
            signer=crew.engineer,
            nonconformance=spall,
            disposition="repair",
            grounds="It is shallow, and bares no steel.",
            procedure=patch,
            cause_category=Cause.HANDLING,
            cause="A chain struck it in the yard.",
            corrective_action="Softeners go under every chain.",
        )
    with story.ago(4):
        services.record_repair(by=crew.manager.person, nonconformance=spall, repair="Patched, and cured three days.")
    if wide := held.nonconformances.filter(status="open").first():
        attach_trial(by=engineer, piece=held, nonconformance=wide, roll_stiffness=60_000, overhang=48.0)
    route = "The bridge site, by the county road (made up)"
    for piece in Piece.objects.filter(pk__in=(ready.pk, story.boxes.laid_pieces()[2].pk), stage=Stage.RELEASED):
        crew.plan_load(piece, route=route)
    if held.stage == Stage.RELEASED:
        crew.plan_load(held, route=route, ships_on=Plant.current().day() + timedelta(days=3))
