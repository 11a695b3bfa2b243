"""Camber and sweep against the design."""

from dataclasses import replace
from datetime import datetime

from core import clock
from core.checks import Check
from core.people.models import Plant
from core.units import Measure, show
from design import engine
from plant.casts.models import Piece
from qc.camber.models import CamberReading


def predicted(piece: Piece, moment: datetime, dunnage: float) -> float:
    """As designed, at the piece's age since release."""
    released = piece.cast.released_at
    since = max(0, clock.hours(released, moment)) if released else 0
    return engine.predicted_camber(piece.design, piece.job.profile, since, dunnage=dunnage)


def allowed(piece: Piece, item: str) -> tuple[float, float] | None:
    return piece.job.profile.tolerance(_rule(piece, item), piece.design.length)


def _rule(piece: Piece, item: str) -> str:
    return f"tolerance.{piece.design.section.family}.{item}"


def reading_checks(reading: CamberReading) -> list[Check]:
    return _checks(reading.piece, reading)


def _checks(piece: Piece, reading: CamberReading | None) -> list[Check]:
    spec, checks = piece.job.profile, []
    if margin := allowed(piece, "camber"):
        if reading is None:
            checks.append(Check.that("camber", "Camber", None, note="It has not been read."))
        else:
            design = predicted(piece, reading.measured_at, reading.dunnage)
            note = f"The design gives {show(design, Measure.LENGTH, piece.job.system)} at this age."
            note += " Read with the top flange warm from the sun, which adds camber." if reading.in_sun else ""
            ends, clause = (design - margin[0], design + margin[1]), spec.clause(_rule(piece, "camber"))
            checks.append(
                Check.within("camber", "Camber", reading.camber, *ends, Measure.LENGTH, clause=clause, note=note)
            )
    if margin := allowed(piece, "sweep"):
        sweep, clause = reading.sweep if reading else None, spec.clause(_rule(piece, "sweep"))
        checks.append(Check.at_most("sweep", "Sweep", sweep, margin[1], Measure.LENGTH, clause=clause))
    return checks


def latest(piece: Piece) -> CamberReading | None:
    return piece.camber_readings.filter(correction=None).last()


def piece_checks(piece: Piece) -> list[Check]:
    """The last reading, and that one was made in the days before shipping that the specification names."""
    spec, plant = piece.job.profile, Plant.current()
    least, most = (spec.optional("shipping.camber_before") or 0) / 24, spec.number("shipping.camber_within") / 24
    ages = [(plant.day() - plant.day(one.measured_at)).days for one in CamberReading.current(piece=piece)]
    window = f"{least:g} to {most:g} days before" if least else f"within {most:g} days of"
    recent = Check.that(
        "camber.recent",
        f"Camber and sweep were read {window} shipping",
        any(least <= age <= most for age in ages) or None,
        clause=spec.clause("shipping.camber_within"),
    )
    last = latest(piece)
    note = f"Last read on {plant.day(last.measured_at)}." if last else ""
    return [*_checks(piece, last), replace(recent, note=note)]
