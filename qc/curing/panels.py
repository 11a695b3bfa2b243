"""The cure's part of other pages."""

from typing import Any

from django.http import HttpRequest

from plant.casts.models import Cast
from qc.curing import drawings
from qc.curing.checks import review


def of_release(request: HttpRequest, cast: Cast) -> dict[str, Any]:
    """For `curing/release_evidence.html`."""
    cure = review(cast)
    return {"cure": cure, "temperatures": cure and drawings.temperature_plot(cast, cure, height=170)}
