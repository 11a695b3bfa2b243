"""Dimensions against their tolerances, the checklists' answers, and defects."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.checks import Check, Status
from core.ledger.records import Recorded
from core.units import Measure, show
from plant.casts.models import Cast, Piece
from qc.tolerances import calc, questions
from qc.tolerances.calc import Dimension
from qc.tolerances.models import Checklist, Defect, Exposure, Inspection, Kind, Photo, PrePourInspection


def _last(records: Sequence[Any], name: str) -> Any:
    """Each item stands as it was last measured."""
    return next((value for one in reversed(records) if (value := getattr(one, name)) is not None), None)


# Before the pour


def last_checklist(cast: Cast) -> Checklist | None:
    return Checklist.current(cast=cast).last()


def layout_of(cast: Cast, pieces: Sequence[Piece]) -> list[int]:
    return [cast.bed_id, *(piece.revision_id for piece in pieces)]


def answer_checks(checklist: Checklist) -> list[Check]:
    """Against today's questions: one that was added since has no answer."""
    pieces = checklist.cast.laid_pieces()
    if checklist.layout != layout_of(checklist.cast, pieces):
        return [_unwalked("The bed or a mark's revision has changed since the line was walked.")]
    return [
        questions.answer_check("checklist", one.key, one.text, checklist.answers.get(one.key), checklist.notes)
        for one in questions.asked("pre_pour", pieces)
    ]


def _unwalked(note: str = "") -> Check:
    return Check.that("checklist", "The pre-pour checklist is filled in", None, note=note)


def _standing(cast: Cast, pieces: Sequence[Piece]) -> dict[Piece, list[PrePourInspection]]:
    found = list(PrePourInspection.current(piece__cast=cast, bed=cast.bed_id))
    return {
        piece: [one for one in found if (one.piece_id, one.revision_id) == (piece.pk, piece.revision_id)]
        for piece in pieces
    }


def form_checks(piece: Piece, records: Sequence[PrePourInspection]) -> list[Check]:
    """Of one piece in its form, named to stand among the checks of the whole cast."""
    design, job = piece.design, piece.job
    checks = [one.check(_last(records, one.name), job.system) for one in calc.pre_pour(design, job.profile)]
    if names := calc.steel_names(design, job.profile):
        found = {name: _last(records, name) for name in names}
        checks += calc.steel_checks(design, job.profile, Exposure.of(job), found)
    return [
        replace(one, id=one.id.replace("dimension", f"form.{piece.place}"), label=f"{piece}: {one.label.lower()}")
        for one in checks
    ]


def forms_of(cast: Cast) -> dict[Piece, list[Check]]:
    """One piece of each mark is measured in full, or every piece if the specification says so.

    Whatever was measured on the others counts too.
    """
    pieces = cast.live_pieces()
    standing = _standing(cast, pieces)
    every = {piece: form_checks(piece, standing[piece]) for piece in pieces if standing[piece]}

    def lacking(piece: Piece) -> float:
        return sum(one.status == Status.MISSING for one in every[piece]) if piece in every else float("inf")

    whole = set(pieces)
    if not cast.job.profile.flag("inspection.every_piece"):
        marks = {piece.revision_id for piece in pieces}
        whole = {min((piece for piece in pieces if piece.revision_id == mark), key=lacking) for mark in marks}
    return {
        piece: (every.get(piece) or form_checks(piece, []))
        if piece in whole
        else [one for one in every.get(piece, ()) if one.value is not None]
        for piece in pieces
    }


def checklist_checks(checklist: Checklist | None) -> list[Check]:
    """The answers, and the measurements that go with them."""
    if checklist is None:
        return [_unwalked()]
    return [*answer_checks(checklist), *(one for checks in forms_of(checklist.cast).values() for one in checks)]


def pre_pour_checks(cast: Cast) -> list[Check]:
    """All that pre-pour needs of inspection."""
    checklist = last_checklist(cast)
    if checklist:
        checklist.cast = cast
    return checklist_checks(checklist)


def pre_pour_records(cast: Cast) -> list[Recorded]:
    """The records behind `pre_pour_checks`, corrected measurements too."""
    found = (last_checklist(cast), *PrePourInspection.objects.filter(piece__cast=cast), cast.job.exposures.last())
    return [one for one in found if one is not None]


# After the pour


def dimensions(piece: Piece) -> list[Dimension]:
    return calc.post_pour(piece.design, piece.job.profile)


