from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from core import clock
from core.pages.forms import ServiceForm
from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from qc.curing.live import api, readings
from qc.curing.models import Sensor


@page(*STAFF)
def sensors(request: HttpRequest) -> HttpResponse:
    found = visible(Sensor, request.user).select_related("bed")
    return show(request, "curing/sensors.html", sensors=paged(request, found, "name", "bed__name"))


@page(*STAFF)
def sensor(request: HttpRequest, pk: int) -> HttpResponse:
    return _sensor_page(request, find(request, Sensor, pk))


def _sensor_page(request: HttpRequest, sensor: Sensor) -> HttpResponse:
    return show(
        request,
        "curing/sensor.html",
        sensor,
        sensor=sensor,
        channels=readings.latest(sensor),
        address=request.build_absolute_uri(reverse("sensor-readings")),
        now=clock.now().isoformat(timespec="seconds"),
        limits={"readings": api.MOST_READINGS, "channels": readings.MOST_CHANNELS, "posts": api.MOST_POSTS},
    )


def key_page(form_class: type[ServiceForm]) -> Callable[..., HttpResponse]:
    """The key is in the answer to the form and nowhere else, not even in the session."""

    @page(*form_class.roles())
    def view(request: HttpRequest, pk: int = 0) -> HttpResponse:
        form = form_class.of(request, find(request, Sensor, pk) if form_class.subject_name else None)
        if form.is_bound and (saved := form.save()):
            return _sensor_page(request, saved)
        return show(request, "pages/form_page.html", form.subject, form=form)

    return view
