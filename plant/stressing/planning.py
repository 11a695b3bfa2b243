"""From the records of a cast to the plain numbers that a sheet is worked from."""

from collections import Counter
from dataclasses import replace
from typing import Any

from core.errors import BadInput, Refused
from design import engine
from plant.casts.layout import pattern
from plant.casts.models import Cast
from plant.resources.models import Bed, Pack
from plant.stressing import calc
from plant.stressing.calc.harping import legs_of
from plant.stressing.models import Sheet


def design_of(cast: Cast) -> tuple[engine.Mark, engine.Strand]:
    """Any piece speaks for the line, as they share their strands."""
    design = cast.pieces.select_related("revision").earliest("place").design
    if design.strand is None or not design.rows:
        raise Refused(f"{cast} has no strand, so it needs no stressing sheet.")
    return design, design.strand


def designed_strands(cast: Cast) -> list[calc.Strand]:
    """Numbered, with nominal steel and no pack yet."""
    design, strand = design_of(cast)
    steel: dict[str, Any] = {"pack": "", "area": strand.area, "modulus": 0.0, "grade": strand.grade}
    # The design asks for a force. The mill's area changes the elongation, not that force.
    force = strand.stress * strand.area
    return [
        calc.Strand(number=number, lateral=across, height=height, end_height=end, force=force, **steel)
        for number, (end, height, across) in enumerate(pattern(design), 1)
    ]


def basis_of(cast: Cast) -> dict[str, Any]:
    pieces = cast.laid_pieces()
    design = pieces[0].design
    return {
        "bed": cast.bed_id,
        "bed_name": cast.bed.name,
        "revisions": [piece.revision_id for piece in pieces],
        "marks": [str(piece.revision) for piece in pieces],
        "force": design.strand.stress * design.strand_area if design.strand else 0.0,
    }


def packs_of(sheet: Sheet) -> dict[int, Pack]:
    return Pack.objects.in_bulk([sheet.pack_id, *(row["pack"] for row in sheet.other_packs)])


def plan_of(sheet: Sheet) -> calc.SheetPlan:
    """With the sheet's own choices, and everything else as it stands now."""
    cast, bed = sheet.cast, _bed(sheet.cast.bed)
    return calc.SheetPlan(
        bed=bed if sheet.shortening is None else replace(bed, shortening=sheet.shortening),
        pieces=tuple(
            calc.Piece(
                label=piece.serial,
                start=piece.start,
                length=piece.design.length,
                weight=piece.design.weight,
                harp_point=piece.design.harp_point,
            )
            for piece in cast.laid_pieces()
        ),
        strands=_strands(sheet),
        tensioning=calc.Tensioning(
            method=calc.Method(sheet.method),
            initial_force=sheet.initial_force,
            harped=calc.Harped(sheet.harped),
            splices=sheet.splices,
            bridle=_bridle(sheet),
        ),
        curve=sheet.calibration.curve,
        system=cast.job.system,
    )


def lengths_needed(sheet: Sheet) -> Counter[str]:
    """From each pack, by its number: chuck to chuck along the strand, less what the cast has drawn already."""

    def lengths(one: Sheet) -> Counter[str]:
        plan, found = one.planned, Counter[str]()
        straight = plan.bed.length - (plan.tensioning.bridle.length if plan.tensioning.bridle else 0)
        for group in one.worked.groups:
            stretch = sum(leg.stretch for leg in legs_of(one.worked.devices, group.rise))
            found[group.pack] += round(len(group.strands) * (straight + stretch))
        return found

    drawn = Counter[str]()
    for earlier in sheet.cast.sheets.filter(drawn=True):
        drawn |= lengths(earlier)
    return lengths(sheet) - drawn


def _strands(sheet: Sheet) -> tuple[calc.Strand, ...]:
    strands, packs = {strand.number: strand for strand in designed_strands(sheet.cast)}, packs_of(sheet)
    exceptions: dict[int, dict[str, Any]] = {}
    for index, row in enumerate(sheet.other_packs, 1):
        for number in row["strands"]:
            if number not in strands or number in exceptions:
                words = f"Strand {number} is named twice." if number in strands else f"There is no strand {number}."
                raise BadInput(words, field=f"other_packs[{index}].strands")
            exceptions[number] = row
    if len(exceptions) == len(strands) and all(row["pack"] != sheet.pack_id for row in sheet.other_packs):
        raise BadInput("No strand is left for this pack. Choose one of the packs that are used.", field="pack")

    def made(strand: calc.Strand) -> calc.Strand:
        row = exceptions.get(strand.number, {})
        pack = packs[row.get("pack", sheet.pack_id)]
        force = row.get("force") or strand.force
        # The lower grade sets the jack limit: stronger strand does not raise the stress that the design allows.
        grade = strand.grade if pack.grade > strand.grade - 1 else pack.grade
        return replace(strand, pack=pack.number, area=pack.area, modulus=pack.modulus, force=force, grade=grade)

    return tuple(made(strand) for strand in strands.values())


def _bridle(sheet: Sheet) -> calc.Bridle | None:
    given = {"length": sheet.bridle_length, "area": sheet.bridle_area, "modulus": sheet.bridle_modulus}
    known = {name: value for name, value in given.items() if value is not None}
    if known and (lacking := [name for name in given if name not in known]):
        raise BadInput("A bridle needs its length, area and modulus.", field=f"bridle_{lacking[0]}")
    return calc.Bridle(**known, grade=sheet.bridle_grade) if known else None


def _bed(bed: Bed) -> calc.Bed:
    return calc.Bed(
        kind=calc.BedKind(bed.kind),
        length=bed.length,
        force_capacity=bed.force_capacity,
        overturning_capacity=bed.overturning_capacity,
        soffit_height=bed.soffit_height,
        anchor_spacing=bed.anchor_spacing,
        first_anchor=bed.first_anchor,
        hold_down=calc.Capacity(per_strand=bed.hold_down_per_strand, total=bed.hold_down_total),
        hold_up=calc.Capacity(per_strand=bed.hold_up_per_strand, total=bed.hold_up_total),
        seating=calc.Seating(
            dead_end=bed.dead_end_seating,
            live_end=bed.live_end_seating,
            splice=bed.splice_seating,
            anchor_rod=bed.anchor_rod_stretch,
            lock_off=bed.lock_off_seating,
        ),
        shortening=bed.shortening,
    )
