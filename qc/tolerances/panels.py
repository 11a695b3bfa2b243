"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from core.checks import Status
from plant.casts.models import Piece, Stage
from qc.tolerances import checks
from qc.tolerances.drawings import defect_map
from qc.tolerances.models import Exposure, Photo


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    related = ("recorded_by", "correction")
    inspections = [(one, checks.inspection_checks(one)) for one in piece.inspections.select_related(*related)]
    waiting = checks.piece_checks(piece) if inspections and piece.stage != Stage.SHIPPED else []
    found = {"inspections": inspections, "unmeasured": [one.label for one in waiting if one.status == Status.MISSING]}
    if not (defects := list(piece.defects.select_related(*related))):
        return found
    exposure = Exposure.of(piece.job)
    photos = list(Photo.objects.filter(defect__piece=piece).select_related("defect", "attachment"))
    listed = [
        (one, [checks.defect_check(one, exposure)], [photo for photo in photos if photo.defect.number == one.number])
        for one in defects
    ]
    return {**found, "defects": listed, "defect_map": defect_map(piece)}
