"""This app's part of the pages that draw on many."""

from typing import Any

from django.http import HttpRequest

from design.jobs.models import Job
from plant.casts.models import Piece, Stage
from qc.camber import checks, erection, forecast
from qc.camber.drawings import plot_of
from qc.tolerances.models import Exposure

MOST_SPANS = 50


def of_job(request: HttpRequest, job: Job) -> dict[str, Any]:
    return {
        "spans": job.spans.select_related("outlook").order_by("-erection_date", "pk")[:MOST_SPANS],
        "exposure": Exposure.objects.filter(job=job).last,
    }


def of_piece(request: HttpRequest, piece: Piece) -> dict[str, Any]:
    readings = piece.camber_readings.select_related("recorded_by", "correction")
    found: dict[str, Any] = {"readings": [(one, checks.reading_checks(one)) for one in readings]}
    if piece.cast.released_at is None or not checks.allowed(piece, "camber"):
        return found
    ahead = forecast.of(piece)
    # What is learned comes from every job that used the mix, so it is not for an owner's eyes.
    if not getattr(request.user, "at_plant", False):
        return {**found, "camber_plot": plot_of(ahead, learned=False)}
    span = piece.spans.first()
    seat = erection.alone(ahead, span) if span or piece.stage == Stage.RELEASED else None
    plot = plot_of(ahead, learned=True, erection=seat.hours if seat and span else None)
    return {**found, "camber_plot": plot, "seat": seat, "span": span, "other_casts": ahead.cast.mix[2]}
