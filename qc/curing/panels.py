"""The cure's part of other pages."""

from typing import Any

from django.http import HttpRequest

from plant.casts.models import Cast
from qc.curing import drawings
from qc.curing.channel import Role
from qc.curing.forms import ROLES
from qc.curing.outlook import Outlook

_HALF = (160, 320)
"""The height and width of two plots that stand side by side."""


def of_release(request: HttpRequest, cast: Cast) -> dict[str, Any]:
    """For `curing/release_evidence.html`."""
    if cast.poured_at is None:
        return {}
    outlook = Outlook(cast)
    return {
        "outlook": outlook,
        "temperatures": outlook.cure and drawings.temperature_plot(cast, outlook.cure, *_HALF),
        "strengths": drawings.strength_plot(outlook, *_HALF),
        "not_judged": [one for one in outlook.channels if one.role != Role.CONCRETE],
        "places": ROLES,
        "stand_in": outlook.stand_in,
        "may_stand_in": cast.job.profile.flag("cure.maturity_release")
        and outlook.answer == "break_now"
        and not outlook.breaks,
    }
