from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from core.errors import BadInput
from core.fields import out_of_range
from core.ledger.writing import put, record, record_fact, service
from core.people.models import Person, Plant
from core.roles import QC, Role
from core.units import Measure, System, show
from design.rigs import calc
from design.rigs.models import Rig, TiltTest


@service(Role.ENGINEER, Role.MANAGER)
def save_rig(*, by: Person, rig: Rig | None = None, version: str = "", **fields: Any) -> Rig:
    measured = rig.measured_stiffness() if rig else None
    if measured and fields.get("roll_stiffness", 0) > measured * (1 + 1e-9):
        shown = show(measured, Measure.ROLL_STIFFNESS, System(Plant.current().units))
        raise BadInput(f"The tilt tests gave {shown}. Only a new test can raise it.", field="roll_stiffness")
    return put(Rig, rig, by, version, fields)


@service(*QC)
def record_tilt_test(
    *,
    by: Person,
    rig: Rig,
    vehicle: str,
    load: float,
    gauge: float,
    readings: Sequence[Mapping[str, float]],
    tested_on: date | None = None,
    corrects: TiltTest | None = None,
    reason: str = "",
) -> TiltTest:
    """The rig's roll stiffness becomes the sum of its vehicles' newest tests."""
    today = Plant.current().day()
    if tested_on and tested_on > today:
        raise BadInput("This day has not come yet.", field="tested_on")
    stiffness = calc.roll_stiffness(calc.tilts(load, gauge, [calc.Reading(**reading) for reading in readings]))
    limits: Any = TiltTest._meta.get_field("roll_stiffness")
    system = System(Plant.current().units)
    if problem := out_of_range(stiffness, limits.measure, limits.low, limits.high, system):
        shown = show(stiffness, limits.measure, system)
        raise BadInput(f"These give a roll stiffness of {shown}. {problem}", field="readings")
    test = TiltTest(
        rig=rig,
        vehicle=vehicle,
        tested_on=tested_on or (corrects.tested_on if corrects else today),
        load=load,
        gauge=gauge,
        readings=[dict(reading) for reading in readings],
        roll_stiffness=stiffness,
    )
    record_fact(test, by, corrects, reason)
    rig.refresh_from_db()
    rig.roll_stiffness = rig.measured_stiffness() or stiffness
    record(rig, "rig.measured", by)
    return test
