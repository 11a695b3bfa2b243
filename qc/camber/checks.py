"""Camber and sweep against the design.

A reading is judged against the camber as designed, which is what the owner was promised. The as-built and the learned
predictions follow the piece, so a fault would move its own limits.
"""

from dataclasses import replace
from datetime import datetime

from core import clock
from core.checks import Check
from core.people.models import Plant
from core.units import Measure, show
from design.engine import Family
from plant.casts.models import Cast, Piece
from qc.camber import gaps
from qc.camber.calc import Curve
from qc.camber.models import CamberReading


def since_release(piece: Piece, moment: datetime) -> float:
    released = piece.cast.released_at
    return max(0, clock.hours(released, moment)) if released else 0


def predicted(piece: Piece, moment: datetime, dunnage: float) -> float:
    """As designed, at the piece's age since release: stored as its mark plans, and read on this dunnage."""
    return Curve(piece.design, piece.job.profile).parts(since_release(piece, moment), dunnage).total


def allowed(piece: Piece, item: str) -> tuple[float, float] | None:
    return piece.job.profile.tolerance(rule(piece, item), piece.design.length)


def rule(piece: Piece, item: str) -> str:
    return f"tolerance.{piece.design.section.family}.{item}"


def both_flanges(piece: Piece) -> bool:
    return piece.job.profile.flag("camber.both_flanges") and piece.design.section.family == Family.GIRDER


def reading_checks(reading: CamberReading) -> list[Check]:
    return [*_camber(reading.piece, reading), *_sweep(reading.piece, reading)]


def _camber(piece: Piece, reading: CamberReading | None) -> list[Check]:
    if not (margin := allowed(piece, "camber")):
        return []
    if reading is None:
        return [Check.that("camber", "Camber", None, note="It has not been read.")]
    design = predicted(piece, reading.measured_at, reading.dunnage)
    note = f"The design gives {show(design, Measure.LENGTH, piece.job.system)} at this age."
    note += " Read with the top flange warm from the sun, which adds camber." if reading.in_sun else ""
    ends, clause = (design - margin[0], design + margin[1]), piece.job.profile.clause(rule(piece, "camber"))
    return [Check.within("camber", "Camber", reading.camber, *ends, Measure.LENGTH, clause=clause, note=note)]


def _sweep(piece: Piece, reading: CamberReading | None) -> list[Check]:
    spec = piece.job.profile
    stored = reading and since_release(piece, reading.measured_at) > spec.number("camber.first_within")
    item = "sweep_stored" if stored and allowed(piece, "sweep_stored") else "sweep"
    if not (margin := allowed(piece, item)):
        return []
    sweep, clause, note = reading.sweep if reading else None, spec.clause(rule(piece, item)), ""
    if reading and reading.top_sweep is not None:
        top, bottom = (show(one, Measure.LENGTH, piece.job.system) for one in (reading.top_sweep, reading.bottom_sweep))
        note = f"Top flange {top}, bottom flange {bottom}."
    return [Check.at_most("sweep", "Sweep", sweep, margin[1], Measure.LENGTH, clause=clause, note=note)]


def latest(piece: Piece) -> CamberReading | None:
    return piece.camber_readings.filter(correction=None).last()


def piece_checks(piece: Piece) -> list[Check]:
    """The last reading, and that one was made in the days before shipping that the specification names.

    A reading in the sun is misleading (BDM 3.4.2.6.2), so it neither counts as that one nor replaces one in the shade.
    """
    spec, plant = piece.job.profile, Plant.current()
    least, most = gaps.days_before_shipping(spec)
    readings = list(piece.camber_readings.filter(correction=None))
    shaded = [one for one in readings if not one.in_sun]
    last = (shaded or readings or [None])[-1]  # type: ignore[list-item]
    note = f"Last read on {plant.day(readings[-1].measured_at)}." if readings else ""
    note += " A reading in the sun does not count." if readings and readings[-1].in_sun else ""
    recent = Check.that(
        "camber.recent",
        gaps.shipping_label(spec),
        any(least <= (plant.day() - plant.day(one.measured_at)).days <= most for one in shaded) or None,
        clause=spec.clause("shipping.camber_within"),
    )
    missed = []
    if spec.flag("camber.gaps_hold"):
        missed = [check for one, check in gaps.gaps(Cast.objects.filter(pk=piece.cast_id)) if one == piece]
    return [*_camber(piece, last), *_sweep(piece, last), replace(recent, note=note), *missed]
