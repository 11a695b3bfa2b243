"""Building the demo plant."""

from castline.demo.chapters import audit, concrete, curing, design, holds, stressing, yard
from castline.demo.story import Story
from core.ledger.writing import writing
from core.people import services as people
from core.people.models import Person, Plant
from core.roles import Role


def build(time_zone: str) -> dict[str, str]:
    """Build the plant, all or nothing, or keep the demo that is there. Either way each role gets a new password."""
    if Plant.objects.exists():
        active = Person.objects.filter(is_active=True).values_list("username", flat=True)
        return {name: people.reset_password(username=name) for name in Role.values if name in active}
    passwords = {name: people.new_password() for name in Role.values}
    with writing():
        tell(time_zone, passwords)
    return passwords


def tell(time_zone: str, passwords: dict[str, str]) -> Story:
    story = Story(time_zone, passwords)
    story.tell()
    for chapter in (design, stressing, concrete, curing, yard, holds, audit):
        chapter.tell(story)
    return story
