import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from core.errors import BadInput, Refused
from core.ledger.attachments import Upload, attach_document
from core.ledger.signing import Signer, sign
from core.ledger.writing import put, record, require_version, service
from core.people.models import Person, Plant
from core.roles import STAFF, Role
from plant.resources.calc import fit_curve
from plant.resources.models import Bed, Calibration, Instrument, Kind, Lot, Mix, Pack

PLANNERS = (Role.ENGINEER, Role.MANAGER)
_MILL_VALUES = ("number", "heat", "diameter", "grade", "area", "modulus")


@service(*PLANNERS)
def save_bed(*, by: Person, bed: Bed | None = None, version: str = "", **fields: Any) -> Bed:
    return put(Bed, bed, by, version, fields)


@service(*PLANNERS)
def save_instrument(
    *, by: Person, instrument: Instrument | None = None, version: str = "", **fields: Any
) -> Instrument:
    if instrument and fields.get("kind", instrument.kind) != instrument.kind:
        raise BadInput("An instrument's kind cannot change. Add another instrument.", field="kind")
    return put(Instrument, instrument, by, version, fields)


@service(*STAFF)
def calibrate(
    *,
    by: Person,
    instrument: Instrument,
    calibrated_on: date,
    points: Sequence[Mapping[str, float]] = (),
    certificate: Upload | None = None,
    laboratory: str = "",
    certificate_number: str = "",
) -> Calibration:
    _require_past(calibrated_on, "calibrated_on")
    if instrument.kind == Kind.JACK:
        fit_curve((point["gauge"], point["force"]) for point in points)
    calibration = Calibration(instrument=instrument, calibrated_on=calibrated_on, points=list(points))
    calibration.laboratory, calibration.certificate_number = laboratory, certificate_number
    # Recording an old calibration again must not undo the repair or the recall that followed it.
    if voided := instrument.calibrations.filter(voided_on__gt=calibrated_on).order_by("void_from").first():
        calibration.void_from, calibration.void_reason = voided.void_from, voided.void_reason
        calibration.voided_on = voided.voided_on
    if certificate:
        calibration.certificate = attach_document(certificate, by, "certificate")
    return record(calibration, "calibration.added", by)


@service(*STAFF)
def void_calibration(*, by: Person, calibration: Calibration, void_reason: str) -> Calibration:
    """After a repair or an adjustment. It holds for no work done from today on."""
    if calibration.void_from:
        raise Refused("This calibration is void already.")
    calibration.void_from, calibration.void_reason = Plant.current().day(), void_reason
    calibration.voided_on = calibration.void_from
    return record(calibration, "calibration.voided", by)


def _require_past(day: date, field: str) -> None:
    if not date(1990, 1, 1) <= day <= Plant.current().day():
        raise BadInput("This date is in the future, or too long ago to be right.", field=field)


@service(*STAFF)
def save_pack(
    *, by: Person, pack: Pack | None = None, version: str = "", certificate: Upload | None = None, **fields: Any
) -> Pack:
    if pack:
        require_version(pack, version)
    for name in _MILL_VALUES if pack and pack.in_use else ():
        if fields.get(name, getattr(pack, name)) != getattr(pack, name):
            words = "A signed sheet rests on this value. Add the pack anew, and raise a non-conformance on its casts."
            raise BadInput(words, field=name)
    if certificate:
        fields["certificate"] = attach_document(certificate, by, "certificate")
    pack = put(Pack, pack, by, version, fields)
    # Seven wires fill about 78% of their circle, and oversize strand 85%.
    if not 0.7 <= pack.area / (math.pi * pack.diameter**2 / 4) <= 0.9:
        raise BadInput("This area cannot be that of a strand of this diameter.", field="area")
    return pack


def note_in_use(by: Person, pack: Pack) -> None:
    if not pack.in_use:
        pack.in_use = True
        record(pack, "pack.used", by)


def note_drawn(by: Person, pack: Pack, length: float) -> None:
    """Strand was laid in a bed. More than the record held only means that the record was short."""
    if pack.length_left and length > 0:
        pack.length_left = max(0.0, pack.length_left - length)
        record(pack, "pack.drawn", by)


@service(*STAFF)
def save_lot(
    *, by: Person, lot: Lot | None = None, version: str = "", certificate: Upload | None = None, **fields: Any
) -> Lot:
    if lot and lot.recalled and fields.get("in_stock"):
        raise BadInput("This lot is recalled, so it cannot go back into stock.", field="in_stock")
    if certificate:
        fields["certificate"] = attach_document(certificate, by, "certificate")
    return put(Lot, lot, by, version, fields)


def note_recalled(by: Person, material: Pack | Lot) -> None:
    material.recalled = True
    if isinstance(material, Lot):
        material.in_stock = False
    record(material, f"{material._meta.model_name}.recalled", by)


def note_wrong_since(by: Person, instrument: Instrument, day: date, reason: str) -> None:
    """No calibration made so far holds for work done from that day on."""
    for calibration in instrument.calibrations.exclude(void_from__lte=day):
        calibration.void_from, calibration.void_reason = day, reason[:200]
        calibration.voided_on = Plant.current().day()
        record(calibration, "calibration.voided", by)


@service(*PLANNERS)
def save_mix(*, by: Person, mix: Mix | None = None, version: str = "", **fields: Any) -> Mix:
    """Add a mix or, given one, its next revision."""
    if mix is None:
        new = Mix(**fields)
        if Mix.objects.filter(name=new.name).exists():
            raise BadInput("There is a mix of this name. Revise that one.", field="name")
    else:
        if mix.superseded:
            raise Refused("This mix has been revised since. Open its latest revision, and revise that.")
        if all(getattr(mix, name) == value for name, value in fields.items()):
            return mix
        new = Mix.objects.get(pk=mix.pk)
        new.pk, new._state.adding, new.approval, new.revision = None, True, None, mix.revision + 1
        for name, value in (fields | {"name": mix.name}).items():
            setattr(new, name, value)
        mix.superseded = True
        record(mix, "mix.superseded", by)
    if new.least_slump > new.greatest_slump:
        raise BadInput("This is less than the least slump.", field="greatest_slump")
    return record(new, "mix.added", by)


def mix_to_approve(mix: Mix) -> dict[str, Any]:
    return {"mix": mix.content()}


@service(Role.ENGINEER)
def approve_mix(*, signer: Signer, mix: Mix, seen: str = "") -> Mix:
    if mix.status != "waiting":
        raise Refused(f"{mix}, is {mix.status} already.")
    mix.approval = sign(signer, mix, f"Mix {mix}, is approved.", mix_to_approve(mix), seen)
    return record(mix, "mix.approved", signer.person)
