from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef
from django.urls import reverse

from castline.dashboard.todo.item import ENGINEER, MANAGER, MOST, TECHNICIAN, Todo
from core.roles import STAFF, Role
from design.jobs.models import Job
from design.marks import models as marks
from plant.casts.models import Piece, Stage
from plant.casts.schedule import still_to_cast
from plant.resources.due import standings
from plant.resources.models import Instrument
from plant.stressing.models import Sheet
from qc.recalls.models import Recall


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    if Role.TECHNICIAN in roles or Role.MANAGER in roles:
        yield from _first_casts()
    # Each bed's next sheet is on the page already.
    if Role.ENGINEER in roles and (waiting := Sheet.queue().count()) > 1:
        yield Todo("Work through the stressing sheets", f"{waiting} wait for a signature", reverse("sheets"), ENGINEER)
    yield from _recalls()
    yield from _calibrations()
    if Role.MANAGER in roles:
        yield from _recasts()


def _first_casts() -> Iterator[Todo]:
    approved = marks.Revision.objects.filter(mark__job=OuterRef("pk"), approval__isnull=False)
    uncast = Job.lately_opened().filter(Exists(approved), casts=None)
    for job in uncast.order_by("pk")[:MOST]:
        yield Todo("Lay out the first cast", f"Job {job}", reverse("cast-new", args=[job.pk]), (*TECHNICIAN, *MANAGER))


def _recasts() -> Iterator[Todo]:
    rejected = Piece.objects.filter(stage=Stage.REJECTED, replaced_by=None).select_related("revision__mark", "cast")
    if not rejected.exists():
        return
    wanted = still_to_cast(marks.Mark.objects.filter(pk__in=rejected.values("revision__mark")))
    short = rejected.filter(revision__mark__in=wanted.values("pk"))
    for piece in short.order_by("-pk")[:MOST]:
        url = f"{reverse('cast-new', args=[piece.cast.job_id])}?mark={piece.revision.mark_id}"
        yield Todo(f"Lay out a recast of {piece}", f"Mark {piece.revision.mark}, rejected", url, MANAGER)


def _recalls() -> Iterator[Todo]:
    for one in Recall.undecided().select_related("instrument", "pack", "lot").order_by("pk")[:MOST]:
        about = f"{one.what}: {one.reason.rstrip('.')}."
        yield Todo(f"{one} still holds pieces", about, one.get_absolute_url(), ENGINEER, alert=True)


def _calibrations() -> Iterator[Todo]:
    """A plant that is being set up is asked for its first calibrations elsewhere."""
    for one in standings(Instrument.objects.filter(retired=False)):
        if one.expiry and (one.soon or not one.holds):
            url = one.instrument.get_absolute_url()
            yield Todo(f"Calibrate {one.instrument}", one.note, url, (*TECHNICIAN, *MANAGER), alert=not one.holds)
