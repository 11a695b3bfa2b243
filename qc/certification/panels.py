"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.pages.views import paged
from core.people.access import visible
from design.jobs.models import Job
from plant.casts.models import Piece


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    pieces = visible(Piece, request.user).filter(cast__job=job).select_related("cast", "revision__mark")
    pieces = pieces.prefetch_related("certificates", "nonconformances").order_by("cast_id", "place")
    return {"pieces": paged(request, pieces, "serial", "stage", "revision__mark__name")}


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    return {"certificate": piece.certificates.order_by("pk").last()}
