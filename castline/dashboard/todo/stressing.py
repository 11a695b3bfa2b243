from collections.abc import Iterator

from django.urls import reverse

from castline.dashboard.todo.item import MANAGER, MOST, TECHNICIAN, Todo
from design.jobs.models import Job
from design.marks import models as marks


def due() -> Iterator[Todo]:
    uncast = Job.objects.filter(marks__revisions__status=marks.Status.APPROVED, casts=None).distinct()
    for job in uncast.order_by("pk")[:MOST]:
        yield Todo("Lay out the first cast", f"Job {job}", reverse("cast-new", args=[job.pk]), (*TECHNICIAN, *MANAGER))
