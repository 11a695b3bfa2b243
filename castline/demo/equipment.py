"""The made-up plant's people and equipment."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from castline.demo.crew import Crew
from core.ledger.signing import Signer
from core.people import services as people
from core.people.models import Person, Plant
from core.roles import Role
from core.units import Measure, parse
from plant.resources import services as resources
from plant.resources.models import Bed, Instrument, Kind, Material


def add_bed(manager: Person, name: str, feet: float = 400) -> Bed:
    devices: dict[str, Any] = {
        f"{device}_{rating}": kip
        for device in ("hold_down", "hold_up")
        for rating, kip in (("per_strand", 4), ("total", 48))
    }
    return resources.save_bed(
        by=manager,
        name=name,
        length=12 * feet,
        force_capacity=2000,
        overturning_capacity=12 * 6000,
        soffit_height=12,
        shortening=0.25,
        **devices,
    )


def equip(manager: Person, passwords: Mapping[str, str]) -> Crew:
    def hire(role: Role) -> Signer:
        name = f"Demo {role}"
        person = people.save_person(by=manager, username=role.value, name=name, role=role, password=passwords[role])
        return Signer(person)

    engineer, technician = hire(Role.ENGINEER), hire(Role.TECHNICIAN)
    day = Plant.current().day() - timedelta(days=30)
    jack = resources.save_instrument(by=manager, name="Jack 1", kind=Kind.JACK, serial="MADE-UP-J1")
    # A ram of 8 in², with a little scatter.
    points = [
        {"gauge": kip / 8, "force": kip * off} for kip, off in ((2, 1), (10, 1.002), (20, 0.999), (30, 1.001), (40, 1))
    ]
    resources.calibrate(by=manager, instrument=jack, calibrated_on=day, points=points, laboratory="Made-up laboratory")

    def calibrated(name: str, kind: Kind, serial: str) -> Instrument:
        instrument = resources.save_instrument(by=manager, name=name, kind=kind, serial=f"MADE-UP-{serial}")
        resources.calibrate(by=manager, instrument=instrument, calibrated_on=day, laboratory="Made-up laboratory")
        return instrument

    machine = calibrated("Press 1", Kind.TESTING_MACHINE, "P1")
    others = (
        calibrated("Air meter 1", Kind.AIR_METER, "A1"),
        calibrated("Batch scales", Kind.SCALES, "S1"),
        calibrated("Thermometer 1", Kind.THERMOMETER, "T1"),
        calibrated("Rebound hammer 1", Kind.REBOUND_HAMMER, "R1"),
    )
    lots = [
        resources.save_lot(
            by=manager, material=material, number=number, supplier=supplier, certificate_number=f"MADE-UP-{number}"
        )
        for material, number, supplier in (
            (Material.CEMENT, "C-2210", "Made-up Cement Works"),
            (Material.AGGREGATE, "A-0415", "Made-up Quarry"),
            (Material.ADMIXTURE, "X-0093", "Made-up Chemicals"),
        )
    ]
    pack = resources.save_pack(
        by=manager,
        number="P-1001",
        supplier="Made-up Wire Mill",
        heat="H-77120",
        diameter=0.5,
        area=0.153,
        modulus=28600,
        certificate_number="MADE-UP-5501",
    )
    mix = resources.save_mix(
        by=manager,
        name="Girder 7000",
        description="Made up: 750 lb/yd³ of Type III cement, 3/4 in limestone, high-range water reducer.",
        water_ratio=0.38,
        least_slump=5,
        greatest_slump=9,
        air=5,
        water_content=parse("262 lb/yd³", Measure.CONTENT),
        strength=7,
        initial_set=3.5,
    )
    resources.approve_mix(signer=engineer, mix=mix)
    return Crew(Signer(manager), engineer, technician, jack, machine, pack, mix, *others, lots)
