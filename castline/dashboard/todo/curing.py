from collections.abc import Iterator, Sequence
from datetime import timedelta

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.timezone import localtime

from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core import clock
from core.roles import STAFF, Role
from plant.casts.models import Stage
from qc.curing.models import Alert, Curve, LogImport, Readiness
from qc.cylinders.models import Purpose, StrengthTest

_NEWS = timedelta(days=14)


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    for alert in Alert.objects.filter(active=True, cast__stage=Stage.POURED).select_related("cast__bed")[: 2 * MOST]:
        words = f"{alert.cast} on {alert.cast.bed}: {alert.words}"
        yield Todo(words, alert.detail, alert.get_absolute_url(), STAFF, alert=True)
    if Role.TECHNICIAN in roles:
        yield from map(on_forecast, forecasts().order_by("at")[:MOST])
        yield from _unsaved_logs()
    if Role.ENGINEER in roles:
        yield from _curves()


def forecasts() -> QuerySet[Readiness]:
    """Of the casts whose release cylinders have not been broken since the time that was forecast."""
    broken = StrengthTest.objects.filter(cast=OuterRef("cast"), purpose=Purpose.RELEASE, broken_at__gte=OuterRef("at"))
    return Readiness.objects.filter(cast__stage=Stage.POURED).exclude(Exists(broken)).select_related("cast__bed")


def on_forecast(one: Readiness) -> Todo:
    when, route = ("now", "breaks-new") if one.reached else (f"at {localtime(one.at):%H:%M on %A}", "cast-cure")
    about = f"{one.cast} on {one.cast.bed}, by its maturity"
    return Todo(f"Break the release cylinders {when}", about, reverse(route, args=[one.cast_id]), TECHNICIAN)


def _unsaved_logs() -> Iterator[Todo]:
    drafts = LogImport.objects.filter(log=None, cast__stage=Stage.POURED).exclude(series="")
    later = LogImport.objects.filter(cast=OuterRef("cast"), pk__gt=OuterRef("pk"))
    for draft in drafts.exclude(Exists(later)).select_related("cast").order_by("pk")[:MOST]:
        yield Todo("Save the cure log", f"{draft.cast}: {draft.name}", draft.get_absolute_url(), TECHNICIAN)


def _curves() -> Iterator[Todo]:
    for curve in Curve.standing().filter(approval=None).select_related("mix")[:MOST]:
        yield Todo("Review the maturity curve", f"Mix {curve.mix}", curve.get_absolute_url(), ENGINEER)

    lapsed = Curve.objects.filter(lapsed_at__gte=clock.now() - _NEWS, approval__isnull=False, mix__superseded=False)
    for curve in lapsed.exclude(Exists(Curve.standing().filter(mix=OuterRef("mix")))).select_related("mix")[:MOST]:
        about = f"Mix {curve.mix}. {curve.lapse}"
        yield Todo("Replace the lapsed maturity curve", about, reverse("mix-curves", args=[curve.mix_id]), ENGINEER)
