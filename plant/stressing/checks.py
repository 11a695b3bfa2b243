"""Whether a sheet is fit to sign, and whether it still describes its cast."""

from core.checks import Check
from core.errors import BadInput
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import Cast
from plant.resources.checks import calibration_holds
from plant.stressing.models import Sheet, Status
from plant.stressing.planning import basis_of, plan_of

# 15.2 mm and 0.6 in name one strand, as do 1860 MPa and 270 ksi.
_SAME_DIAMETER, _SAME_GRADE = 0.005, 1.0


def fitness(sheet: Sheet) -> list[Check]:
    pack, strand = sheet.pack, sheet.cast.laid_pieces()[0].design.strand
    assert strand is not None, "a cast is laid out only from marks with strand"

    def matches(key: str, label: str, value: float, wanted: float, margin: float, measure: Measure) -> Check:
        return Check.within(f"sheet.{key}", label, value, wanted - margin, wanted + margin, measure)

    label = "The jack is in calibration on the pour date"
    return [
        matches(
            "diameter",
            "The pack's diameter is the design's",
            pack.diameter,
            strand.diameter,
            _SAME_DIAMETER,
            Measure.FINE_LENGTH,
        ),
        matches(
            "grade", "The pack's grade is the design's", pack.grade, strand.grade, _SAME_GRADE, Measure.STEEL_STRESS
        ),
        calibration_holds("sheet.jack", label, sheet.calibration, sheet.cast.pour_date, sheet.cast.job.profile),
    ]


def changes(sheet: Sheet) -> list[str]:
    """What has changed since the sheet was worked."""
    cast, then = sheet.cast, sheet.planned
    try:
        now = plan_of(sheet)
    except BadInput:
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


def standing(cast: Cast) -> Check:
    label = "The stressing sheet is signed and current"
    sheet = approved_sheet(cast)
    if sheet is None:
        return Check.that("sheet.approved", label, None, note="No sheet is signed.")
    if changed := changes(sheet):
        note = f"Changed since sheet {sheet.number} was signed: {', '.join(changed)}. Prepare a new sheet."
        return Check.that("sheet.approved", label, False, note=note)
    return Check.that("sheet.approved", label, True, note=f"Sheet {sheet.number}, signed by {sheet.approval}.")
