from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.timezone import localtime

from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core import clock
from core.roles import STAFF
from plant.casts.models import Stage
from qc.curing.models import Alert, Curve, LogImport, Readiness
from qc.cylinders.models import Purpose, StrengthTest

_NEWS = timedelta(days=14)


def due() -> Iterator[Todo]:
    for alert in Alert.objects.filter(active=True, cast__stage=Stage.POURED).select_related("cast__bed")[: 2 * MOST]:
        words = f"{alert.cast} on {alert.cast.bed}: {alert.words}."
        yield Todo(words, alert.detail, alert.get_absolute_url(), STAFF, alert=True)

    broken = StrengthTest.objects.filter(cast=OuterRef("cast"), purpose=Purpose.RELEASE, broken_at__gte=OuterRef("at"))
    waiting = Readiness.objects.filter(cast__stage=Stage.POURED).exclude(Exists(broken)).select_related("cast__bed")
    for one in waiting.order_by("at")[:MOST]:
        when = "now" if one.reached else f"at {localtime(one.at):%H:%M on %A}"
        about = f"{one.cast} on {one.cast.bed}, by its maturity"
        yield Todo(f"Release cylinders are due {when}", about, reverse("cast-cure", args=[one.cast_id]), TECHNICIAN)

    drafts = LogImport.objects.filter(log=None, cast__stage=Stage.POURED).exclude(series="")
    later = LogImport.objects.filter(cast=OuterRef("cast"), pk__gt=OuterRef("pk"))
    for draft in drafts.exclude(Exists(later)).select_related("cast").order_by("pk")[:MOST]:
        yield Todo("Save the cure log", f"{draft.cast}: {draft.name}", draft.get_absolute_url(), TECHNICIAN)

    for curve in Curve.standing().filter(approval=None).select_related("mix")[:MOST]:
        yield Todo("Review the maturity curve", f"Mix {curve.mix}", curve.get_absolute_url(), ENGINEER)

    lapsed = Curve.objects.filter(lapsed_at__gte=clock.now() - _NEWS, approval__isnull=False, mix__superseded=False)
    for curve in lapsed.exclude(Exists(Curve.standing().filter(mix=OuterRef("mix")))).select_related("mix")[:MOST]:
        about = f"Mix {curve.mix}. {curve.lapse}"
        yield Todo("Replace the lapsed maturity curve", about, reverse("mix-curves", args=[curve.mix_id]), ENGINEER)
