import math

import pytest


@pytest.fixture
def design():
    from castline.demo.designs import BOX_BEAM

    return BOX_BEAM


@pytest.fixture
def cast(crew, bed, mark):
    return crew.lay_out(bed, [mark] * 2)


@pytest.fixture
def poured(crew, cast, time):
    """The morning after. Stressing is skipped, and pre-pour only noted as signed: cylinders rest on neither."""
    from core.ledger.writing import writing
    from plant.casts.models import Hold
    from plant.casts.services import note_signed

    with writing():
        note_signed(crew.technician.person, cast, Hold.PRE_POUR)
    crew.pour(cast)
    time.advance(hours=18)
    return cast


@pytest.fixture
def release(crew, poured, time):
    from core.ledger.writing import writing
    from plant.casts.models import Hold
    from plant.casts.services import note_signed

    def note():
        with writing():
            note_signed(crew.technician.person, poured, Hold.RELEASE)
        time.advance(minutes=30)

    return note


@pytest.fixture
def smash(crew, poured):
    """Break cylinders at these shares of the specified strength."""
    from qc.cylinders.checks import specified
    from qc.cylinders.services import record_breaks

    def record(purpose, *shares, labels="", diameter=6, **more):
        load = specified(poured.live_pieces()[0], purpose) * math.pi * diameter**2 / 4
        names = labels.split() or [""] * len(shares)
        breaks = [
            {"cylinder": name, "diameter": diameter, "load": share and share * load}
            for name, share in zip(names, shares, strict=True)
        ]
        given = {"machine": crew.machine, **more}
        return record_breaks(by=crew.technician.person, cast=poured, purpose=purpose, breaks=breaks, **given)

    return record


@pytest.fixture
def unmet(poured):
    """What a hold point would wait for."""
    from qc.cylinders.checks import latest, strength_checks

    def find(purpose):
        checks = strength_checks(latest(poured, purpose), purpose, poured.live_pieces())
        return {check.id.removeprefix("strength."): check.status for check in checks if not check.passed}

    return find
