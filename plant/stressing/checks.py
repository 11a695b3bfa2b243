"""Whether a sheet still describes its cast."""

from core.checks import Check, all_pass
from core.errors import CastlineError
from core.people.models import Plant
from plant.casts.models import GIVEN_UP, Cast
from plant.resources.checks import calibration_holds, fit_to_use
from plant.stressing.models import Sheet, Status
from plant.stressing.planning import basis_of, plan_of


def changes(sheet: Sheet) -> list[str]:
    """What has changed since the sheet was worked."""
    cast, then = sheet.cast, sheet.planned
    try:
        now = plan_of(sheet)
    except CastlineError:
        return ["the layout"]
    basis = basis_of(cast)
    # A jack calibrated after the pour takes nothing from the readings made before it.
    calibration = None if cast.poured_at else sheet.calibration.instrument.calibration_on(Plant.current().day())
    changed = {
        "the bed": basis["bed"] != sheet.basis["bed"] or now.bed != then.bed,
        "the design": basis["revisions"] != sheet.basis["revisions"],
        "the layout": now.pieces != then.pieces,
        "the strand pack or pattern": now.strands != then.strands,
        "the jack's calibration": calibration not in (sheet.calibration, None),
    }
    return [name for name, differs in changed.items() if differs]


def approved_sheet(cast: Cast) -> Sheet | None:
    return cast.sheets.filter(status=Status.APPROVED).first()


def standing_of(sheet: Sheet | None) -> Check:
    """Of a cast's `approved_sheet`."""
    label = "The stressing sheet is signed and current"
    if sheet is None:
        return Check.that("sheet.approved", label, None, note="No sheet is signed.")
    if changed := changes(sheet):
        note = f"Changed since sheet {sheet.number} was signed: {', '.join(changed)}. Prepare a new sheet."
        return Check.that("sheet.approved", label, False, note=note)
    return Check.that("sheet.approved", label, True, note=f"Sheet {sheet.number}, signed by {sheet.approval}.")


def is_open(cast: Cast) -> bool:
    """Whether its sheet may still change."""
    return cast.cleared_at is None and cast.stage not in GIVEN_UP


def why_not_pull(sheet: Sheet) -> list[str]:
    """What the crew must know before they pull to this sheet. Empty if nothing stands in the way."""
    cast = sheet.cast
    if cast.stage in GIVEN_UP:
        return [f"{cast} is {cast.stage}."]
    if sheet.status in (Status.RETURNED, Status.SUPERSEDED):
        return [f"It is {sheet.status}."]
    reasons = [] if all_pass(sheet.checks) else ["It does not pass its checks, and cannot be signed."]
    if is_open(cast):
        if changed := changes(sheet):
            reasons.append(f"Changed since it was prepared: {', '.join(changed)}. Prepare a new one.")
        reasons += [f"Pack {one}: {check.note}" for one in sheet.all_packs() if not (check := fit_to_use(one)).passed]
        jack = calibration_holds("", "", sheet.calibration, Plant.current().day(), cast.job.profile)
        if not jack.passed:
            reasons.append(f"The jack is not in calibration. {jack.note}")
    return reasons


def do_not_pull(sheet: Sheet) -> list[str]:
    """As `why_not_pull`, for a reader who is not told apart that the sheet is unsigned."""
    return why_not_pull(sheet) or ([] if sheet.status == Status.APPROVED else ["It is not signed."])
