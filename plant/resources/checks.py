"""Whether a resource is fit to use."""

from datetime import date

from core.checks import Check
from design.specs import Profile
from plant.resources.calc import accuracy_check, last_valid_day, worst_miss
from plant.resources.kinds import DIALS, months_rule
from plant.resources.models import FIT_CONDITIONS, Calibration, Instrument, Lot, Mix, Pack


def expiry(calibration: Calibration, spec: Profile) -> date:
    instrument = calibration.instrument
    return last_valid_day(calibration.calibrated_on, spec, months_rule(instrument.kind), instrument.months)


def accuracy(calibration: Calibration, spec: Profile) -> Check | None:
    """None where only the certificate was recorded, with no points."""
    if not calibration.points:
        return None
    if (dial := DIALS.get(calibration.instrument.kind)) is None:
        return accuracy_check(calibration.curve, spec)
    miss = worst_miss(((one["reading"], one["standard"]) for one in calibration.points), relative=dial.relative)
    limit, clause = spec.number(dial.error_rule), spec.clause(dial.error_rule)
    label = "Worst error against the standard"
    return Check.at_most("calibration.accuracy", label, miss, limit, dial.error_measure, clause=clause)


def calibration_holds(id: str, label: str, calibration: Calibration, day: date, spec: Profile) -> Check:
    rule, last = months_rule(calibration.instrument.kind), expiry(calibration, spec)
    if calibration.void_from and calibration.void_from <= day:
        holds, words = False, f"is void from {calibration.void_from}"
    elif (error := accuracy(calibration, spec)) and not error.passed:
        holds, words = False, "was not accurate enough"
    else:
        holds, words = calibration.calibrated_on <= day <= last, f"holds until {last}"
    note = f"{calibration}, {words}." + ("" if holds else f" It is needed on {day}.")
    return Check.that(id, label, holds, clause=spec.clause(rule), note=note)


def calibrated(id: str, label: str, instrument: Instrument | None, day: date, spec: Profile) -> Check:
    calibration = instrument.calibration_on(day) if instrument else None
    if calibration:
        return calibration_holds(id, label, calibration, day, spec)
    note = f"{instrument} has no calibration made by {day}." if instrument else "No instrument is recorded."
    return Check.that(id, label, None, note=note)


def certified(pack: Pack) -> Check:
    held = [words for words in (pack.certificate_number, pack.certificate_id and "copy on file") if words]
    note = f"Heat {pack.heat}: {', '.join(held) if held else 'no certificate is recorded'}."
    return Check.that(f"pack.{pack.pk}", f"Pack {pack} has its mill certificate", True if held else None, note=note)


def fit_to_use(pack: Pack) -> Check:
    holds = not pack.recalled and pack.condition in FIT_CONDITIONS
    note = "It is recalled." if pack.recalled else f"{pack.get_condition_display()}."
    return Check.that(f"pack.{pack.pk}.fit", f"Pack {pack} is fit to use", holds, note=note)


def not_recalled(lot: Lot) -> Check:
    return Check.that(f"lot.{lot.pk}.fit", f"{lot} is not recalled", not lot.recalled)


def approved(mix: Mix) -> Check:
    holds, words = {
        "approved": (True, f"is approved by {mix.approval}"),
        "waiting": (None, "waits for an engineer's approval"),
        "superseded": (False, "has a later revision"),
    }[mix.status]
    return Check.that("mix.approved", "The mix is approved and current", holds, note=f"{mix}, {words}.")
