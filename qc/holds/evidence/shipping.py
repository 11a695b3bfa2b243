from collections.abc import Callable, Iterator, Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from core.checks import Check
from core.ledger.records import Fact, Recorded
from core.people.models import Plant
from core.units import Measure
from plant.casts.models import Hold, Piece
from qc.camber import checks as camber
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose
from qc.holds.as_built import AsBuilt
from qc.holds.evidence import load
from qc.holds.evidence.need import Need, cast_page, signed_earlier
from qc.holds.models import Stamp
from qc.nonconformance.models import NonConformance
from qc.pours import checks as pours
from qc.tolerances import checks as tolerances

STAMP = "shipping.stamp"
OF_THE_TRUCK = (load.PLAN, load.CONDITIONS, load.HAULING)
"""The owner stamps the piece, and need not wait for these."""


def needs(piece: Piece, raised: Sequence[NonConformance]) -> Iterator[Need]:
    """One at a time, so that whoever wants only the first that is lacking pays for no more."""
    built, seen = AsBuilt(piece), []
    for need in _of_the_piece(built):
        seen.append(need)
        yield need
    yield from load.needs(built, raised)
    if piece.job.profile.flag("shipping.owner_stamp"):
        yield _stamp(piece, seen, raised)


def _of_the_piece(built: AsBuilt) -> Iterator[Need]:
    piece, cast, here = built.piece, built.piece.cast, built.piece.get_absolute_url()
    yield signed_earlier(cast, Hold.RELEASE, cast.released_at is not None)
    strength = cylinders.strength_checks(cylinders.latest(cast, Purpose.DESIGN), Purpose.DESIGN, [piece])
    yield Need("Strength", cast_page(cast, "cylinders"), strength, _later(cylinders.evidence, cast))
    yield Need("Concrete", cast_page(cast, "pour"), pours.tested(piece), piece.batches.all())
    inspected = _later(tolerances.piece_records, piece)
    yield Need("Dimensions", f"{here}#dimensions", tolerances.piece_checks(piece), inspected)
    yield Need("Camber and sweep", f"{here}#camber", camber.piece_checks(piece), piece.camber_readings.all())
    if age := _age(piece):
        yield Need("Age", here, age)
    standing = piece.revision.standing()
    ask = f"{reverse('piece-refer', args=[piece.pk])}?{urlencode({'check': standing.id})}"
    yield Need("Design revision", ask, [standing])
    if lifting := built.lifting():
        yield Need("Lifting as built", reverse("piece-as-built", args=[piece.pk]), lifting)


def _later(records: Callable[[Any], list[Recorded]], subject: Any) -> Any:
    """Only a signature reads the evidence."""
    return SimpleLazyObject(lambda: records(subject))


def _age(piece: Piece) -> list[Check]:
    spec, poured = piece.job.profile, piece.cast.poured_at
    own_rule = piece.design.section.bulb_tee and spec.optional("shipping.bulb_tee_age") is not None
    rule = "shipping.bulb_tee_age" if own_rule else "shipping.age"
    if spec.optional(rule) is None:
        return []
    plant = Plant.current()
    age = 24 * (plant.day() - plant.day(poured)).days if poured else None
    return [Check.at_least("shipping.age", "Age", age, spec.number(rule), Measure.DAYS, clause=spec.clause(rule))]


def _stamp(piece: Piece, needs: Sequence[Need], raised: Sequence[NonConformance]) -> Need:
    stamp = Stamp.objects.filter(piece=piece).select_related("signature").order_by("pk").last()
    if stamp is None:
        holds, note = None, "The owner stamps it once all else about the piece holds."
    elif since := _since(stamp, needs, raised):
        holds, note = None, f"The stamp of {stamp.signature} has lapsed: {since} since."
    else:
        holds, note = True, f"Stamped by {stamp.signature}."
    clause = piece.job.profile.clause("shipping.owner_stamp")
    check = Check.that(STAMP, "The owner has stamped it for shipment", holds, clause=clause, note=note)
    return Need("Owner's stamp", reverse("piece-shipping", args=[piece.pk]), [check], [stamp], firm=True)


def _since(stamp: Stamp, needs: Sequence[Need], raised: Sequence[NonConformance]) -> str:
    """What has put the stamp in doubt, if anything has."""
    frozen = stamp.signature.frozen
    if new := [str(one) for one in raised if one.pk not in frozen["nonconformances"]]:
        return f"{', '.join(new)} {'was' if len(new) == 1 else 'were'} raised"
    seen = {(one["kind"], one["id"]) for one in frozen["evidence"]}
    for fact in (one for need in needs for one in need.evidence if isinstance(one, Fact)):
        kind, old = fact._meta.label_lower, fact.serializable_value("corrects")
        if (kind, old) in seen and (kind, fact.pk) not in seen:
            return f"{fact._meta.verbose_name} {old} was corrected"
    return ""
