from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from core import clock
from core.errors import BadInput
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.ledger.writing import record_fact, service
from core.people.models import Person, Plant
from core.roles import QC
from plant.casts import services as casts
from plant.casts.models import Cast, Hold
from qc.curing.channel import Channel, Role
from qc.curing.checks import review
from qc.curing.logger import read_log
from qc.curing.models import CureLog
from qc.nonconformance.services import flag_signed, raise_failed

# A later file can still put these right, so they stop release without raising anything.
_STILL_OPEN = ("cure.coverage", "cure.sensors", "cure.detensioning")
_LOGGER_SKEW = timedelta(minutes=30)


@service(*QC)
def upload_log(
    *,
    by: Person,
    cast: Cast,
    file: Upload | None = None,
    unit: str = "",
    date_order: str = "",
    ambient: Sequence[str] = (),
    corrects: CureLog | None = None,
    reason: str = "",
) -> CureLog:
    """`ambient` names channels that are not in the concrete. A correction with no file reads the old one again."""
    casts.after_pour(cast, None, "")
    if file is None and corrects:
        file = Upload(corrects.original.name, attachments.read(corrects.original))
    if file is None:
        raise BadInput("Choose the logger's file.", field="file")
    plant = Plant.current()
    try:
        log = read_log(
            file.content, unit=unit, date_order=date_order, timezone=plant.zone, near=plant.day(cast.poured_at)
        )
    except BadInput as error:
        raise BadInput(error.message, field=error.field if error.field in ("unit", "date_order") else "file") from None
    channels = _with_roles(log.channels, ambient)
    _require_this_cure(channels, cast, plant)

    arrays = [channel.as_bytes() for channel in channels]
    described = [
        {"name": _printable(channel.name), "role": channel.role.value, "faults": channel.faults, "size": len(array)}
        for channel, array in zip(channels, arrays, strict=True)
    ]
    series = Upload("readings.bin", b"".join(arrays))
    for earlier in () if corrects else CureLog.current(cast=cast):
        if earlier.channels == described and attachments.read(earlier.series) == series.content:
            return earlier
    saved = CureLog(cast=cast, channels=described, unit=unit, date_order=date_order)
    saved.notes = [_printable(note) for note in log.notes]
    saved.original, saved.series = (attachments.attach(one, by, cast.chain_name()) for one in (file, series))
    record_fact(saved, by, corrects, reason)

    cure, pieces = review(cast), cast.live_pieces()
    broken = [check for check in (cure.checks if cure else ()) if check.id not in _STILL_OPEN]
    raise_failed(by, broken, saved, pieces, Hold.RELEASE, "cure")
    if corrects:
        flag_signed(by, saved, pieces, Hold.RELEASE)
    return saved


def _printable(words: str) -> str:
    return "".join(letter for letter in words if letter.isprintable())


def _with_roles(channels: Sequence[Channel], ambient: Sequence[str]) -> list[Channel]:
    names = [channel.name for channel in channels]
    if unknown := [name for name in ambient if name not in names]:
        raise BadInput(f"The file has no channel “{unknown[0]}”. It has: {'; '.join(names)}.", field="ambient")
    return [replace(channel, role=Role.AMBIENT) if channel.name in ambient else channel for channel in channels]


def _require_this_cure(channels: Sequence[Channel], cast: Cast, plant: Plant) -> None:
    last = max(channel.moment(channel.times[-1]) for channel in channels)
    if last > clock.now() + _LOGGER_SKEW:
        words = f"The log runs to {plant.time_text(last)}, which is in the future. Check the logger's clock."
        raise BadInput(words, field="file")
    if cast.poured_at and last <= cast.poured_at:
        ended, placed = plant.time_text(last), plant.time_text(cast.poured_at)
        words = f"The log ends at {ended}, before the first batch was placed at {placed}. Check the file and the batch."
        raise BadInput(words, field="file")
