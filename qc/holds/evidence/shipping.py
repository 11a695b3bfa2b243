from core.checks import Check
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import Hold, Piece
from qc.camber import checks as camber
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds import as_built
from qc.holds.evidence.need import Need, cast_page, signed_earlier
from qc.holds.models import Stamp
from qc.pours import checks as pours
from qc.tolerances import checks as tolerances

STAMP = "shipping.stamp"


def needs(piece: Piece) -> list[Need]:
    cast, spec, here = piece.cast, piece.job.profile, piece.get_absolute_url()
    test = cylinders.latest(cast, Purpose.DESIGN)
    strength = cylinders.strength_checks(test, Purpose.DESIGN, [piece])
    found = [
        signed_earlier(cast, Hold.RELEASE, cast.released_at is not None),
        Need("Concrete", cast_page(cast, "pour"), pours.tested(piece), piece.batches.all()),
        Need("Strength", cast_page(cast, "cylinders"), [*strength, *_age(piece)], cast.strength_tests.all()),
        Need("Dimensions", f"{here}#dimensions", tolerances.piece_checks(piece), piece.inspections.all()),
        Need("Camber and sweep", f"{here}#camber", camber.piece_checks(piece), piece.camber_readings.all()),
    ]
    if piece.design.hauling:
        found.append(Need("As built", "", as_built.on_the_truck(piece, test)))
    if spec.flag("shipping.owner_stamp"):
        stamp = Stamp.objects.filter(piece=piece).first()
        note = f"Stamped by {stamp.signature}." if stamp else "The owner stamps it once all else holds."
        clause = spec.clause("shipping.owner_stamp")
        check = Check.that(
            STAMP, "The owner has stamped it for shipment", True if stamp else None, clause=clause, note=note
        )
        found.append(Need("Owner's stamp", "", [check], [stamp], firm=True))
    return found


def _age(piece: Piece) -> list[Check]:
    spec, plant, poured = piece.job.profile, Plant.current(), piece.cast.poured_at
    own_rule = piece.design.section.bulb_tee and spec.optional("shipping.bulb_tee_age") is not None
    rule = "shipping.bulb_tee_age" if own_rule else "shipping.age"
    if spec.optional(rule) is None:
        return []
    age = 24 * (plant.day() - plant.day(poured)).days if poured else None
    return [Check.at_least("shipping.age", "Age", age, spec.number(rule), Measure.DAYS, clause=spec.clause(rule))]
