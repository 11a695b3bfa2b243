"""The owner's home page."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse

from castline.dashboard.todo import holds
from castline.dashboard.todo.item import MOST
from core.pages.views import show
from core.people.access import visible
from core.queries import newest
from design.jobs.models import Job
from plant.casts.models import Stage
from qc.certification.models import Certificate, Comment

_JOBS = 20


def home(request: HttpRequest) -> HttpResponse:
    person: Any = request.user
    latest = list(visible(Job, person).order_by("-pk").values_list("pk", flat=True)[: _JOBS + 1])
    jobs = Job.objects.filter(pk__in=latest[:_JOBS]).defer("frozen_spec").order_by("-pk")
    jobs = jobs.annotate(shipped=Count("casts__pieces", filter=Q(casts__pieces__stage=Stage.SHIPPED)))
    # Asked for `successor=None`, PostgreSQL expects one row and sorts them all.
    current = ~Exists(Certificate.objects.filter(supersedes=OuterRef("pk")))
    certificates = newest(visible(Certificate, person).filter(current).select_related("piece"), MOST)
    comments = newest(visible(Comment, person).select_related("piece", "written_by"), MOST)
    lists = {"jobs": jobs, "certificates": certificates, "comments": comments, "mine": list(holds.for_owner(person))}
    return show(request, "dashboard/owner.html", more_jobs=len(latest) > _JOBS, **lists)
