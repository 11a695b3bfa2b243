"""This app's part of the pages that draw on many."""

from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest

from core.people.access import visible
from design.jobs.models import Job
from design.marks.models import Revision


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    later = Revision.objects.filter(mark=OuterRef("mark"), number__gt=OuterRef("number"))
    latest = visible(Revision, request.user).filter(~Exists(later), mark__job=job)
    return {"marks": latest.select_related("mark").order_by("mark__name")}
