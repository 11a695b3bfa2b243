from itertools import groupby

from django.http import HttpRequest, HttpResponse

from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import EVERYONE
from design.jobs.models import Job
from design.specs import catalogue


@page(*EVERYONE)
def jobs(request: HttpRequest) -> HttpResponse:
    listed = visible(Job, request.user).select_related("owner").defer("frozen_spec").order_by("-pk")
    return show(request, "jobs/jobs.html", jobs=paged(request, listed))


@page(*EVERYONE)
def specification(request: HttpRequest, pk: int) -> HttpResponse:
    job = find(request, Job, pk)
    rules = job.profile.rules
    topics = [
        (
            topic,
            [(one.label, one.text(rule.value, job.system), rule) for one in found if (rule := rules[one.key]).clause],
        )
        for topic, found in groupby(catalogue().values(), lambda definition: definition.topic)
    ]
    editions = sorted({rule.edition for rule in rules.values()} - {""})
    return show(request, "jobs/specification.html", job, job=job, topics=topics, editions=editions)
