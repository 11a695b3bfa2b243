"""Keeping a cast's alerts true, and mailing each once."""

import logging
from collections.abc import Iterator

from django.conf import settings
from django.core.mail import send_mail

from core import clock
from core.people.models import Person, Plant
from core.roles import STAFF
from plant.casts.models import Cast, Stage
from qc.curing.channel import Role
from qc.curing.checks import channels_of
from qc.curing.live.readings import of_cast
from qc.curing.models import Alert
from qc.curing.watching import is_silent, nearing

log = logging.getLogger(__name__)


def renew(cast: Cast) -> None:
    """Call it inside `writing()`."""
    found = {key: (words, detail) for key, words, detail in _due(cast)} if cast.stage == Stage.POURED else {}
    cast.cure_alerts.filter(active=True).exclude(key__in=found).update(active=False)
    for key, (words, detail) in found.items():
        now = {"words": words, "detail": detail, "active": True}
        cast.cure_alerts.update_or_create(key=key, defaults=now, create_defaults={**now, "raised_at": clock.now()})


def _due(cast: Cast) -> Iterator[tuple[str, str, str]]:
    assert cast.poured_at is not None
    spec, system, now, plant = cast.job.profile, cast.job.system, clock.now(), Plant.current()
    channels = [channel for channel in channels_of(cast, live=True) if channel.role != Role.UNUSED]
    for check in nearing(channels, spec, cast.poured_at, now, cast.mix.initial_set):
        state = "past" if check.failed else "near"
        detail = f"{check.value_text(system)}, against {check.limit_text(system)}. {check.note}."
        yield f"{check.id}.{state}", f"{check.label} is {state} its limit", detail

    heard, used = of_cast(cast), {channel.name for channel in channels}
    for sensor in cast.bed.sensors.filter(revoked_at=None):
        lasts = {one.name: one.last for one in heard.get(sensor, ()) if one.name in used}
        if sensor in heard and not lasts:
            continue
        # Where all of its channels are silent, one alert says so.
        whole = max(lasts.values(), default=max(cast.poured_at, sensor.made_at))
        for name, last in ({sensor.name: whole} if is_silent(whole, spec, now) else lasts).items():
            if is_silent(last, spec, now):
                key = f"silent.{name}.{last.timestamp():.0f}"
                yield key, f"{name} is silent", f"It has given no reading since {plant.time_text(last)}."


def mail() -> None:
    """To the plant's people who have an address. One that cannot be sent is tried again while it is active."""
    if not settings.EMAIL_HOST:
        return
    people = Person.objects.filter(is_active=True, role__in=STAFF).exclude(email="")
    addresses = sorted(set(people.values_list("email", flat=True)))
    waiting = Alert.objects.filter(active=True, mailed_at=None, cast__stage=Stage.POURED)
    for alert in waiting.select_related("cast__bed") if addresses else ():
        # Claimed first, because two processes may be at this at once.
        if not Alert.objects.filter(pk=alert.pk, mailed_at=None).update(mailed_at=clock.now()):
            continue
        subject = " ".join(f"{alert.cast} on {alert.cast.bed}: {alert.words}".split())
        body = f"{subject}.\n{alert.detail}\n\nIn Castline, open Today and follow the alert to the cast's cure.\n"
        try:
            send_mail(subject, body, None, addresses)
        except OSError as error:
            Alert.objects.filter(pk=alert.pk).update(mailed_at=None)
            log.warning("The alert “%s” could not be mailed: %s", subject, error)
            return
