from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from core import clock
from core.doubts import Doubt, unit_slip
from core.errors import BadInput, Refused
from core.ledger.writing import Stale, put, record_fact, service
from core.people.models import Person
from core.roles import QC, Role
from core.units import show
from design.jobs.models import Job
from plant.casts import services as casts
from plant.casts.models import ON_BED, Cast, Hold, Piece, Stage
from qc.nonconformance.services import flag_signed, raise_failed
from qc.tolerances import calc, checks, questions
from qc.tolerances.models import Checklist, Defect, Exposure, Inspection, Measured, PrePourInspection, Questions

_SIZES = ("length", "depth", "top_width", "bottom_width", "web")
UNLIKELY = 4
"""An entry is questioned when it is outside its range by this many times the range's width."""


@service(Role.ENGINEER)
def save_questions(
    *, by: Person, pre_pour: Sequence[Mapping[str, str]], post_pour: Sequence[Mapping[str, str]], version: str = ""
) -> Questions:
    lists = {
        stage: [{**row, "text": " ".join(row["text"].split())} for row in rows if row["text"].strip()]
        for stage, rows in (("pre_pour", pre_pour), ("post_pour", post_pour))
    }
    if all(row["family"] for row in lists["pre_pour"]):
        raise BadInput("Keep at least one question for every kind of piece.", field="pre_pour")
    for stage, rows in lists.items():
        texts = [row["text"] for row in rows]
        if twice := next((text for text in texts if texts.count(text) > 1), ""):
            raise BadInput(f"“{twice}” is on the list twice.", field=stage)
    saved = Questions.objects.first()
    if saved and saved.version != version:
        raise Stale("Someone changed the checklists while you were working on them. Open the page again.")
    return put(Questions, saved, by, version, lists)


@service(Role.ENGINEER)
def set_exposure(*, by: Person, job: Job, kind: str) -> Exposure:
    """Cracks and covers of the job's unshipped pieces are judged again."""
    exposure = record_fact(Exposure(job=job, kind=kind), by)
    for defect in Defect.current(piece__cast__job=job, piece__stage__in=(Stage.POURED, Stage.RELEASED)):
        check = checks.defect_check(defect, kind)
        if defect.is_crack:
            raise_failed(by, [check], defect, [defect.piece], Hold.SHIPPING, check.id)
    for one in PrePourInspection.current(piece__cast__job=job, piece__stage__in=(*ON_BED, Stage.RELEASED)):
        covers = (check for check in checks.form_checks(one.piece, [one]) if check.id.endswith("_cover"))
        raise_failed(by, covers, one, one.piece.cast.live_pieces(), Hold.PRE_POUR, f"form.{one.piece.place}")
    return exposure


@service(*QC)
def record_checklist(*, by: Person, cast: Cast, notes: str = "", **answers: str) -> Checklist:
    casts.require_not_cancelled(cast)
    pieces = cast.laid_pieces()
    asked = questions.asked("pre_pour", pieces)
    questions.require_answers(asked, answers, notes)
    checklist = Checklist(cast=cast, notes=notes, layout=checks.layout_of(cast, pieces))
    checklist.answers = {one.key: answers[one.key] for one in asked}
    checklist.asked = {one.key: one.text for one in asked}
    record_fact(checklist, by)
    raise_failed(by, checks.answer_checks(checklist), checklist, cast.live_pieces(), Hold.PRE_POUR, "checklist")
    flag_signed(by, checklist, cast.live_pieces(), Hold.PRE_POUR)
    return checklist


