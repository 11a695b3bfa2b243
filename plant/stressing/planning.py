"""From the records of a cast to the plain numbers that a sheet is worked from."""

from typing import Any

from plant.casts.layout import pattern
from plant.casts.models import Cast
from plant.resources.models import Bed
from plant.stressing import calc
from plant.stressing.models import Sheet


def basis_of(cast: Cast) -> dict[str, Any]:
    return {"bed": cast.bed_id, "revisions": [piece.revision_id for piece in cast.laid_pieces()]}


def plan_of(sheet: Sheet) -> calc.SheetPlan:
    """With the sheet's own choices, and everything else as it stands now."""
    cast, pack = sheet.cast, sheet.pack
    pieces = cast.laid_pieces()
    design = pieces[0].design
    assert design.strand is not None, "a cast is laid out only from marks with strand"
    # The design asks for a force. The mill's area changes the elongation, not that force.
    force = design.strand.stress * design.strand.area
    steel: dict[str, Any] = {
        "pack": pack.number,
        "area": pack.area,
        "modulus": pack.modulus,
        "grade": design.strand.grade,
    }
    return calc.SheetPlan(
        bed=_bed(cast.bed),
        pieces=tuple(
            calc.Piece(
                label=piece.serial,
                start=piece.start,
                length=piece.design.length,
                weight=piece.design.weight,
                harp_point=piece.design.harp_point,
            )
            for piece in pieces
        ),
        strands=tuple(
            calc.Strand(number=number, lateral=across, height=height, end_height=end, force=force, **steel)
            for number, (end, height, across) in enumerate(pattern(design), 1)
        ),
        tensioning=calc.Tensioning(
            method=calc.Method(sheet.method),
            initial_force=sheet.initial_force,
            harped=calc.Harped(sheet.harped),
            splices=sheet.splices,
        ),
        curve=sheet.calibration.curve,
        system=cast.job.system,
    )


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
