"""A made-up history for the mix, a cylinder set aside, and cores."""

import random
from datetime import timedelta
from typing import Any

from castline.demo.story import Story
from core.people.models import Plant
from qc.cylinders import services
from qc.cylinders.models import Curing, SetKind, Size


def tell(story: Story) -> None:
    _history(story)
    crew, cast = story.crew, story.second
    by = crew.technician.person
    with story.ago(31, 18):
        services.record_stripping(by=by, cast=cast)
    sets = [
        {"kind": SetKind.INFORMATION, "count": 3, "size": Size.SMALL, "curing": Curing.STANDARD, "age": 24 * days}
        for days in (27, 31, 35)
    ]
    services.make_sets(by=by, cast=cast, sets=sets)
    with story.ago(4):
        labels = cast.cylinder_sets.filter(kind=SetKind.INFORMATION)[0].labels
        breaks: list[dict[str, Any]] = [
            {"cylinder": label, "diameter": 4.0, "load": load, "fracture": fracture}
            for label, load, fracture in zip(labels, (104.2, 81.5, 105.9), ("cone", "side", "cone"), strict=True)
        ]
        test = services.record_breaks(by=by, cast=cast, purpose="information", breaks=breaks, machine=crew.machine)
        grounds = "A void under the cap, seen after the break."
        services.set_aside(signer=crew.engineer, test=test, cylinder=2, grounds=grounds)
        cores = [
            {"location": f"Web, {feet} ft from the end", "diameter": 3.75, "length": 6.0, "load": load}
            for feet, load in ((55, 80.4), (60, 77.9), (65, 82.6))
        ]
        piece = cast.live_pieces()[2]
        services.record_cores(by=by, cast=cast, piece=piece, purpose="design", breaks=cores, machine=crew.machine)


def _history(story: Story) -> None:
    crew, chance = story.crew, random.Random(28)
    first = Plant.current().day() - timedelta(days=150)
    for nth in range(30):
        given: dict[str, Any] = {"by": crew.technician.person, "mix": crew.mix, "sample": f"MADE-UP-{nth + 1}"}
        given["made_on"] = first + timedelta(days=3 * nth)
        release = chance.gauss(6.3, 0.3)
        strength = 2.9 + 0.78 * release + chance.gauss(0, 0.14)
        one, other = (round(strength + chance.gauss(0, 0.1), 2) for _ in range(2))
        services.record_past_result(size=Size.STANDARD, release=round(release, 2), first=one, second=other, **given)
        standard = round(strength if nth % 2 else release, 2)
        small = round(standard * chance.gauss(1.08 if nth % 2 else 1.05, 0.015), 2)
        services.record_size_pair(small=small, standard=standard, **given)
        number = round(18 + 4.2 * release + chance.gauss(0, 0.6), 1)
        services.record_rebound(hammer=crew.hammer, age="release", number=number, strength=round(release, 2), **given)
    services.approve_sizes(signer=crew.engineer, mix=crew.mix)