@service(*QC)
def measure_form(
    *,
    by: Person,
    piece: Piece,
    measured_at: datetime | None = None,
    corrects: PrePourInspection | None = None,
    reason: str = "",
    question: bool = False,
    **found: Any,
) -> PrePourInspection:
    """With `question`, an unlikely entry raises `Doubt`."""
    cast = piece.cast
    casts.require_not_cancelled(cast)
    if corrects and (corrects.revision_id, corrects.bed_id) != (piece.revision_id, cast.bed_id):
        raise Refused("The bed or the mark's revision has changed since. Measure the piece again.")
    taken = PrePourInspection(piece=piece, revision=piece.revision, bed=cast.bed, **found)
    taken.measured_at = clock.past(measured_at, "measured_at")
    if cast.poured_at and clock.before(cast.poured_at, taken.measured_at):
        raise BadInput("The concrete was in the form by then. Enter when it was measured.", field="measured_at")
    _require_likely(taken, piece, calc.pre_pour(piece.design, piece.job.profile), question)
    if taken.bar_gap is not None and not (taken.bar_size and taken.aggregate_size):
        raise BadInput("The clear distance is judged by the sizes of the bars and the aggregate.", field="bar_size")
    results = [check for check in checks.form_checks(piece, [taken]) if check.value is not None]
    if not results:
        raise BadInput("Enter at least one measurement.")
    record_fact(taken, by, corrects, reason)
    raise_failed(by, results, taken, cast.live_pieces(), Hold.PRE_POUR, f"form.{piece.place}")
    flag_signed(by, taken, cast.live_pieces(), Hold.PRE_POUR)
    return taken


@service(*QC)
def inspect(
    *,
    by: Person,
    piece: Piece,
    measured_at: datetime | None = None,
    answers: Mapping[str, str] | None = None,
    corrects: Inspection | None = None,
    reason: str = "",
    question: bool = False,
    **found: Any,
) -> Inspection:
    """With `question`, an unlikely entry raises `Doubt`."""
    inspection = Inspection(piece=piece, measured_at=casts.after_pour(piece.cast, measured_at, "measured_at"), **found)
    dimensions = checks.dimensions(piece)
    for one in dimensions:
        if one.feature in inspection.absent and getattr(inspection, one.name) is not None:
            raise BadInput("This is measured, and also ticked as not drawn.", field=one.name)
    given = {key: answer for key, answer in (answers or {}).items() if answer}
    answered = [one for one in questions.asked("post_pour", [piece]) if one.key in given]
    questions.require_answers(answered, given, inspection.notes)
    inspection.answers = {one.key: given[one.key] for one in answered}
    inspection.asked = {one.key: one.text for one in answered}
    if inspection.surface == "defects" and not inspection.notes.strip():
        raise BadInput("Describe the defects.", field="notes")
    if inspection.surface == "mapped" and not piece.defects.exists():
        raise BadInput("No defect is on the drawing yet. Place them first, or leave this for later.", field="surface")
    _require_likely(inspection, piece, dimensions, question)
    if not (results := checks.inspection_checks(inspection)):
        raise BadInput("Enter at least one measurement.")
    record_fact(inspection, by, corrects, reason)
    for check in results:
        raise_failed(by, [check], inspection, [piece], Hold.SHIPPING, check.id)
    if corrects:
        flag_signed(by, inspection, [piece], Hold.SHIPPING)
    return inspection


def _require_likely(taken: Measured, piece: Piece, dimensions: Sequence[calc.Dimension], question: bool) -> None:
    system, doubts = piece.job.system, []
    if (taken.lift_live is None) != (taken.lift_dead is None):
        raise BadInput("Measure both lift points.", field="lift_live" if taken.lift_live is None else "lift_dead")
    for one in dimensions:
        if (value := getattr(taken, one.name)) is None:
            continue
        width = one.high - one.low
        outside = max(one.low - value, value - one.high)
        slip = unit_slip(value, one.nominal, width / 2, system) if one.nominal and outside > 0 else ""
        if one.name in _SIZES and not one.nominal / 2 < value < one.nominal * 2:
            nominal = show(one.nominal, one.measure, system)
            raise BadInput(f"This cannot be right for a nominal {nominal}.{slip or ' Check the unit.'}", field=one.name)
        if one.name.startswith(("lift", "harp")) and one.nominal and value > 0.6 * piece.design.length:
            raise BadInput(f"This is past the middle of the piece.{slip}", field=one.name)
        if slip or outside > UNLIKELY * width:
            doubts.append((one, f"{show(value, one.measure, system)} is far from {one.allowed(system)}.{slip}"))
    if question and doubts:
        # All at once, since standing by the entry stands by all of it.
        others = "".join(f" {one.label}: {words}" for one, words in doubts[1:])
        raise Doubt(doubts[0][1] + others, field=doubts[0][0].name)
