"""What each kind of instrument reads, and which rules of a profile hold it to account."""

from dataclasses import dataclass

from core.units import Measure
from plant.resources.models import Kind


@dataclass(frozen=True)
class Dial:
    """Of an instrument that is read directly. A jack's gauge is read through its curve instead."""

    measure: Measure
    low: str
    high: str
    error_rule: str
    error_measure: Measure = Measure.PERCENT
    relative: bool = False


DIALS = {
    Kind.TESTING_MACHINE.value: Dial(Measure.LOAD, "1 lb", "2,000,000 lb", "instruments.machine_error", relative=True),
    Kind.SCALES.value: Dial(Measure.WEIGHT, "0.01 lb", "200,000 lb", "instruments.scales_error", relative=True),
    Kind.AIR_METER.value: Dial(Measure.PERCENT, "0 %", "25 %", "instruments.air_meter_error"),
    Kind.THERMOMETER.value: Dial(
        Measure.TEMPERATURE, "-40 °F", "250 °F", "instruments.thermometer_error", Measure.TEMPERATURE_CHANGE
    ),
    Kind.REBOUND_HAMMER.value: Dial(Measure.FACTOR, "10", "100", "instruments.hammer_error", Measure.FACTOR),
}
_MONTHS = {Kind.JACK.value: "stressing.calibration_months", Kind.TESTING_MACHINE.value: "cylinders.machine_months"}


def months_rule(kind: str) -> str:
    return _MONTHS.get(kind, "instruments.calibration_months")
