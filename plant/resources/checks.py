"""Whether a resource is fit to use."""

from datetime import date

from core.checks import Check
from design.specs import Profile
from plant.resources.calc import last_valid_day
from plant.resources.models import Calibration, Instrument, Kind, Mix, Pack

_MONTHS = {Kind.JACK.value: "stressing.calibration_months", Kind.TESTING_MACHINE.value: "cylinders.machine_months"}


def calibration_holds(id: str, label: str, calibration: Calibration, day: date, spec: Profile) -> Check:
    rule = _MONTHS[calibration.instrument.kind]
    last = last_valid_day(calibration.calibrated_on, spec, rule)
    if calibration.void_from and calibration.void_from <= day:
        holds, words = False, f"is void from {calibration.void_from}"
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


def approved(mix: Mix) -> Check:
    holds, words = {
        "approved": (True, f"is approved by {mix.approval}"),
        "waiting": (None, "waits for an engineer's approval"),
        "superseded": (False, "has a later revision"),
    }[mix.status]
    return Check.that("mix.approved", "The mix is approved and current", holds, note=f"{mix}, {words}.")
