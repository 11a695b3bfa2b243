from functools import lru_cache

from django.urls import reverse

from castline.dashboard.todo.item import MANAGER, Todo
from core.ledger.records import PLANT_CHAIN
from core.people.models import Owner, Person
from core.roles import Role
from design.jobs.models import Job
from design.rigs.models import Rig
from plant.casts.memo import heads_of
from plant.resources.models import Bed, Instrument, Kind, Mix, Pack


def setting_up() -> list[Todo]:
    """What an empty plant still lacks, in the order to add it."""
    return _lacking(heads_of([]).get(PLANT_CHAIN))


@lru_cache(maxsize=1)
def _lacking(head: tuple[int, str] | None) -> list[Todo]:
    """Each of these is written to the plant's chain, so the answer stands as long as its `head`."""

    def people(role: Role) -> bool:
        return Person.objects.filter(role=role, is_active=True).exists()

    def calibrated(kind: Kind, words: str, about: str) -> tuple[bool, str, str, str]:
        first = Instrument.objects.filter(kind=kind).first()
        url = reverse("calibration-new", args=[first.pk]) if first else f"{reverse('instrument-new')}?kind={kind}"
        return Instrument.objects.filter(kind=kind, calibrations__isnull=False).exists(), words, about, url

    person = reverse("person-new")
    steps = (
        (people(Role.ENGINEER), "Add an engineer", "Approves designs, mixes and sheets", f"{person}?role=engineer"),
        (people(Role.TECHNICIAN), "Add a technician", "Records and signs the work", f"{person}?role=technician"),
        (Bed.objects.exists(), "Add a bed", "With its capacity and seating", reverse("bed-new")),
        calibrated(Kind.JACK, "Add a jack and its calibration", "Turns forces into gauge readings"),
        calibrated(Kind.TESTING_MACHINE, "Add a testing machine and its calibration", "Breaks count only on one"),
        (Pack.objects.exists(), "Add a strand pack", "From its mill certificate", reverse("pack-new")),
        (Mix.objects.exists(), "Add a mix", "With its limits", reverse("mix-new")),
        (Rig.objects.exists(), "Add a hauling rig", "Each load is checked on its truck", reverse("rig-new")),
        (Owner.objects.exists(), "Add an owner", "The agency or company that buys", reverse("owner-new")),
        (Job.objects.exists(), "Add a job", "With its specification", reverse("job-new")),
        (people(Role.OWNER), "Add a log-in for the owner", "Sees their own jobs only", f"{person}?role=owner"),
    )
    return [Todo(words, about, url, MANAGER) for done, words, about, url in steps if not done]
