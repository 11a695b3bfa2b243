from typing import Any

from core import clock
from core.errors import BadInput, Refused
from core.ledger.signing import Signer, require_passed, sign
from core.ledger.writing import record, service
from core.people.models import Person, Plant
from core.roles import STAFF, Role
from plant.casts.models import GIVEN_UP, Cast
from plant.resources.models import Instrument, Kind, Pack
from plant.resources.services import note_in_use
from plant.stressing import calc
from plant.stressing.checks import changes, fitness
from plant.stressing.models import Sheet, Status
from plant.stressing.planning import basis_of, plan_of


@service(*STAFF)
def prepare(*, by: Person, cast: Cast, jack: Instrument, pack: Pack, **choices: Any) -> Sheet:
    """Work a sheet and put it before the engineers. One that fails its checks is kept, and cannot be signed."""
    _require_open(cast)
    calibration = jack.calibration_on(Plant.current().day()) if jack.kind == Kind.JACK else None
    if calibration is None:
        raise BadInput(f"{jack} is not a jack with a calibration.", field="jack")
    sheet = Sheet(cast=cast, number=cast.sheets.count() + 1, calibration=calibration, pack=pack, **choices)
    sheet.prepared_by, sheet.prepared_at = by, clock.now()
    plan = plan_of(sheet)
    try:
        worked = calc.work_sheet(plan, cast.job.profile)
    except BadInput as error:
        raise BadInput(error.message, field=error.field.removeprefix("tensioning.")) from None
    sheet.basis, sheet.plan, sheet.result = basis_of(cast), plan.as_json(), worked.as_json()
    sheet.fitness = [check.as_json() for check in fitness(sheet)]
    _supersede(cast, Status.SUBMITTED, by)
    return record(sheet, "sheet.submitted", by, packs=[pack])


def to_approve(sheet: Sheet) -> dict[str, Any]:
    return {
        "sheet": sheet.content(),
        "pack": sheet.pack.content() | {"in_use": True},
        "calibration": sheet.calibration.content(),
        "specification": sheet.cast.job.profile.as_json(),
    }


@service(Role.ENGINEER)
def approve(*, signer: Signer, sheet: Sheet, seen: str = "") -> Sheet:
    by = signer.person
    _require_submitted(sheet)
    _require_open(sheet.cast)
    if sheet.prepared_by_id == by.pk:
        raise Refused("You prepared this sheet, so another engineer must sign it.")
    if changed := changes(sheet):
        raise Refused(f"Changed since this sheet was prepared: {', '.join(changed)}. Prepare a new one.")
    require_passed([*sheet.checks, *(check for check in fitness(sheet) if not check.passed)])
    sheet.approval = sign(signer, sheet, f"{sheet} is approved for stressing.", to_approve(sheet), seen)
    _supersede(sheet.cast, Status.APPROVED, by)
    note_in_use(by, sheet.pack)
    sheet.status = Status.APPROVED
    return record(sheet, "sheet.approved", by)


@service(Role.ENGINEER)
def send_back(*, by: Person, sheet: Sheet, comments: str) -> Sheet:
    _require_submitted(sheet)
    sheet.status, sheet.comments = Status.RETURNED, comments
    return record(sheet, "sheet.returned", by)


def _require_open(cast: Cast) -> None:
    if cast.cleared_at or cast.stage in GIVEN_UP:
        raise Refused(f"{cast} is {cast.get_stage_display().lower()}, so its sheet can no longer change.")


def _require_submitted(sheet: Sheet) -> None:
    if sheet.status != Status.SUBMITTED:
        raise Refused(f"{sheet} is {sheet.get_status_display().lower()} already.")


def _supersede(cast: Cast, status: Status, by: Person) -> None:
    for earlier in cast.sheets.filter(status=status):
        earlier.status = Status.SUPERSEDED
        record(earlier, "sheet.superseded", by)
