"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.people.access import visible
from design.jobs.models import Job
from plant.casts import drawings
from plant.casts.models import Cast, Piece


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    return {"casts": visible(Cast, request.user).filter(job=job).select_related("bed").order_by("-pour_date")[:20]}


def of_cast(request: HttpRequest, cast: Cast) -> dict[str, Any]:
    pieces = list(cast.pieces.select_related("revision__mark").order_by("place"))
    outdated = [check for revision in {piece.revision for piece in pieces} if not (check := revision.standing()).passed]
    return {"pieces": pieces, "outdated": outdated, "layout": drawings.bed_plan(cast)}


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    return {}
