"""What is to be done next, and by whom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.urls import reverse

from core.people.models import Owner, Person
from core.roles import QC, STAFF, Role
from design.jobs.models import Job
from design.marks import models as marks
from plant.casts.models import Cast, Hold
from plant.resources.models import Bed, Instrument, Kind, Mix, Pack
from plant.stressing.models import Status as SheetStatus
from qc.holds.points import HoldPoint, Part
from qc.nonconformance.models import NonConformance, State

MOST = 8
_ENGINEER, _TECHNICIAN, _MANAGER = (Role.ENGINEER,), (Role.TECHNICIAN,), (Role.MANAGER,)


@dataclass(frozen=True)
class Todo:
    words: str
    about: str
    url: str
    roles: Sequence[Role]
    not_for: int | None = None
    """The id of a person who may not do it, whatever their role."""

    def is_for(self, person: Person) -> bool:
        return person.role in self.roles and person.pk != self.not_for

    @property
    def who(self) -> str:
        return " or ".join(self.roles)


_BY_PART = {
    "Design": ("Bring the cast up to the approved design", STAFF),
    "Mix": ("Get the mix approved and current", _ENGINEER),
    "Strand pack": ("Record the mill certificate", STAFF),
    "Strand readings": ("Enter the strand readings", _TECHNICIAN),
    "Checklist": ("Fill in the pre-pour checklist", _TECHNICIAN),
    "Pour": ("Log the batches", _TECHNICIAN),
    "Cure": ("Upload the cure log", _TECHNICIAN),
    "Cylinders": ("Break the release cylinders", _TECHNICIAN),
    "Concrete": ("Complete the fresh tests", _TECHNICIAN),
    "Strength": ("Show design strength and age", _TECHNICIAN),
    "Dimensions": ("Record the dimensions", _TECHNICIAN),
    "Camber and sweep": ("Record camber and sweep", _TECHNICIAN),
    "As built": ("Review the as-built checks", QC),
    "Owner's stamp": ("Stamp for shipment", (Role.OWNER,)),
}
_BY_STATE = {
    State.OPEN.value: ("Decide on", _ENGINEER),
    State.REPAIR.value: ("Record the repair of", _TECHNICIAN),
    State.REPAIRED.value: ("Re-inspect", _TECHNICIAN),
}


def next_point(cast: Cast) -> HoldPoint:
    return HoldPoint(Hold.RELEASE if cast.cleared_at else Hold.PRE_POUR, cast)


def at_point(point: HoldPoint) -> Todo:
    """The first thing that an unsigned hold point waits for."""
    about = f"Piece {point.piece}" if point.piece else f"{point.cast} on {point.cast.bed}"
    if point.open_nonconformances:
        return on_nonconformance(point.open_nonconformances[0])
    if point.can_sign:
        return Todo(f"Sign {point.hold}", about, point.url, _TECHNICIAN)
    part = point.waiting[0]
    if part.title == "Stressing sheet":
        return _on_sheet(point.cast, part, about)
    if part.title == "Mix" and not point.cast.mix.superseded:
        return _on_mix(point.cast.mix)
    words, roles = _BY_PART.get(part.title, (f"See to: {part.title.lower()}", QC))
    return Todo(words, about, part.url or point.url, roles)


def _on_sheet(cast: Cast, part: Part, about: str) -> Todo:
    sheet = cast.sheets.filter(status=SheetStatus.SUBMITTED).first()
    if sheet:
        return Todo("Review the stressing sheet", about, sheet.get_absolute_url(), _ENGINEER, sheet.prepared_by_id)
    return Todo("Prepare the stressing sheet", about, part.url, (Role.TECHNICIAN, Role.MANAGER))


def _on_mix(mix: Mix) -> Todo:
    return Todo("Approve the mix", str(mix), mix.get_absolute_url(), _ENGINEER)


def on_nonconformance(one: NonConformance) -> Todo:
    words, roles = _BY_STATE[one.status]
    return Todo(f"{words} {one}", one.title, one.get_absolute_url(), roles)


def in_the_office() -> Iterator[Todo]:
    for one in NonConformance.objects.exclude(status=State.CLOSED).order_by("pk")[:MOST]:
        yield on_nonconformance(one)
    for mix in Mix.objects.filter(superseded=False, approval=None)[:MOST]:
        yield _on_mix(mix)
    drafts = marks.Revision.objects.filter(status=marks.Status.DRAFT).select_related("mark__job")
    for revision in drafts.order_by("pk")[:MOST]:
        yield Todo(f"Review mark {revision}", f"Job {revision.mark.job}", revision.get_absolute_url(), _ENGINEER)
    for job in Job.objects.filter(marks=None).order_by("pk")[:MOST]:
        yield Todo("Enter the piece marks", f"Job {job}", job.get_absolute_url(), _ENGINEER)
    uncast = Job.objects.filter(marks__revisions__status=marks.Status.APPROVED, casts=None).distinct()
    for job in uncast.order_by("pk")[:MOST]:
        yield Todo(
            "Lay out the first cast", f"Job {job}", reverse("cast-new", args=[job.pk]), (*_TECHNICIAN, *_MANAGER)
        )


def setting_up() -> list[Todo]:
    """What an empty plant still lacks, in the order to add it."""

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
        (Owner.objects.exists(), "Add an owner", "The agency or company that buys", reverse("owner-new")),
        (Job.objects.exists(), "Add a job", "With its specification", reverse("job-new")),
        (people(Role.OWNER), "Add a log-in for the owner", "Sees their own jobs only", f"{person}?role=owner"),
    )
    return [Todo(words, about, url, _MANAGER) for done, words, about, url in steps if not done]


def progress(cast: Cast) -> list[tuple[str, str]]:
    """The steps of a cast, each `done`, `now` or still to come."""
    done = {
        "Layout": True,
        "Sheet": cast.sheets.filter(status=SheetStatus.APPROVED).exists(),
        "Pre-pour": cast.cleared_at is not None,
        "Pour": cast.poured_at is not None,
        "Release": cast.released_at is not None,
    }
    now = next((step for step, is_done in done.items() if not is_done), None)
    return [(step, "done" if is_done else "now" if step == now else "") for step, is_done in done.items()]
