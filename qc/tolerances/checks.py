"""Dimensions against their tolerances, and the checklist's answers."""

from dataclasses import dataclass

from core.checks import Check
from core.units import Measure, show
from plant.casts.models import Cast, Piece
from qc.tolerances.models import CHECKLIST, Answer, Checklist, Inspection


@dataclass(frozen=True)
class Dimension:
    name: str
    label: str
    nominal: float
    low: float
    high: float
    measure: Measure
    clause: str


def dimensions(piece: Piece) -> list[Dimension]:
    """Those that this piece has, and for which its specification sets a tolerance."""
    design, spec = piece.design, piece.job.profile
    section = design.section
    found = []
    for name, rule, nominal in (
        ("length", "length", design.length),
        ("depth", "depth", section.depth),
        ("top_width", "width", section.top_width),
        ("bottom_width", "width", None if section.family == "double-tee" else section.bottom_width),
        ("web", "web", section.web_width),
    ):
        key = f"tolerance.{section.family}.{rule}"
        if nominal and (allowed := spec.tolerance(key, design.length)):
            field = Inspection._meta.get_field(name)
            label, measure = str(field.verbose_name).capitalize(), field.measure  # type: ignore[union-attr]
            low, high = nominal - allowed[0], nominal + allowed[1]
            found.append(Dimension(name, label, nominal, low, high, measure, spec.clause(key)))
    return found


def _dimension_check(piece: Piece, one: Dimension, inspection: Inspection | None) -> Check:
    note = f"Nominal {show(one.nominal, one.measure, piece.job.system)}."
    value = getattr(inspection, one.name, None)
    return Check.within(
        f"dimension.{one.name}", one.label, value, one.low, one.high, one.measure, clause=one.clause, note=note
    )


def _surface_check(inspection: Inspection | None) -> Check:
    sound = inspection.surface == "sound" if inspection else None
    note = inspection.notes if inspection and not sound else ""
    return Check.that("dimension.surface", "No cracks, voids, honeycomb or spalls", sound, note=note)


def inspection_checks(inspection: Inspection) -> list[Check]:
    """Of what this one inspection measured."""
    piece = inspection.piece
    measured = [one for one in dimensions(piece) if getattr(inspection, one.name) is not None]
    surface = [_surface_check(inspection)] if inspection.surface else []
    return [*(_dimension_check(piece, one, inspection) for one in measured), *surface]


def piece_checks(piece: Piece) -> list[Check]:
    """Each item as it was last measured."""
    newest_first = list(Inspection.current(piece=piece))[::-1]

    def last(name: str) -> Inspection | None:
        return next((one for one in newest_first if getattr(one, name)), None)

    return [
        *(_dimension_check(piece, one, last(one.name)) for one in dimensions(piece)),
        _surface_check(last("surface")),
    ]


def last_checklist(cast: Cast) -> Checklist | None:
    return Checklist.current(cast=cast).last()


def checklist_checks(checklist: Checklist | None) -> list[Check]:
    if checklist is None:
        return [Check.that("checklist", "The pre-pour checklist is filled in", None)]
    notes = {Answer.NO.value: checklist.notes, Answer.NONE_DRAWN.value: "None is drawn."}
    answers = {key: checklist.answers.get(key) for key in CHECKLIST}
    return [
        Check.that(f"checklist.{key}", CHECKLIST[key], answer and answer != Answer.NO, note=notes.get(answer, ""))
        for key, answer in answers.items()
    ]
