from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from core import clock
from core.checks import all_pass
from core.errors import BadInput, Refused
from core.ledger.signing import Signer, require_passed, sign
from core.ledger.writing import record, service
from core.people.models import Person, Plant
from core.roles import STAFF, Role
from plant.casts import services as casts
from plant.casts.models import Cast
from plant.resources import services as resources
from plant.resources.models import Bed, Instrument, Kind, Pack
from plant.stressing import calc
from plant.stressing.checks import approved_sheet, changes, is_open
from plant.stressing.fitness import fitness
from plant.stressing.models import Sheet, Status
from plant.stressing.planning import basis_of, design_of, lengths_needed, packs_of, plan_of

CHOICES = ("initial_force", "method", "harped", "splices", "shortening", "substitution")
BRIDLE = ("bridle_length", "bridle_area", "bridle_modulus", "bridle_grade")


@service(*STAFF)
def prepare(
    *,
    by: Person,
    cast: Cast,
    jack: Instrument,
    pack: Pack,
    other_packs: Sequence[Mapping[str, Any]] = (),
    draft: bool = False,
    **choices: Any,
) -> Sheet:
    """Work a sheet and put it before the engineers. One that fails its checks is kept as a draft.

    Each of `other_packs` has its `strands`, their `pack`, and optionally the `force` to leave in each.
    """
    _require_open(cast)
    design_of(cast)
    calibration = jack.calibration_on(Plant.current().day()) if jack.kind == Kind.JACK and not jack.retired else None
    if calibration is None:
        raise BadInput(f"{jack} is not a jack in service with a calibration.", field="jack")
    sheet = Sheet(cast=cast, number=cast.sheets.count() + 1, calibration=calibration, pack=pack, **choices)
    sheet.other_packs = [
        {"strands": sorted(row["strands"]), "pack": row["pack"].pk, "force": row.get("force")} for row in other_packs
    ]
    sheet.prepared_by, sheet.prepared_at = by, clock.now()
    plan = plan_of(sheet)
    try:
        worked = calc.work_sheet(plan, cast.job.profile)
    except BadInput as error:
        raise BadInput(error.message, field=error.field.removeprefix("tensioning.").replace(".", "_")) from None
    sheet.basis = basis_of(cast) | {"jack": str(calibration)}
    sheet.plan, sheet.result = plan.as_json(), worked.as_json()
    sheet.planned, sheet.worked = plan, worked
    sheet.fitness = [check.as_json() for check in fitness(sheet)]
    sheet.status = Status.DRAFT if draft or not all_pass(sheet.checks) else Status.SUBMITTED
    _supersede(cast, by, Status.DRAFT, sheet.status)
    event = "sheet.drafted" if sheet.status == Status.DRAFT else "sheet.submitted"
    return record(sheet, event, by, packs=packs_of(sheet).values())


def choices_of(sheet: Sheet) -> dict[str, Any]:
    """What `prepare` needs to work the same sheet again."""
    packs = packs_of(sheet)
    return {
        "jack": sheet.calibration.instrument,
        "pack": sheet.pack,
        "other_packs": [{**row, "pack": packs[row["pack"]]} for row in sheet.other_packs],
        **{name: getattr(sheet, name) for name in (*CHOICES, *BRIDLE)},
    }


@service(*STAFF)
def submit(*, by: Person, sheet: Sheet) -> Sheet:
    _require_status(sheet, Status.DRAFT)
    _require_fit(sheet)
    _supersede(sheet.cast, by, Status.SUBMITTED)
    sheet.status = Status.SUBMITTED
    return record(sheet, "sheet.submitted", by)


@service(*STAFF)
def copy_cast(*, by: Person, cast: Cast, pour_date: date, bed: Bed) -> Cast:
    """The same line on another day, with its signed sheet's choices worked afresh for a new signature."""
    copy = casts.copy(by=by, cast=cast, pour_date=pour_date, bed=bed)
    signed = approved_sheet(cast)
    # Strand numbers, a bridle and a measured shortening mean nothing for another design or on another bed.
    if signed and all(basis_of(copy)[key] == signed.basis[key] for key in ("bed", "revisions")):
        with suppress(BadInput):
            prepare(by=by, cast=copy, **choices_of(signed))
    return copy


def to_approve(sheet: Sheet) -> dict[str, Any]:
    # The length left falls as other casts are pulled, and is no part of what is approved.
    packs = [pack.content() | {"in_use": True, "length_left": None} for pack in sheet.all_packs()]
    return {
        "sheet": sheet.content(),
        "pack": packs[0],
        "other_packs": packs[1:],
        "calibration": sheet.calibration.content(),
        "specification": sheet.cast.job.profile.as_json(),
    }


@service(Role.ENGINEER)
def approve(*, signer: Signer, sheet: Sheet, seen: str = "") -> Sheet:
    by = signer.person
    require_passed(sheet.checks)
    _require_status(sheet, Status.SUBMITTED)
    if sheet.prepared_by_id == by.pk:
        raise Refused("You prepared this sheet, so another engineer must sign it.")
    _require_fit(sheet)
    sheet.approval = sign(signer, sheet, f"{sheet} is approved for stressing.", to_approve(sheet), seen)
    _supersede(sheet.cast, by, Status.APPROVED)
    for pack in sheet.all_packs():
        resources.note_in_use(by, pack)
    sheet.status = Status.APPROVED
    return record(sheet, "sheet.approved", by)


@service(Role.ENGINEER)
def send_back(*, by: Person, sheet: Sheet, comments: str) -> Sheet:
    _require_status(sheet, Status.SUBMITTED)
    if not comments.strip():
        raise BadInput("Say what must change.", field="comments")
    sheet.status, sheet.comments = Status.RETURNED, comments
    return record(sheet, "sheet.returned", by)


def note_pulled(by: Person, sheet: Sheet) -> None:
    """At its first reading, a sheet's strand is in the bed and no longer on the packs."""
    if not sheet.drawn:
        needed = lengths_needed(sheet)
        for pack in sheet.all_packs():
            resources.note_drawn(by, pack, needed[pack.number])
        sheet.drawn = True
        record(sheet, "sheet.drawn", by)


def _require_open(cast: Cast) -> None:
    if not is_open(cast):
        raise Refused(f"{cast} is {cast.get_stage_display().lower()}, so its sheet can no longer change.")


def _require_status(sheet: Sheet, status: Status) -> None:
    if sheet.status != status:
        raise Refused(f"This cannot be done to {sheet}. Its state is: {sheet.get_status_display().lower()}.")


def _require_fit(sheet: Sheet) -> None:
    _require_open(sheet.cast)
    if changed := changes(sheet):
        raise Refused(f"Changed since this sheet was prepared: {', '.join(changed)}. Prepare a new one.")
    require_passed([*sheet.checks, *(check for check in fitness(sheet) if not check.passed)])


def _supersede(cast: Cast, by: Person, *statuses: str) -> None:
    for earlier in cast.sheets.filter(status__in=statuses):
        earlier.status = Status.SUPERSEDED
        record(earlier, "sheet.superseded", by)
