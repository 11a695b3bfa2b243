"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from design.jobs.models import Job
from plant.casts.models import Piece
from qc.camber.checks import reading_checks
from qc.camber.drawings import camber_plot


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    return {}


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    return {
        "readings": [(one, reading_checks(one)) for one in piece.camber_readings.all()],
        "camber_plot": camber_plot(piece),
    }
