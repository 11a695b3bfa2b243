from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from core import clock
from core.background import runs
from core.background.models import Run
from core.errors import BadInput, Refused
from core.files import write_once
from core.ledger.attachments import Upload
from core.ledger.canonical import sha256
from core.ledger.writing import service, writing
from core.people.models import Person, Plant
from core.roles import QC
from core.tables import BadCells, OpenQuestion
from plant.casts.models import Cast
from plant.resources.models import Instrument
from qc.curing.channel import Channel, pack_channels, unpack_channels
from qc.curing.checks import channels_of
from qc.curing.models import CureLog, LogImport
from qc.curing.services import file_to_read, read_for, save_log, with_roles

AT_ONCE = 200_000
"""Bytes. A larger file is read in the background."""
KEPT = timedelta(days=7)
_UNREAD: dict[str, Any] = {
    **dict.fromkeys(("series", "message", "asks"), ""),
    **dict.fromkeys(("channels", "notes", "choices", "problems"), ()),
}


@service(*QC)
def start_import(
    *, by: Person, cast: Cast, file: Upload | None = None, corrects: CureLog | None = None, reason: str = ""
) -> LogImport:
    again = corrects if file is None else None
    file = file_to_read(cast, file, corrects)
    name = "".join(letter for letter in file.name if letter.isprintable())[-200:]
    draft = LogImport(cast=cast, corrects=corrects, reason=reason, name=name, made_at=clock.now())
    draft.upload = _keep(file.content)
    if again:
        draft.unit, draft.date_order = again.unit, again.date_order
    return _start(draft, by, file.content)


@service(*QC)
def answer_import(*, by: Person, draft: LogImport, unit: str = "", date_order: str = "") -> LogImport:
    """Read the file again with these answers."""
    if draft.status in ("saved", "reading"):
        raise Refused("This file is saved already." if draft.log_id else "The file is still being read.")
    draft.unit, draft.date_order = unit, date_order
    return _start(draft, by, _kept(draft.upload))


def _start(draft: LogImport, by: Person, content: bytes) -> LogImport:
    _require_widths(draft)
    # A workbook's size says little about how long it takes.
    at_once = len(content) <= AT_ONCE // (10 if content.startswith(b"PK") else 1)
    for name, value in (_read(draft, content) if at_once else _UNREAD).items():
        setattr(draft, name, value)
    draft.run = None
    draft.save()
    if not at_once:
        title = f"Reading {draft.name}"
        draft.run = runs.start(read_in_background, by=by, title=title, url=draft.get_absolute_url(), pk=draft.pk)
        draft.save()
    return draft


def _require_widths(draft: LogImport) -> None:
    """A draft does not go through `record`, and SQLite would take what PostgreSQL and the saved log refuse."""
    for name in ("reason", "unit", "date_order"):
        field: Any = LogImport._meta.get_field(name)
        if len(getattr(draft, name)) > field.max_length:
            raise BadInput(f"This may have at most {field.max_length} letters.", field=name)


def read_in_background(run: Run, pk: int) -> None:
    draft = LogImport.objects.get(pk=pk)
    found = _read(draft, _kept(draft.upload), run.report)
    with run.finishing():
        LogImport.objects.filter(pk=pk, run=run).update(**found)


def _read(draft: LogImport, content: bytes, progress: Any = lambda *_: None) -> dict[str, Any]:
    try:
        log = read_for(draft.cast, content, draft.unit, draft.date_order, progress)
    except OpenQuestion as question:
        return _UNREAD | {"message": question.message, "asks": question.field, "choices": list(question.choices)}
    except BadCells as cells:
        problems = [asdict(replace(one, value=one.value[:60])) for one in cells.problems]
        shown = f" These are the first {len(problems):,}." if cells.count > len(problems) else ""
        message = f"{cells.count:,} cell{'s' * (cells.count > 1)} cannot be read.{shown}"
        return _UNREAD | {"message": message, "problems": problems}
    except BadInput as error:
        return _UNREAD | {"message": error.message}
    known = {channel.name: channel.role for channel in channels_of(draft.cast)}
    described, series = pack_channels([replace(one, role=known.get(one.name, one.role)) for one in log.channels])
    return _UNREAD | {"series": _keep(series), "channels": described, "notes": list(log.notes)}


def channels_in(draft: LogImport) -> list[Channel]:
    return unpack_channels(draft.channels, _kept(draft.series), Plant.current().zone)


@service(*QC)
def save_import(
    *,
    by: Person,
    draft: LogImport,
    channels: Sequence[Mapping[str, Any]] = (),
    thermometer: Instrument | None = None,
    seen: str = "",
) -> CureLog:
    """All of the file or nothing. `channels` gives roles by name, and `seen` is the `series` that was previewed."""
    if draft.log:
        return draft.log
    if draft.status != "ready" or seen not in ("", draft.series):
        raise Refused("This file has not been read, or was read again since this preview. Look at it again.")
    roles = {one["name"]: one["role"] for one in channels}
    chosen = with_roles(channels_in(draft), roles, "channels")
    _require_same_roles(draft, chosen)
    log = CureLog(
        cast=draft.cast, thermometer=thermometer, unit=draft.unit, date_order=draft.date_order, notes=draft.notes
    )
    draft.log = save_log(by, log, Upload(draft.name, _kept(draft.upload)), chosen, draft.corrects, draft.reason)
    draft.save()
    return draft.log


def _require_same_roles(draft: LogImport, chosen: Sequence[Channel]) -> None:
    """A channel that is on record keeps its role, so choosing another here would have no effect."""
    others = CureLog.current(cast=draft.cast).exclude(pk=draft.corrects_id or 0)
    settled = {one["name"] for log in others for one in log.channels}
    settled.update(name for one in draft.cast.channel_assignments.all() for name in one.roles)
    known = {channel.name: channel.role for channel in channels_of(draft.cast) if channel.name in settled}
    for channel in chosen:
        if known.get(channel.name, channel.role) != channel.role:
            words = f"“{channel.name}” is on record as {known[channel.name]}. To change that, use Assign channels."
            raise BadInput(words, field="channels")


def _keep(content: bytes) -> str:
    digest = sha256(content)
    write_once(LogImport.folder() / digest, content)
    return digest


def _kept(digest: str) -> bytes:
    try:
        return (LogImport.folder() / digest).read_bytes()
    except OSError:
        raise Refused("This draft's file is gone. Upload it again.") from None


def forget_old_drafts() -> None:
    with writing():
        LogImport.objects.filter(made_at__lt=clock.now() - KEPT).delete()
        wanted = {
            digest for pair in LogImport.objects.filter(log=None).values_list("upload", "series") for digest in pair
        }
        # A file being read has arrays that no row names yet.
        if not any(draft.status == "reading" for draft in LogImport.objects.filter(log=None, series="")):
            for path in LogImport.folder().glob("[0-9a-f]*"):
                if path.name not in wanted:
                    path.unlink(missing_ok=True)
