"""Where every instrument stands today, in two queries however many there are."""

from dataclasses import dataclass
from datetime import date

from django.db.models import OuterRef, QuerySet, Subquery

from core.people.models import Plant
from design import specs
from plant.resources import checks
from plant.resources.models import Calibration, Instrument

WARNING_DAYS = 30


@dataclass(frozen=True)
class Standing:
    instrument: Instrument
    holds: bool
    note: str
    expiry: date | None = None
    soon: bool = False


def standings(instruments: QuerySet[Instrument]) -> list[Standing]:
    today, spec = Plant.current().day(), specs.load(specs.DEFAULT)
    made = Calibration.objects.filter(instrument=OuterRef("pk"), calibrated_on__lte=today)
    listed = list(instruments.annotate(last=Subquery(made.order_by("-calibrated_on", "-pk").values("pk")[:1])))
    calibrations = Calibration.objects.select_related("instrument").in_bulk([one.last for one in listed if one.last])
    found = []
    for instrument in listed:
        if (calibration := calibrations.get(instrument.last)) is None:
            found.append(Standing(instrument, False, f"{instrument} has no calibration."))
            continue
        check, expiry = checks.calibration_holds("", "", calibration, today, spec), checks.expiry(calibration, spec)
        soon = check.passed and (expiry - today).days <= WARNING_DAYS
        found.append(Standing(instrument, check.passed, check.note, expiry, soon))
    return found
