"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.people.access import visible
from design.jobs.models import Job
from design.marks.models import Mark


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    return {"marks": [mark.latest() for mark in visible(Mark, request.user).filter(job=job).order_by("name")]}
