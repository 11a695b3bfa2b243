from collections.abc import Iterator

from django.db.models import Exists, OuterRef
from django.urls import reverse

from castline.dashboard.todo.item import ENGINEER, MANAGER, MOST, TECHNICIAN, Todo
from design.jobs.models import Job
from design.marks import models as marks
from plant.casts.models import Piece, Stage
from plant.casts.schedule import still_to_cast
from plant.resources.due import standings
from plant.resources.models import Instrument
from plant.stressing.models import Sheet
from qc.recalls.models import Recall


def due() -> Iterator[Todo]:
    approved = marks.Revision.objects.filter(mark__job=OuterRef("pk"), approval__isnull=False)
    uncast = Job.lately_opened().filter(Exists(approved), casts=None)
    for job in uncast.order_by("pk")[:MOST]:
        yield Todo("Lay out the first cast", f"Job {job}", reverse("cast-new", args=[job.pk]), (*TECHNICIAN, *MANAGER))
    # Each bed's next sheet is on the page already.
    if (waiting := Sheet.queue().count()) > 1:
        yield Todo("Work through the stressing sheets", f"{waiting} wait for a signature", reverse("sheets"), ENGINEER)
    yield from _recalls()
    yield from _calibrations()
    yield from _recasts()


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
        yield Todo(
            f"{one} still holds pieces", f"{one.what}: {one.reason}", one.get_absolute_url(), ENGINEER, alert=True
        )


def _calibrations() -> Iterator[Todo]:
    """A plant that is being set up is asked for its first calibrations elsewhere."""
    for one in standings(Instrument.objects.filter(retired=False)):
        if one.expiry and (one.soon or not one.holds):
            url = one.instrument.get_absolute_url()
            yield Todo(f"Calibrate {one.instrument}", one.note, url, (*TECHNICIAN, *MANAGER), alert=not one.holds)
