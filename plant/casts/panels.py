"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.people.access import visible
from design.jobs.models import Job
from design.marks.models import Mark
from plant.casts.models import Cast, Piece
from plant.casts.plan import Placed, drawn
from plant.casts.schedule import tallied


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    casts = visible(Cast, request.user).filter(job=job).select_related("bed").order_by("-pour_date")[:20]
    return {"casts": casts, "tally": tallied(visible(Mark, request.user).filter(job=job))}


def of_cast(request: HttpRequest, cast: Cast) -> dict[str, Any]:
    pieces = list(cast.pieces.select_related("revision__mark", "replaces").order_by("place"))
    outdated = [check for revision in {piece.revision for piece in pieces} if not (check := revision.standing()).passed]
    return {
        "pieces": pieces,
        "outdated": outdated,
        "plan": drawn(cast.bed, [Placed.of(piece) for piece in pieces], cast.job.profile, cast.job.system),
        "built_in": [one.lot for one in cast.built_in.select_related("lot")],
    }


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    return {"recast": Piece.objects.filter(replaces=piece).first()}