def lift_points(piece: Piece) -> tuple[float, float] | None:
    """The overhangs at the live and the dead end, as last measured: on the piece, or else in its form."""
    found = (
        Inspection.current(piece=piece, lift_live__isnull=False).last()
        or PrePourInspection.current(piece=piece, revision=piece.revision_id, lift_live__isnull=False).last()
    )
    if found is None or found.lift_live is None or found.lift_dead is None:
        return None
    return found.lift_live, found.lift_dead


def _surface_check(inspection: Inspection | None, *, mapped: bool = False) -> Check:
    surface = inspection.surface if inspection else ""
    if surface == "mapped" or (mapped and surface == "sound"):
        return Check.that("dimension.surface", "Surfaces are looked over, and every defect is on the drawing", True)
    note = inspection.notes if inspection and surface == "defects" else ""
    sound = surface == "sound" if surface else None
    return Check.that("dimension.surface", "No cracks, voids, honeycomb or spalls", sound, note=note)


def _dimension_check(piece: Piece, one: Dimension, inspections: Sequence[Inspection]) -> Check:
    value = _last(inspections, one.name)
    # What was once measured is there, whatever a later inspection says.
    if value is None and any(one.feature in inspection.absent for inspection in inspections):
        return Check.that(f"dimension.{one.name}", one.label, True, clause=one.clause, note="None is drawn.")
    return one.check(value, piece.job.system)


def inspection_checks(inspection: Inspection) -> list[Check]:
    """Of what this one inspection measured."""
    piece = inspection.piece
    measured = (_dimension_check(piece, one, [inspection]) for one in dimensions(piece))
    answered = (
        questions.answer_check("finish", key, inspection.asked[key], answer, inspection.notes)
        for key, answer in inspection.answers.items()
    )
    return [one for one in (*measured, *answered, _surface_check(inspection)) if one.status != Status.MISSING]


def place_of(defect: Defect) -> str:
    system = defect.piece.job.system
    along = "" if defect.along is None else f", {show(defect.along, Measure.SPAN, system)} from the live end"
    way = "from the left edge" if defect.face in ("top", "soffit") else "up"
    return f"{defect.get_face_display()}{along}, {show(defect.across, Measure.LENGTH, system)} {way}"


def defect_check(defect: Defect, exposure: str) -> Check:
    job = defect.piece.job
    spec, key = job.profile, f"defect.{defect.number}"
    label = f"Defect {defect.number}: {defect.get_kind_display().lower()}"
    size = show(defect.size, Measure.LENGTH, job.system)
    note = f"{place_of(defect)}; {size} {'long' if defect.is_crack else 'across'}."
    if defect.is_crack:
        rule = calc.crack_rule(exposure)
        note += "" if exposure else " The job's exposure is not set, so the limit is that by seawater."
        limit, clause = spec.number(rule), spec.clause(rule)
        return Check.at_most(key, label, defect.width, limit, Measure.FINE_LENGTH, clause=clause, note=note)
    if defect.kind != Kind.BUGHOLES:
        return Check.that(key, label, False, clause="BDM 3.4.2", note=note)
    if (largest := spec.optional("defect.bughole")) is None:
        return Check.that(key, label, True, clause="BDM 3.4.2.1", note=f"{note} The specification sets no limit.")
    return Check.at_most(
        key, label, defect.size, largest, Measure.LENGTH, clause=spec.clause("defect.bughole"), note=note
    )


def defect_checks(piece: Piece) -> list[Check]:
    defects = list(piece.defects.filter(correction=None))
    exposure = Exposure.of(piece.job) if defects else ""
    return [defect_check(one, exposure) for one in defects]


def piece_checks(piece: Piece) -> list[Check]:
    """Each item as it was last measured, and each defect."""
    inspections, defects = list(Inspection.current(piece=piece)), defect_checks(piece)

    def answer(question: questions.Question) -> Check:
        last = next((one for one in reversed(inspections) if question.key in one.answers), None)
        given, notes = (last.answers[question.key], last.notes) if last else (None, "")
        return questions.answer_check("finish", question.key, question.text, given, notes)

    return [
        *(_dimension_check(piece, one, inspections) for one in dimensions(piece)),
        *(answer(one) for one in questions.asked("post_pour", [piece])),
        _surface_check(next((one for one in reversed(inspections) if one.surface), None), mapped=bool(defects)),
        *defects,
    ]


def piece_records(piece: Piece) -> list[Recorded]:
    """The records behind `piece_checks`, corrected ones too."""
    defects = list(piece.defects.all())
    exposure = piece.job.exposures.order_by("-pk")[:1] if any(one.is_crack for one in defects) else ()
    return [*piece.inspections.all(), *defects, *Photo.objects.filter(defect__piece=piece), *exposure]
