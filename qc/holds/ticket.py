"""The figures on a shipping ticket, which the shipping signature freezes."""

from collections.abc import Mapping
from typing import Any

from plant.casts.models import Piece
from qc.holds import calc
from qc.holds.as_built import AsBuilt
from qc.holds.models import Load


def figures(piece: Piece, load: Load | None = None) -> dict[str, Any] | None:
    """None until the load is planned."""
    built = AsBuilt(piece, load)
    if (load := built.load) is None:
        return None
    design, haul, found, slope = built.design, built.haul, built.found, built.slope()
    inner = design.handling.points[1:-1] if design.handling and not calc.on_two_supports(design) else ()
    supports = sorted((load.overhang, *inner, design.length - load.right_overhang))
    on_rear = (design.centre_of_gravity - supports[0]) / (supports[-1] - supports[0]) * design.weight
    camber = calc.camber_on(design, found, built.spec, load.overhangs) or 0.0
    return {
        "rig": load.rig.name,
        "roll_stiffness": load.rig.roll_stiffness,
        "ships_on": load.ships_on.isoformat(),
        "route": load.route,
        "length": design.length,
        "width": design.section.width,
        "height": load.rig.soffit_height + design.section.depth + max(camber, 0.0),
        "weight": design.weight,
        "temporary_strands": temporary_strands(piece),
        "supports": supports,
        "reactions": [] if inner else [design.weight - on_rear, on_rear],
        "lift_points": list(found.lift_points or calc.designed_lift(design)),
        "route_slope": haul.superelevation,
        "speed": haul.speed,
        "turn_radius": haul.turn_radius,
        "wind": haul.wind,
        "greatest_slope": slope.greatest if slope else None,
        "governed_by": slope.governed_by.partition(" (")[0] if slope else "",
    }


def temporary_strands(piece: Piece) -> int:
    return sum(row.count for row in piece.design.rows if row.temporary)


def temporary_words(count: int) -> tuple[str, str]:
    """A heading for the erector, and what goes under it."""
    strands = "1 temporary top strand is" if count == 1 else f"{count} temporary top strands are"
    return (
        f"To the erector: {strands} still to be cut",
        "Lifting and hauling were checked with the temporary strand uncut. Cutting it raises the camber, and the"
        " stresses after that are not checked here. Ask the engineer when and how to cut.",
    )


def slope_words(figures: Mapping[str, Any]) -> str:
    if figures["greatest_slope"] is not None:
        return f"{figures['greatest_slope']:.1%}"
    return "None" if figures["governed_by"] else "Not worked out"
