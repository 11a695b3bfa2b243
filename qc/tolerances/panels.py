"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from plant.casts.models import Piece
from qc.tolerances.checks import inspection_checks


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    return {"inspections": [(one, inspection_checks(one)) for one in piece.inspections.all()]}
