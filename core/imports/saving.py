"""Saving an import, as background work."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django.apps import apps
from django.db import transaction
from django.utils.module_loading import import_string

from core import clock
from core.background import runs
from core.background.models import Run
from core.errors import BadInput, CastlineError, Forbidden, Refused
from core.imports.kinds import Row, TableImport
from core.imports.models import Import, Staged
from core.imports.reading import Mistake, Reading
from core.ledger.attachments import Upload, attach
from core.ledger.canonical import sha256
from core.ledger.records import PLANT_CHAIN
from core.ledger.writing import record
from core.people.models import Plant

LARGEST_FILE = 5 * 2**20
MOST_LISTED = 1000


def stage(by: Any, file: Upload) -> Staged:
    return Staged.objects.create(by=by, name=file.name[-200:], content=file.content, at=clock.now())


def begin(kind: TableImport, staged: Staged, choices: Mapping[str, str], back: str = "") -> Run:
    name, subject = _names(kind)
    arguments = {"kind": name, "subject": subject, "staged": staged.pk, "choices": dict(choices)}
    return runs.start(save_import, by=kind.by, title=f"{kind.title}: {staged.name}", url=back, **arguments)


def save_import(run: Run, *, kind: str, subject: str, staged: int, choices: dict[str, str]) -> None:
    label, _, pk = subject.partition(":")
    found = apps.get_model(label)._default_manager.get(pk=pk) if subject else None
    file = Staged.objects.get(pk=staged)
    importer: TableImport = import_string(kind)(run.by, found)
    run.report(0.1, "Reading the file")
    reading = Reading(importer, bytes(file.content), choices)
    run.report(0.4, f"Saving {len(reading.rows):,} rows")
    with run.finishing():
        done = save(reading, Upload(file.name, bytes(file.content)))
        run.url, run.message = importer.next_url(), f"Records saved: {len(done.saved):,}."


def save(reading: Reading, file: Upload) -> Import:
    """Inside `writing()`. Raises with every mistake, and the caller's transaction then saves nothing."""
    importer = reading.kind
    if importer.by.role not in importer.roles:
        raise Forbidden("Your role may not import this.")
    require_new(importer, file.content)
    require_none(reading.mistakes)
    saved, mistakes = [], []
    for rows in importer.groups(reading.rows):
        try:
            with transaction.atomic():
                made = importer.save(rows)
            saved.append([made._meta.label_lower, made.pk, rows[0].line])
        except CastlineError as error:
            mistakes.append(_placed(error, rows, reading))
    require_none(mistakes)
    kind, subject = _names(importer)
    chain = importer.subject.chain_name() if importer.subject else PLANT_CHAIN
    done = Import(chain=chain, kind=kind, subject=subject, choices=reading.choices, saved=saved)
    done.original, done.imported_at = attach(file, importer.by, chain), clock.now()
    return record(done, "import.saved", importer.by)


def require_new(importer: TableImport, content: bytes) -> None:
    kind, subject = _names(importer)
    if earlier := Import.objects.filter(kind=kind, subject=subject, original__sha256=sha256(content)).first():
        raise Refused(
            f"This very file was imported on {Plant.current().day(earlier.imported_at)}. Nothing was changed."
        )


def require_none(mistakes: Sequence[Mistake]) -> None:
    if mistakes:
        more = [f"There are {len(mistakes) - MOST_LISTED:,} more."] if len(mistakes) > MOST_LISTED else []
        raise BadInput("\n".join(["Nothing was saved.", *map(str, mistakes[:MOST_LISTED]), *more]), field="file")


def _placed(error: CastlineError, rows: list[Row], reading: Reading) -> Mistake:
    """A service names a field, or a field of one of the group's rows, as in `breaks[2].load`."""
    nth = re.search(r"\[(\d+)\]", error.field)
    row = rows[int(nth[1]) - 1] if nth and 0 < int(nth[1]) <= len(rows) else rows[0]
    column = reading.column(error.field.replace(".", "_")) or reading.column(error.field.rpartition(".")[2])
    return Mistake(error.message if column else str(error), row.line, column)


def _names(importer: TableImport) -> tuple[str, str]:
    kind, subject = type(importer), importer.subject
    return f"{kind.__module__}.{kind.__name__}", f"{subject._meta.label_lower}:{subject.pk}" if subject else ""
