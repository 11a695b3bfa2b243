"""The owner's home page."""

from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse

from castline.dashboard.todo import holds
from castline.dashboard.todo.item import MOST
from core.pages.views import show
from core.people.access import visible
from design.jobs.models import Job
from plant.casts.models import Stage
from qc.certification.models import Certificate, Comment


def home(request: HttpRequest) -> HttpResponse:
    person: Any = request.user
    jobs = visible(Job, person).order_by("-pk")
    jobs = jobs.annotate(shipped=Count("casts__pieces", filter=Q(casts__pieces__stage=Stage.SHIPPED)))
    certificates = visible(Certificate, person).filter(successor=None).select_related("piece").order_by("-pk")[:MOST]
    comments = visible(Comment, person).select_related("piece", "written_by").order_by("-pk")[:MOST]
    mine = list(holds.for_owner(person))
    return show(request, "dashboard/owner.html", jobs=jobs, certificates=certificates, comments=comments, mine=mine)
