from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from core import clock
from core.errors import BadInput, Refused
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.ledger.records import Fact
from core.ledger.writing import record_fact, service
from core.people.models import Person, Plant
from core.roles import QC
from plant.casts import services as casts
from plant.casts.models import Cast, Hold
from plant.resources.models import Instrument
from qc.curing.channel import Channel, Role, pack_channels
from qc.curing.checks import broken_limits, review
from qc.curing.logger import Log, read_log
from qc.curing.models import CureLog
from qc.curing.outlook import note_readiness
from qc.nonconformance.services import flag_signed, raise_failed

LOGGER_SKEW = timedelta(minutes=30)


@service(*QC)
def upload_log(
    *,
    by: Person,
    cast: Cast,
    file: Upload | None = None,
    unit: str = "",
    date_order: str = "",
    ambient: Sequence[str] = (),
    thermometer: Instrument | None = None,
    corrects: CureLog | None = None,
    reason: str = "",
) -> CureLog:
    """Read and save in one step. `ambient` names channels that are not in the concrete."""
    file = file_to_read(cast, file, corrects)
    try:
        log = read_for(cast, file.content, unit, date_order)
    except BadInput as error:
        raise BadInput(error.message, field=error.field if error.field in ("unit", "date_order") else "file") from None
    channels = with_roles(log.channels, dict.fromkeys(ambient, Role.AMBIENT), "ambient")
    saved = CureLog(cast=cast, thermometer=thermometer, unit=unit, date_order=date_order, notes=list(log.notes))
    return save_log(by, saved, file, channels, corrects, reason)


def file_to_read(cast: Cast, file: Upload | None, corrects: CureLog | None) -> Upload:
    """A correction with no file reads the old one again."""
    casts.after_pour(cast, None, "")
    if corrects and corrects.sensor_id:
        raise Refused("A live sensor's readings cannot be replaced. If a channel was not in use, assign it so.")
    if file is None and corrects:
        return Upload(corrects.original.name, attachments.read(corrects.original))
    if file is None:
        raise BadInput("Choose the logger's file.", field="file")
    return file


def read_for(
    cast: Cast, content: bytes, unit: str, date_order: str, progress: Callable[[float, str], None] = lambda *_: None
) -> Log:
    """The file on the plant's clock, provided that it can be of this cure."""
    plant = Plant.current()
    near = plant.day(cast.poured_at)
    log = read_log(content, unit=unit, date_order=date_order, timezone=plant.zone, near=near, progress=progress)
    last = max(channel.last for channel in log.channels)
    if last > clock.now() + LOGGER_SKEW:
        raise BadInput(f"The log runs to {plant.time_text(last)}, which is in the future. Check the logger's clock.")
    if cast.poured_at and last <= cast.poured_at:
        ended, placed = plant.time_text(last), plant.time_text(cast.poured_at)
        raise BadInput(
            f"The log ends at {ended}, before the first batch was placed at {placed}. Check the file and the batch."
        )
    return log


def with_roles(channels: Sequence[Channel], roles: Mapping[str, str], field: str) -> list[Channel]:
    names = [channel.name for channel in channels]
    if unknown := [name for name in roles if name not in names]:
        raise BadInput(f"There is no channel “{unknown[0]}”. There are: {'; '.join(names)}.", field=field)
    return [replace(channel, role=Role(roles.get(channel.name, channel.role))) for channel in channels]


def save_log(
    by: Person, log: CureLog, file: Upload, channels: Sequence[Channel], corrects: CureLog | None, reason: str
) -> CureLog:
    """For services. Readings that are on record already change nothing."""
    cast, others = log.cast, CureLog.current(cast=log.cast).exclude(pk=corrects.pk if corrects else 0)
    log.channels, series = pack_channels(channels)
    for earlier in () if corrects else others:
        if _but_roles(earlier) == _but_roles(log) and attachments.read(earlier.series) == series:
            return earlier
    files = (file, Upload("readings.bin", series))
    log.original, log.series = (attachments.attach(one, by, cast.chain_name()) for one in files)
    record_fact(log, by, corrects, reason)
    judge(by, log, cast, changes=corrects is not None)
    return log


def _but_roles(log: CureLog) -> list[tuple[str, int]]:
    return [(one["name"], one["size"]) for one in log.channels]


def judge(by: Person, evidence: Fact, cast: Cast, *, changes: bool = False) -> None:
    """For services: raise what the record now shows. `changes` says that earlier evidence was altered."""
    pieces = cast.live_pieces()
    raise_failed(by, broken_limits(review(cast)), evidence, pieces, Hold.RELEASE, "cure")
    if changes:
        flag_signed(by, evidence, pieces, Hold.RELEASE)
    note_readiness(cast)
