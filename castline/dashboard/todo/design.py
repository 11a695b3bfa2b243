from collections.abc import Iterator, Sequence

from castline.dashboard.todo.item import ENGINEER, MOST, Todo
from core.roles import STAFF, Role
from design.jobs.models import Job
from design.marks import models as marks
from plant.casts.models import ON_BED, Cast
from plant.resources.models import Mix


def on_mix(mix: Mix) -> Todo:
    return Todo("Approve the mix", str(mix), mix.get_absolute_url(), ENGINEER)


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    behind = Cast.objects.filter(stage__in=ON_BED, pieces__revision__status=marks.Status.SUPERSEDED)
    for cast in behind.filter(pieces__stage__in=ON_BED).distinct().select_related("job").order_by("pk")[:MOST]:
        words = f"{cast} is laid out to an old revision of a mark"
        yield Todo(words, f"Job {cast.job}.", cast.get_absolute_url(), ENGINEER, alert=True)
    if Role.ENGINEER in roles:
        yield from _to_approve()


def _to_approve() -> Iterator[Todo]:
    yield from map(on_mix, Mix.objects.filter(superseded=False, approval=None)[:MOST])
    drafts = marks.Revision.objects.filter(status=marks.Status.DRAFT).select_related("mark__job")
    for revision in drafts.order_by("pk")[:MOST]:
        yield Todo(f"Review mark {revision}", f"Job {revision.mark.job}", revision.get_absolute_url(), ENGINEER)
    for job in Job.lately_opened().filter(marks=None).order_by("pk")[:MOST]:
        yield Todo("Enter the piece marks", f"Job {job}", job.get_absolute_url(), ENGINEER)
