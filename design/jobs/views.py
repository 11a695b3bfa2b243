from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import EVERYONE
from design.jobs.models import Job
from design.profiles.listing import listing


@page(*EVERYONE)
def jobs(request: HttpRequest) -> HttpResponse:
    listed = visible(Job, request.user).select_related("owner").defer("frozen_spec").order_by("-pk")
    return show(request, "jobs/jobs.html", jobs=paged(request, listed))


@page(*EVERYONE)
def specification(request: HttpRequest, pk: int) -> HttpResponse:
    job = find(request, Job, pk)
    return show(request, "jobs/specification.html", job, job=job, **listing(job.profile, job.system))
