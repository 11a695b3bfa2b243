"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.people.access import visible
from plant.casts.models import Cast, Piece
from qc.holds import points
from qc.nonconformance.models import NonConformance


def of_cast(request: HttpRequest, cast: Cast) -> dict[str, Any]:
    return {"nonconformances": visible(NonConformance, request.user).filter(cast=cast).order_by("pk")}


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    holds = points.of_piece(piece)
    raised = visible(NonConformance, request.user).filter(pieces=piece).order_by("pk")
    return {"holds": holds, "held": holds[-1].open_nonconformances, "nonconformances": raised}
