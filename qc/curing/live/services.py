import csv
import io
import logging
import secrets
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any, TypeVar

import numpy as np
from django.db.models import Q, QuerySet

from core import clock
from core.errors import BadInput, CastlineError, Refused
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.ledger.canonical import sha256
from core.ledger.writing import record, service, writing
from core.people.models import Person
from core.roles import QC, STAFF
from plant.casts.models import Cast, Stage
from plant.resources.models import Bed, Instrument
from qc.curing.channel import Channel, Role, pack_channels
from qc.curing.checks import broken_limits, channels_of, review, review_of
from qc.curing.live import alerts, readings
from qc.curing.models import CureLog, Sensor
from qc.curing.models.sensors import LONGEST_CHANNEL
from qc.curing.release import tested_at
from qc.curing.services import LOGGER_SKEW, judge

T = TypeVar("T")
ON_RECORD_WITHIN = timedelta(hours=6)
_WORSE_WITHIN = timedelta(minutes=30)
_LATE = timedelta(days=2)
"""For how long after release a cast is watched for late readings."""


@service(*STAFF)
def add_sensor(*, by: Person, bed: Bed, name: str, thermometer: Instrument | None = None) -> Sensor:
    if not name.isprintable() or ":" in name:
        raise BadInput("Use letters, digits and ordinary signs, but no colon.", field="name")
    return _with_new_key(Sensor(name=name, bed=bed, thermometer=thermometer), by, "sensor.added")


@service(*STAFF)
def renew_key(*, by: Person, sensor: Sensor) -> Sensor:
    """The old key stops working."""
    return _with_new_key(sensor, by, "sensor.key_renewed")


def _with_new_key(sensor: Sensor, by: Person, event: str) -> Sensor:
    sensor.key = secrets.token_hex(32)
    sensor.digest, sensor.made_by, sensor.made_at, sensor.revoked_at = sha256(sensor.key), by, clock.now(), None
    return record(sensor, event, by)


@service(*STAFF)
def revoke_key(*, by: Person, sensor: Sensor) -> Sensor:
    if sensor.revoked_at is None:
        sensor.revoked_at = clock.now()
        record(sensor, "sensor.revoked", by)
    return sensor


def receive(sensor: Sensor, batch: Sequence[readings.Reading]) -> readings.Receipt:
    """All of a batch or none. The sensor's key is its authority, so this is no person's service."""
    now = clock.now()
    for number, reading in enumerate(batch, 1):
        if not now - readings.KEPT <= reading.time <= now + LOGGER_SKEW:
            wrong = "in the future" if reading.time > now else f"more than {readings.KEPT.days} days ago"
            raise BadInput(f"This time is {wrong}. Check the sensor's clock.", field=f"readings[{number}].time")
        if not 0 < len(reading.channel) <= LONGEST_CHANNEL:
            raise BadInput(f"A name has from 1 to {LONGEST_CHANNEL} letters.", field=f"readings[{number}].channel")
    with writing():
        receipt = readings.store(sensor, batch)
        Sensor.objects.filter(pk=sensor.pk).update(heard_at=now)
    if receipt.new:
        for_each(watched().filter(bed=sensor.bed_id), watch)
    return receipt


def for_each(records: Iterable[T], work: Callable[[T], None]) -> None:
    """One cast's missing file must not lose a sensor's readings, nor silence the alerts of other casts."""
    for one in records:
        try:
            work(one)
        except CastlineError as error:
            logging.getLogger(__name__).error("%s cannot be watched: %s", one, error)


def watched() -> QuerySet[Cast]:
    beds = Sensor.objects.values("bed")
    lately = Q(stage=Stage.POURED) | Q(stage=Stage.RELEASED, released_at__gte=clock.now() - _LATE)
    return Cast.objects.filter(lately, bed__in=beds).select_related("job", "mix", "bed")


def watch(cast: Cast) -> None:
    """Put the live readings on record if it is time to, and bring the cast's alerts up to date."""
    with writing():
        cast.refresh_from_db(fields=["stage", "poured_at", "released_at"])
        recorded = channels_of(cast)
        fresh = [channel for some in readings.unrecorded(cast, recorded).values() for channel in some]
        if fresh and _is_time(cast, recorded, fresh):
            take_in(cast)
        alerts.renew(cast)


def _is_time(cast: Cast, recorded: Sequence[Channel], fresh: Sequence[Channel]) -> bool:
    waited = clock.now() - min(channel.first for channel in fresh)
    if cast.released_at or waited >= ON_RECORD_WITHIN or _reach(tested_at(cast), recorded, fresh):
        return True
    known = {check.id: check.value for check in broken_limits(review_of(cast, recorded))}
    return any(
        check.id not in known or (check.value != known[check.id] and waited >= _WORSE_WITHIN)
        for check in broken_limits(review(cast, live=True))
    )


def _reach(tested: datetime | None, recorded: Sequence[Channel], fresh: Sequence[Channel]) -> bool:
    """Whether a release test needs readings that the record lacks."""
    ends = {channel.name: channel.last for channel in recorded if channel.role != Role.UNUSED}
    return tested is not None and any(min(one.first, ends.get(one.name, one.first)) < tested for one in fresh)


@service(*QC)
def put_on_record(*, by: Person, cast: Cast) -> CureLog:
    logs = take_in(cast, by)
    if not logs:
        raise Refused("Every live reading of this cast is on record already.")
    return logs[-1]


def take_in(cast: Cast, by: Person | None = None) -> list[CureLog]:
    """For services: a cure log for each sensor with new readings. With no person, the ledger names the sensor."""
    logs = []
    for sensor, channels in readings.unrecorded(cast, channels_of(cast)).items():
        writer: Any = by or sensor
        log = CureLog(cast=cast, sensor=sensor, recorded_by=by or sensor.made_by, recorded_at=clock.now())
        log.channels, series = pack_channels(channels)
        name = f"{sensor.name} to {max(one.last for one in channels):%Y-%m-%d %H%M}.csv"
        files = (Upload(name, _as_csv(channels)), Upload("readings.bin", series))
        log.original, log.series = (attachments.attach(one, writer, cast.chain_name()) for one in files)
        logs.append(record(log, "curelog.recorded", writer))
    if logs:
        judge(by or Person(username=writer.username), logs[-1], cast)
    return logs


def _as_csv(channels: Sequence[Channel]) -> bytes:
    """A file that the logger reader takes back."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(["Time", "Channel", "Temperature (°C)"])
    for channel in channels:
        # A spreadsheet would take such a name for a formula.
        name = f"'{channel.name}" if channel.name[0] in "=+-@" else channel.name
        times = np.datetime_as_string(channel.times, "s", "UTC")
        writer.writerows((time, name, f"{value:.6g}") for time, value in zip(times, channel.celsius, strict=True))
    return file.getvalue().encode("utf-8-sig")
